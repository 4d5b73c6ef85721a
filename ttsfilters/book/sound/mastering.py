"""Give a paragraph's sound its effects, level and limit, in the same memory however long it is."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from ttsfilters.audio.records import Audio
from ttsfilters.audio.streams import uniform
from ttsfilters.book.codecs import as_pcm
from ttsfilters.book.sound.level import Meter
from ttsfilters.book.sound.pieces import Mark
from ttsfilters.book.sound.spool import BLOCK_SAMPLES, Spool
from ttsfilters.book.sound.timing import SENTENCE, SILENCE, WORD
from ttsfilters.formats.records import Directive
from ttsfilters.formats.settings import Settings
from ttsfilters.pipeline import run_stage
from ttsfilters.signal.limiter import Limiter

_NOT_SHAPING = ("loudness", "rms", "gain", "limit", "sample_rate")
_INAUDIBLE = 10 ** (-66 / 20)
_HEADROOM_DB = -12.0  # for the equalizer and the room, whose limiter should not have to act


class Master:
    """Takes in a paragraph as `join` gives it; `blocks` then gives it out, finished.

    `flags` are those of `effects`, `settings` are in force at the paragraph's start, and `folder`
    is for a scratch file.
    """

    def __init__(
        self, dry: Iterable[Any], flags: Mapping[str, Any], settings: Settings, folder: str
    ) -> None:
        self.marks: list[Mark] = []
        self._flags, self._rate = flags, flags["sample_rate"]
        self._spool = Spool(folder)
        self._dry_s = 0.0
        self._turns: list[tuple[int, float]] = []  # where each voice takes over, and its gain in dB
        self._take_in(self._shaped(self._as_floats(dry)), settings)
        self.length = self._audible_length()  # in samples

    def blocks(self) -> Iterator[np.ndarray]:
        """16-bit samples."""
        ceiling = 10 ** (self._flags["limit"] / 20) - 2.0**-15
        limiter = Limiter(self._rate, 1, 1.0, ceiling)
        limiter.size = BLOCK_SAMPLES  # long blocks are quicker, and nobody waits for the first
        for (start, gain_db), (stop, _) in pairwise([*self._turns, (self.length, 0.0)]):
            gain = np.float32(10 ** (gain_db / 20))
            for samples in self._spool.blocks(start, min(stop, self.length)):
                yield as_pcm(limiter.feed(samples[:, None] * gain)[:, 0])
        yield as_pcm(limiter.finish(limiter.nothing)[:, 0])

    def _as_floats(self, dry: Iterable[Any]) -> Iterator[Any]:
        for record in dry:
            if isinstance(record, Audio):
                self._dry_s += len(record.samples) / record.rate
                yield Audio(record.samples, record.rate, "FLOAT")
            else:
                yield record

    def _shaped(self, dry: Iterable[Any]) -> Iterator[Any]:
        shaping = {key: value for key, value in self._flags.items() if key not in _NOT_SHAPING}
        if not shaping:
            return uniform(dry, self._rate)
        return run_stage("effects", dry, gain=_HEADROOM_DB, sample_rate=self._rate, **shaping)

    def _take_in(self, records: Iterable[Any], settings: Settings) -> None:
        """Each voice is measured by itself, so that they match."""
        is_weighted = "loudness" in self._flags
        meter = Meter(self._rate, is_weighted)
        starts = [(0, meter)]
        meters: dict[str, Meter] = {}  # by voice
        for record in records:
            if isinstance(record, Audio):
                samples = record.samples[:, 0]
                self._spool.add(samples)
                volume = settings.factor("volume")  # which levelling must not undo
                meter.feed(samples * np.float32(1 / volume if volume else 0))
            elif isinstance(record, Directive):
                settings.update(record)
                if record.key in (SENTENCE, WORD, SILENCE):
                    self._mark(record.key, record.value)
                if record.key == WORD and meters.get(settings.voice) is not meter:
                    if settings.voice not in meters:
                        # What comes before the first word goes with that word's voice.
                        meters[settings.voice] = Meter(self._rate, is_weighted) if meters else meter
                    meter = meters[settings.voice]
                    starts.append((self._spool.length, meter))
        self._mark(SILENCE, "")
        target = self._flags["loudness" if is_weighted else "rms"]
        extra_db = self._flags.get("gain", 0)
        gains = {own: own.gain_to(target) + extra_db for own in {meter, *meters.values()}}
        self._turns = [(start, gains[own]) for start, own in starts]

    def _mark(self, key: str, value: str) -> None:
        self.marks.append((self._spool.length / self._rate, key, value))

    def _audible_length(self) -> int:
        """A room's tail may lie in the paragraph's last pause; it need not come on top of it."""
        dry_length = min(round(self._dry_s * self._rate), self._spool.length)
        tail = np.concatenate([[], *self._spool.blocks(dry_length, self._spool.length)])
        return dry_length + int(np.flatnonzero(np.abs(tail) > _INAUDIBLE).max(initial=0))
