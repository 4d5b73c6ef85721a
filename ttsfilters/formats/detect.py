"""Tell from a line's shape which stage wrote it."""

import re

_CONTOUR = r"[ИиIi][КкKk]-?[1-7]\s+[0-9.,]+\s"
_PHONE = r"(?:#|[^\W\d]'?|д[зж]'?|гх|[zcs]h|[a-zü]+[1-5])"
_TRIPHONE = rf"{_PHONE}-{_PHONE}-{_PHONE}"
_UNIT = r"(?:[0-9]+|-)[<>]?"
_SHAPES = (
    ("modify", rf"{_UNIT}\s+{_TRIPHONE}(?:\s+[0-9]+){{5}}\s+\S+\s*$"),
    ("select", rf"{_UNIT}\s+{_TRIPHONE}\s+(?:\(|0\s+[0-9])"),
    ("prosody", rf"{_TRIPHONE}(?:\s+[0-9.,]+)+(?:\s+gain=\S+)?(?:\s+!)?\s*$"),
    ("syntagm", rf"{_CONTOUR}[^|]*[+{{][^|]*$"),
    ("transcribe", rf"{_CONTOUR}(?:\s*[|*]|\s*{_PHONE}(?!\S))*\s*$(?<!\*)"),
)
_PROSE = r"(?![ИиIi][КкKk]-?[0-9]|\S+-\S+-\S+\s|\S+\s+\S+-\S+-\S+\s).*[^\W\d_]{2}"
_AUDIO_MAGIC = (b"RIFF", b"RF64", b"fLaC", b"OggS")


def writer_of(line: str) -> str | None:
    """The stage, from `syntagm` on, whose output has this shape; None for anything else."""
    start = line.strip()[:20_000]
    stage = next((stage for stage, shape in _SHAPES if re.match(shape, start)), None)
    if stage == "transcribe" and not re.search(r"\||\*\s", start):
        return None  # one-letter words and phones look the same
    return stage


def writer_of_prose(line: str) -> str | None:
    """`accent` for words with stress marks, `normalize` for other words, or else None."""
    if not re.match(_PROSE, line.strip()[:2_000]):
        return None
    return "accent" if re.search(r"\+[^\W\d_]|\w\{[a-z]+[1-5]", line) else "normalize"


def is_audio(start: bytes) -> bool:
    return start.startswith(_AUDIO_MAGIC) and b"\0" in start[:64]
