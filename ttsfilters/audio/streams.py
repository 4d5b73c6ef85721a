"""Work on a stream of sound so that the result does not depend on how it was cut into records."""

from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Generator, Iterable, Iterator, Sequence
from itertools import chain, groupby

import numpy as np

from ttsfilters.audio.records import Audio, Samples, quantized
from ttsfilters.formats.records import Note


class BlockProcessor(ABC):
    """A process that sees its input in blocks of one size, so that it always rounds alike.

    It may hold samples back, but it never shifts them in time.
    """

    def __init__(self, rate: int, channels: int) -> None:
        self.size = 1 << (rate // 20).bit_length()  # frames: 50 to 100 ms
        self.nothing: Samples = np.zeros((0, channels))
        self._rest: Samples = self.nothing

    def feed(self, samples: Samples) -> Samples:
        """Take more input, and return the output that is ready."""
        waiting = np.concatenate([self._rest, samples])
        whole = len(waiting) - len(waiting) % self.size
        self._rest = waiting[whole:]
        done = [self._block(waiting[at : at + self.size]) for at in range(0, whole, self.size)]
        return np.concatenate([self.nothing, *done])

    def finish(self, samples: Samples) -> Samples:
        """Take the last input, and return all the output that is left."""
        ready = self.feed(samples)
        return np.concatenate([ready, self._last(self._rest)])

    @abstractmethod
    def _block(self, block: Samples) -> Samples:
        """The output after one more full block."""

    @abstractmethod
    def _last(self, rest: Samples) -> Samples:
        """The remaining output, given the final block, which is short and may be empty."""


class Resampler(BlockProcessor):
    def __init__(self, rate: int, channels: int, new_rate: int) -> None:
        import soxr

        super().__init__(rate, channels)
        self._stream = soxr.ResampleStream(rate, new_rate, channels, dtype="float64")

    def feed(self, samples: Samples) -> Samples:
        """soxr cuts its input into blocks itself."""
        return self._block(samples.astype(np.float64, copy=False))

    def _block(self, block: Samples) -> Samples:
        return self._stream.resample_chunk(block)

    def _last(self, rest: Samples) -> Samples:
        return self._stream.resample_chunk(rest, last=True)


def processed(
    records: Iterable[Audio | Note], processors: Sequence[BlockProcessor], rate: int, subtype: str
) -> Iterator[Audio | Note]:
    """Run uniform sound through processors that end at `rate`. Each note keeps its moment."""
    notes: deque[tuple[int, Note]] = deque()  # each with the output frame that it stands before
    frames_in = frames_out = due = 0
    nothing = processors[0].nothing

    def release(samples: Samples) -> Iterator[Audio | Note]:
        nonlocal frames_out
        samples = quantized(samples, subtype)
        while notes and notes[0][0] <= frames_out + len(samples):
            frame, note = notes.popleft()
            cut = max(frame - frames_out, 0)
            if cut:
                yield Audio(samples[:cut], rate, subtype)
            samples, frames_out = samples[cut:], frames_out + cut
            yield note
        if len(samples):
            frames_out += len(samples)
            yield Audio(samples, rate, subtype)

    for record in records:
        samples = nothing
        if isinstance(record, Audio):
            frames_in += len(record.samples)
            due = round(frames_in * rate / record.rate)
            samples = record.samples
            for processor in processors:
                samples = processor.feed(samples)
        else:
            notes.append((due, record))
        yield from release(samples)
    samples = nothing
    for processor in processors:
        samples = processor.finish(samples)
    yield from release(samples)
    yield from (note for _, note in notes)
    if not frames_out:
        yield Audio(nothing, rate, subtype)  # an empty sound still has a format


def until_sound(records: Iterator[Audio | Note]) -> Generator[Note, None, Audio | None]:
    """Pass on the opening notes, and return the first sound, if there is one."""
    for record in records:
        if isinstance(record, Audio):
            return record
        yield record
    return None


def uniform(records: Iterable[Audio | Note], rate: int | None = None) -> Iterator[Audio | Note]:
    """Bring all the sound to the channels, sample format and (by default) rate of its start."""
    records = iter(records)
    first = yield from until_sound(records)
    if first is None:
        return
    rate, channels, subtype = rate or first.rate, first.samples.shape[1], first.subtype
    current = first.rate

    def rate_at(record: Audio | Note) -> int:
        nonlocal current
        current = record.rate if isinstance(record, Audio) else current
        return current

    def conform(record: Audio | Note) -> Audio | Note:
        if not isinstance(record, Audio):
            return record
        samples = record.samples
        if samples.shape[1] != channels:
            samples = samples.mean(axis=1, keepdims=True).repeat(channels, axis=1)
        elif record.subtype == subtype:
            return record
        return Audio(quantized(samples, subtype), record.rate, subtype, record.raw_rate)

    for old_rate, run in groupby(map(conform, chain([first], records)), rate_at):
        if old_rate == rate:
            yield from run
        else:
            yield from processed(run, [Resampler(old_rate, channels, rate)], rate, subtype)
