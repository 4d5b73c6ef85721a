"""How a voice tunes the text stages: its own dictionary, rules and longest syntagm."""

from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from ttsfilters.errors import TtsError
from ttsfilters.voice.catalog import voice_for
from ttsfilters.voice.description import Voice


@lru_cache(8)
def reader(name: str, lang: str) -> Voice | None:
    """The voice, if it is here and speaks the language. The text stages can do without it, as on
    a server; the sound stages report a voice that is missing.
    """
    with suppress(TtsError):
        if (voice := voice_for(name, lang)).about.lang == lang:
            return voice
    return None


def dictionaries_of(folder: Path) -> list[Path]:
    return list(folder.glob("dictionary.txt"))


def rules_of(folder: Path) -> Path | None:
    return folder / "rules" if (folder / "rules").is_dir() else None


def reading_files(folder: Path) -> list[Path]:
    return [*dictionaries_of(folder), *sorted(p for p in folder.glob("rules/*") if p.is_file())]
