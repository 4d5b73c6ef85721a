"""Render a `select` line from the voice's recordings."""

from collections.abc import Sequence
from itertools import accumulate, pairwise

import numpy as np

from ttsfilters.accelerator import accelerated
from ttsfilters.errors import TtsError
from ttsfilters.formats.selection import Choice
from ttsfilters.quick_dataclass import quick_dataclass
from ttsfilters.signal.arrays import evenly
from ttsfilters.signal.periods import context_of, render_stretch
from ttsfilters.signal.timing import picks_of_noise, picks_of_voice
from ttsfilters.voice.units import Units

_WRITTEN_PRECISION_MS = 0.006  # lengths are written to 0.01 ms
_UNNOTICED_MS = 0.5  # by which a duration may be missed, so that the unit is copied as it is


@quick_dataclass(slots=True)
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
    marks = units.closures[max(first - 1, 0) : last + 1].tolist()
    if not first:
        marks.insert(0, -marks[1])
    count, per_ms = last - first, units.voice.rate / 1000
    low = 1 + (middle - first if choice.unit.half == ">" else 0)
    high = max(middle - first, 1) if choice.unit.half == "<" else count
    if not choice.sources:
        length = max(round(choice.lengths_ms[0] * per_ms), 2)
        picks, lengths = _filling(units, first - 1, marks, range(low, high + 1), length)
        return Cut(row, first - 1, marks, picks, lengths)
    picks = list(choice.sources)
    if max(picks) > count:  # another unit's numbers, as after a swap: spread them over this one
        picks = [low + pick for pick in evenly(high - low + 1, len(picks))]
    own = [marks[pick + 1] - marks[pick] for pick in picks]
    lengths = in_samples(choice.lengths_ms, per_ms, own)
    if lengths == own or _is_as_marked(units, first - 1, picks, choice.lengths_ms):
        return Cut(row, first - 1, marks, picks, own)
    voiced = units.voiced[first:last].tolist()
    if not all(voiced):
        lengths = _with_noise_whole(lengths, own, [voiced[pick - 1] for pick in picks])
    return Cut(row, first - 1, marks, picks, lengths)


def _with_noise_whole(lengths: list[int], own: Sequence[int], voiced: Sequence[bool]) -> list[int]:
    """Noise has no pitch to change, so an unvoiced period hands its change on to the next one."""
    for place in range(len(lengths) - 1):
        if voiced[place] or voiced[place + 1]:
            continue
        following = lengths[place + 1] + lengths[place] - own[place]
        if own[place + 1] / 2 <= following <= 2 * own[place + 1]:
            lengths[place], lengths[place + 1] = own[place], following
    return lengths


def _is_as_marked(
    units: Units, first_mark: int, picks: Sequence[int], lengths_ms: Sequence[float]
) -> bool:
    """Whether these are the lengths between the unsteadied marks, as release 0.1 wrote them."""
    marks, ms_per_sample = units.marks, 1000 / units.voice.rate
    for pick, length_ms in zip(picks, lengths_ms, strict=True):
        marked = marks.item(first_mark + pick + 1) - marks.item(first_mark + pick)
        if abs(marked * ms_per_sample - length_ms) >= _WRITTEN_PRECISION_MS:
            return False
    return True


def in_samples(lengths_ms: Sequence[float], per_ms: float, own: Sequence[int]) -> list[int]:
    """Whole samples whose errors do not add up. A period written as it was recorded stays so."""
    return _whole_lengths(lengths_ms, per_ms, own, _WRITTEN_PRECISION_MS * per_ms)


@accelerated
def _whole_lengths(
    lengths_ms: Sequence[float], per_ms: float, own: Sequence[int], precision: float
) -> list[int]:
    lengths, owed = [], 0.0
    for length_ms, length in zip(lengths_ms, own, strict=True):
        exact = length_ms * per_ms
        if not -precision < exact - length < precision:
            length = max(round(exact + owed), 2)
            owed += exact - length
        lengths.append(length)
    return lengths


def _filling(
    units: Units, first_mark: int, marks: Sequence[int], periods: range, length: int
) -> tuple[list[int], list[int]]:
    """A cut's picks and lengths: these periods, repeated or skipped to last `length` samples."""
    recorded = marks[periods.stop] - marks[periods.start]
    if abs(length - recorded) <= _UNNOTICED_MS * units.voice.rate / 1000:
        return list(periods), [marks[pick + 1] - marks[pick] for pick in periods]
    start, stop = first_mark + periods.start, first_mark + periods.stop
    importance, is_voice = units.importance(start, stop), units.voiced[start:stop].mean() > 0.5
    choose = picks_of_voice if is_voice else picks_of_noise
    chosen = choose(importance, max(round(len(periods) * length / recorded), 1))
    picks = [periods.start + pick for pick in chosen]
    lengths = [marks[pick + 1] - marks[pick] for pick in picks]
    # What whole periods leave over goes to one that is cut anyway, so that the rest are copied.
    cuts = [place for place, pair in enumerate(pairwise(picks)) if pair[1] != pair[0] + 1]
    place = cuts[0] if cuts else int(importance[chosen].argmin())
    rest = length - sum(lengths)
    if is_voice or abs(rest) > 0.75 * lengths[place]:
        ends = np.rint(np.cumsum(lengths) * (length / sum(lengths))).astype(int)
        lengths = np.maximum(np.diff(ends, prepend=0), 2).tolist()
    else:
        lengths[place] += rest
    return picks, lengths


def render(units: Units, cut: Cut, head: int, tail: int, method: str) -> np.ndarray:
    """The line's samples between margins that are taken from the recording as it is."""
    marks, picks = cut.marks, cut.picks
    start, stop, count = cut.start, cut.stop, len(picks)
    if sum(cut.lengths) == stop - start and picks == list(range(picks[0], picks[0] + count)):
        edges = marks[picks[0] : picks[0] + count + 1]
        if list(accumulate(cut.lengths, initial=start)) == edges:
            return units.audio.read(start - head, stop + tail)
    rate = units.voice.rate
    reach = max(context_of(method, cut.lengths, rate), head, tail)
    origin = marks[0] - reach
    pcm = units.audio.read(origin, marks[-1] + reach)
    voiced = [False, *units.voiced[cut.first_mark + 1 : cut.first_mark + len(marks)].tolist()]
    marks = [mark - origin for mark in marks]
    return render_stretch(pcm, marks, picks, cut.lengths, voiced, head, tail, rate, method)
