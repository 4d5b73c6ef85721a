"""The lines that Speech Dispatcher and an output module exchange.

They are described in the daemon's manual, under "Communication Protocol for Output Modules".
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from ttsfilters.audio import wav
from ttsfilters.audio.records import Audio

SPEAK, CHAR, KEY, SOUND_ICON = MESSAGES = ("SPEAK", "CHAR", "KEY", "SOUND_ICON")
BEGIN, STOPPED = b"701 BEGIN\n", b"703 STOP\n"
DAEMON_MARK = "__spd_"  # begins the marks that the daemon adds, at which it can pause

_INVITATIONS = {  # to send the lines of a command that has some
    **dict.fromkeys(MESSAGES, b"202 OK RECEIVING MESSAGE\n"),
    "SET": b"203 OK RECEIVING SETTINGS\n",
    "AUDIO": b"207 OK RECEIVING AUDIO SETTINGS\n",
    "LOGLEVEL": b"207 OK RECEIVING LOGLEVEL SETTINGS\n",
}
_BLOCK_S = 0.1  # the daemon plays and queues whole blocks
_BEFORE_PAUSE_S = 0.4  # more than a sound card takes in at once


class Command(NamedTuple):
    name: str
    arguments: list[str]
    text: str = ""

    def settings(self) -> dict[str, str]:
        """The text's `name=value` lines. NULL stands for an empty value."""
        pairs = (line.partition("=") for line in self.text.split("\n"))
        return {name: "" if value == "NULL" else value for name, _, value in pairs}


class Mark(NamedTuple):
    name: str


class Icon(NamedTuple):
    """A sound file for the daemon to play."""

    path: str


Event = Audio | Mark | Icon
MESSAGE_START = Mark(f"{DAEMON_MARK}-1")  # the daemon takes any number below its first, 0, for that


def read_commands(data: Iterable[bytes], reply: Callable[[bytes], None]) -> Iterator[Command]:
    """Each command, once all its lines have come. `reply` gets the request for those lines."""
    lines = (line.decode(errors="replace").removesuffix("\n") for line in data)
    for line in lines:
        if not line.split():
            continue
        name, *arguments = line.split()
        text = ""
        if name in _INVITATIONS:
            reply(_INVITATIONS[name])
            escaped = takewhile(lambda own: own != ".", lines)
            text = "\n".join(own.removeprefix(".") for own in escaped)  # a first dot is doubled
        yield Command(name, arguments, text)


def response(code: int, summary: str, details: Iterable[str] = ()) -> bytes:
    lines = [f"{code}-{detail}".replace("\n", " ") for detail in details]
    return "\n".join([*lines, f"{code} {summary}\n"]).encode(errors="replace")


def encoded(event: Event) -> Iterator[bytes]:
    """Whole responses, between which others may be sent."""
    if isinstance(event, Mark):
        yield response(700, "INDEX MARK", [event.name])
    elif isinstance(event, Icon):
        yield response(706, "ICON", [event.path])
    else:
        frames = round(_BLOCK_S * event.rate)
        for start in range(0, len(event.samples), frames):
            yield _block(Audio(event.samples[start : start + frames], event.rate))


def pause(resumes_at: Mark, rate: int) -> bytes:
    """The daemon pauses as it plays past one of its marks, and would wait for one for ever.

    So the mark is sent anew, behind silence that keeps the daemon playing until it has read all.
    """
    silence = Audio(np.zeros((round(_BEFORE_PAUSE_S * rate), 1)), rate)
    return b"".join([*encoded(silence), *encoded(resumes_at), response(704, "PAUSE")])


def end(resumes_at: Mark) -> bytes:
    """The daemon reads this up to seconds later. If it has paused by then, it needs a mark too."""
    return b"".join([*encoded(resumes_at), response(702, "END")])


def _block(audio: Audio) -> bytes:
    frames, channels = audio.samples.shape
    head = (
        f"705-bits=16\n705-num_channels={channels}\n705-sample_rate={audio.rate}\n"
        f"705-num_samples={frames}\n705-big_endian=0\n705-AUDIO\0"
    )
    pcm = wav.encode(audio.samples, "PCM_16")
    # As in HDLC: a line end or 0x7D is sent as 0x7D and the byte with bit 5 inverted.
    escaped = pcm.replace(b"\x7d", b"\x7d\x5d").replace(b"\n", b"\x7d\x2a")
    return head.encode() + escaped + b"\n705 AUDIO\n"
