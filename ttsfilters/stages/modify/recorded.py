"""Render a `select` line from the voice's recordings."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ttsfilters.errors import TtsError
from ttsfilters.formats.selection import Choice
from ttsfilters.signal.arrays import evenly
from ttsfilters.signal.periods import CONTEXT_S, plan_steps, render_periods
from ttsfilters.voice.units import Units

_WRITTEN_PRECISION_MS = 0.006  # lengths are written to 0.01 ms


@dataclass(slots=True)
class Cut:
    """A line in the voice's terms. `marks` runs from the mark before the unit to its end.

    `picks` index `marks`; `first_mark` is the voice's number for `marks[0]`. All in samples.
    """

    row: int
    first_mark: int
    marks: list[int]
    picks: list[int]
    lengths: list[int]

    @property
    def start(self) -> int:
        return self.marks[self.picks[0]]

    @property
    def stop(self) -> int:
        return self.marks[self.picks[-1] + 1]


def resolve(units: Units, choice: Choice) -> Cut:
    assert choice.unit.number is not None
    row = units.row_of(choice.unit.number, choice.origin)
    first, middle, last = units.bounds[row].tolist()
    if first == last:
        raise TtsError(f"unit {choice.unit.number} has no sound", choice.origin)
    marks = units.marks[max(first - 1, 0) : last + 1].tolist()
    if not first:
        marks.insert(0, -marks[1])
    count, per_ms = last - first, units.voice.rate / 1000
    low = 1 + (middle - first if choice.unit.half == ">" else 0)
    high = max(middle - first, 1) if choice.unit.half == "<" else count
    if not choice.sources:
        picks, lengths = _filling(marks, low, high, max(round(choice.lengths_ms[0] * per_ms), 2))
        return Cut(row, first - 1, marks, picks, lengths)
    picks = list(choice.sources)
    if max(picks) > count:  # another unit's numbers, as after a swap: spread them over this one
        picks = [low + pick for pick in evenly(high - low + 1, len(picks))]
    own = [marks[pick + 1] - marks[pick] for pick in picks]
    return Cut(row, first - 1, marks, picks, in_samples(choice.lengths_ms, per_ms, own))


def in_samples(lengths_ms: Sequence[float], per_ms: float, own: Sequence[int]) -> list[int]:
    """Whole samples whose errors do not add up. A period written as it was recorded stays so."""
    lengths, owed = [], 0.0
    for length_ms, recorded in zip(lengths_ms, own, strict=True):
        exact = length_ms * per_ms
        if abs(exact - recorded) < _WRITTEN_PRECISION_MS * per_ms:
            lengths.append(recorded)
        else:
            lengths.append(max(round(exact + owed), 2))
            owed += exact - lengths[-1]
    return lengths


def _filling(marks: list[int], low: int, high: int, length: int) -> tuple[list[int], list[int]]:
    """Repeat or skip the periods from `low` to `high` so that they last `length` samples."""
    count, recorded = high - low + 1, marks[high + 1] - marks[low]
    picks = [low + pick for pick in evenly(count, max(round(count * length / recorded), 1))]
    own = [marks[pick + 1] - marks[pick] for pick in picks]
    if sum(own) == length:
        return picks, own
    ends = np.rint(np.cumsum(own) * (length / sum(own))).astype(int)
    return picks, np.maximum(np.diff(ends, prepend=0), 2).tolist()


def render(units: Units, cut: Cut, head: int, tail: int, method: str) -> np.ndarray:
    """The line's samples between margins that are taken from the recording as it is."""
    marks, picks = cut.marks, cut.picks
    if picks == list(range(picks[0], picks[0] + len(picks))) and all(
        marks[pick + 1] - marks[pick] == length
        for pick, length in zip(picks, cut.lengths, strict=True)
    ):
        return units.audio.read(cut.start - head, cut.stop + tail)
    rate = units.voice.rate
    reach = max(round(CONTEXT_S * rate), head, tail)
    origin = marks[0] - reach
    source = units.audio.read(origin, marks[-1] + reach).astype(np.float32)
    voiced = [False, *units.voiced[cut.first_mark + 1 : cut.first_mark + len(marks)].tolist()]
    steps = plan_steps([mark - origin for mark in marks], picks, cut.lengths, voiced)
    start, stop = cut.start - origin, cut.stop - origin
    body = render_periods(source, steps, rate, method)
    return np.concatenate([source[start - head : start], body, source[stop : stop + tail]])
