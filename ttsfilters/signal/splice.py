"""Join two stretches of speech: in phase, at the same level, under a cross-fade."""

from functools import lru_cache

import numpy as np

from ttsfilters.accelerator import accelerated
from ttsfilters.quick_dataclass import quick_dataclass
from ttsfilters.signal.arrays import Floats
from ttsfilters.signal.fades import fade_in, fade_out

_UNVOICED_OVERLAP_S = 0.007
_MIXED_OVERLAP_S = 0.005  # voiced against unvoiced: a long overlap would smear a burst or an onset
_VOICED_OVERLAP = 2.5  # in periods: long enough for two timbres to flow together
_LEVEL_RAMP_S = 0.03
_LEVEL_SHARE = 0.7  # of the step in level that is smoothed away
_MAX_LEVEL_STEP = 2.5
_SHIFT_BIAS = 0.1  # correlation that a shift of a whole period must win by
_AUDIBLE_POWER = 1e3  # on the 16-bit scale


@quick_dataclass(slots=True)
class Stretch:
    """`samples[start:stop]` is the sound, and the rest is margin. Periods are 0 if unvoiced."""

    samples: Floats
    start: int
    stop: int
    first_period: int
    last_period: int


def splice(left: Stretch, right: Stretch, rate: int, align: bool, level: bool) -> None:
    """Blend the two in place, so that `left`'s sound runs on into `right`'s."""
    periods = left.last_period, right.first_period
    seconds = _MIXED_OVERLAP_S if any(periods) else _UNVOICED_OVERLAP_S
    reach = round(sum(periods) / 4 * _VOICED_OVERLAP) if all(periods) else round(seconds * rate / 2)
    room = min(
        left.stop - left.start, len(left.samples) - left.stop, right.start, right.stop - right.start
    )
    if (reach := min(reach, room)) < 1:
        return
    if align and all(periods):
        right.start += _best_shift(left, right, min(reach, sum(periods) // 4))
        reach = min(reach, right.start, right.stop - right.start)
    outgoing = left.samples[left.stop - reach : left.stop + reach]
    incoming = right.samples[right.start - reach : right.start + reach]
    if level and bool(periods[0]) == bool(periods[1]):
        _level(left, right, _gain(outgoing, incoming), round(_LEVEL_RAMP_S * rate))
    _cross_fade(outgoing, incoming, all(periods))


@accelerated
def _cross_fade(outgoing: Floats, incoming: Floats, in_phase: bool) -> None:
    """The blend's first half is left in `outgoing`, and its second in `incoming`."""
    falling, rising = fade_out(len(outgoing)), fade_in(len(outgoing))
    if not in_phase:  # waves that are in phase add in amplitude, and unrelated ones in power
        falling, rising = np.sqrt(falling), np.sqrt(rising)
    blend = outgoing * falling
    blend += incoming * rising
    half = len(blend) // 2
    outgoing[:half], incoming[half:] = blend[:half], blend[half:]


def _best_shift(left: Stretch, right: Stretch, reach: int) -> int:
    """By how much to move `right`'s start, within half a period, for the best correlation."""
    most = min(reach, right.start - reach, right.stop - right.start - reach)
    if most < 1:
        return 0
    pattern = left.samples[left.stop - reach : left.stop + reach]
    field = right.samples[right.start - reach - most : right.start + reach + most]
    return _likeliest(np.correlate(field, pattern), field, float(pattern.dot(pattern)), _SHIFT_BIAS)


@accelerated
def _likeliest(products: Floats, field: Floats, pattern_power: float, bias: float) -> int:
    """The shift from the middle at which a pattern's `products` with the field are the highest.

    They are first scaled to correlations, and lose `bias` for a shift of the pattern's width.
    """
    width, most = len(field) - len(products) + 1, len(products) // 2
    energy = np.zeros(len(field) + 1)  # of the field up to each sample
    np.add.accumulate(np.square(field.astype(np.float64)), out=energy[1:])
    power = energy[width:] - energy[: len(products)]
    likeness = products / np.sqrt(power * pattern_power + 1)
    likeness -= _shift_costs(most, width, bias)
    return int(likeness.argmax()) - most


@lru_cache(512)
def _shift_costs(most: int, width: int, bias: float) -> Floats:
    return bias * np.abs(np.arange(-most, most + 1)) / width


def _gain(outgoing: Floats, incoming: Floats) -> float:
    """The factor for the outgoing side, and the divisor for the incoming one."""
    floor = _AUDIBLE_POWER * len(outgoing)
    ratio = (float(incoming.dot(incoming)) + floor) / (float(outgoing.dot(outgoing)) + floor)
    return min(max(ratio**0.5, 1 / _MAX_LEVEL_STEP), _MAX_LEVEL_STEP) ** (_LEVEL_SHARE / 2)


@accelerated
def _level(left: Stretch, right: Stretch, gain: float, ramp: int) -> None:
    """Bring the two sides towards each other's level at the join."""
    before, after = min(ramp, left.stop - left.start), min(ramp, right.stop - right.start)
    left.samples[left.stop - before : left.stop] *= 1 + (gain - 1) * fade_in(before)
    left.samples[left.stop :] *= gain
    right.samples[: right.start] /= gain
    right.samples[right.start : right.start + after] *= 1 + (1 / gain - 1) * fade_out(after)
