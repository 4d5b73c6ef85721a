"""Sound formats whose files can be put together from paragraphs that were encoded apart.

That is why a rerun is quick: fixing a word in a two-hour chapter encodes one paragraph, and copies
the rest. The seams lie in the pauses between paragraphs.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from importlib import import_module
from io import BytesIO
from itertools import chain
from typing import BinaryIO, NamedTuple, Protocol, cast

import numpy as np

from ttsfilters.audio.containers import write_audio
from ttsfilters.audio.records import Audio, Samples, to_int16
from ttsfilters.audio.streams import Resampler
from ttsfilters.errors import TtsError

Sound = np.ndarray | Iterable[np.ndarray]  # 16-bit mono samples, whole or in blocks to be read once

_BLOCK_SAMPLES = 1 << 16


class Encoded(NamedTuple):
    """`seconds` is how long it plays; the sound proper begins after `delay_s`."""

    data: bytes
    seconds: float
    delay_s: float = 0.0


class Label(NamedTuple):
    """`tags` are as for `write_audio`; `cover` is a JPEG or PNG file's bytes, or empty."""

    tags: Mapping[str, str]
    cover: bytes = b""
    chapters: Sequence[tuple[str, float]] = ()  # titles, with the second at which each ends
    workspace: str | None = None  # a folder for large scratch files


class Codec(Protocol):
    """A module of this package. Bitrates are in kbit/s."""

    GROUP: int  # the sounds that `encode` likes to be given at once

    def check(self, rate: int, bitrate: int | None) -> None:
        """Raise an error if it cannot work so."""

    def encode(self, sounds: Sequence[Sound], rate: int, bitrate: int | None) -> list[Encoded]:
        """Each sound as a piece."""

    def splice(self, pieces: Iterable[bytes], rate: int, label: Label, file: BinaryIO) -> None:
        """Write the pieces as one file."""


def codec_for(container: str) -> Codec:
    return cast(Codec, import_module(f"{__name__}.{container}"))


def as_audio(pcm: np.ndarray, rate: int) -> Audio:
    return Audio(pcm[:, None] * np.float32(2**-15), rate)


def blocks_of(sound: Sound) -> Iterator[np.ndarray]:
    if not isinstance(sound, np.ndarray):
        return iter(sound)
    return (sound[at : at + _BLOCK_SAMPLES] for at in range(0, len(sound), _BLOCK_SAMPLES))


def in_frames(blocks: Iterable[np.ndarray], size: int) -> Iterator[np.ndarray]:
    """Runs of whole frames of `size` samples; and last, what is left over, even if nothing."""
    rest = np.zeros(0, np.int16)
    for block in blocks:
        pcm = np.concatenate([rest, block])
        whole = len(pcm) - len(pcm) % size
        if whole:
            yield pcm[:whole]
        rest = pcm[whole:]
    yield rest


def resampled(sound: Sound, rate: int, new_rate: int) -> Iterator[np.ndarray]:
    if rate == new_rate:
        yield from blocks_of(sound)
        return
    resampler = Resampler(rate, 1, new_rate)
    for pcm in blocks_of(sound):
        yield as_pcm(resampler.feed(as_audio(pcm, rate).samples)[:, 0])
    yield as_pcm(resampler.finish(resampler.nothing)[:, 0])


def as_pcm(samples: Samples) -> np.ndarray:
    return to_int16(samples, 2.0**15)


def file_of(pcm: Sound, rate: int, container: str, bitrate: int | None) -> bytes:
    """As libsndfile encodes it."""
    blocks = chain([np.zeros(0, np.int16)], blocks_of(pcm))  # an empty sound still has a format
    file = BytesIO()
    write_audio((as_audio(block, rate) for block in blocks), file, container, bitrate=bitrate)
    return file.getvalue()


def refuse_bitrate(bitrate: int | None) -> None:
    if bitrate is not None:
        raise TtsError("--bitrate is for mp3, opus and m4b")
