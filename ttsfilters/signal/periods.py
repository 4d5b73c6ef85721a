"""Give the periods of recorded speech new lengths, by one of four methods.

Each output period begins as its source period does, and ends as the recording does just before
the next chosen period. So it fits both neighbours in phase, a repeated period is never an exact
copy, and a period that keeps its length and its successor is copied sample for sample.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ttsfilters.accelerator import accelerated
from ttsfilters.signal.arrays import Floats, Ints
from ttsfilters.signal.fades import fade_in, fade_out
from ttsfilters.signal.lpc import inverse_filters

CONTEXT_S = 0.05  # the most of the recording that a method needs beyond the outer marks
_RESPONSE_SIZE = 1024  # samples in which a vocal tract's ringing dies away


class Step(NamedTuple):
    """One output period, in samples: its source period, and the one that leads into the next."""

    start: int
    period: int
    end: int
    end_period: int
    length: int
    voiced: bool

    @property
    def is_copy(self) -> bool:
        return self.end - self.start == self.length


def plan_steps(
    marks: Sequence[int], picks: Sequence[int], lengths: Sequence[int], voiced: Sequence[bool]
) -> Iterator[Step]:
    """`picks` index `marks` and `voiced`, and are at least 1."""
    for pick, following, length in zip(picks, [*picks[1:], picks[-1] + 1], lengths, strict=True):
        start, end = marks[pick], marks[following]
        period, end_period = marks[pick + 1] - start, end - marks[following - 1]
        yield Step(start, period, end, end_period, length, voiced[pick])


def _overlapped(source: Floats, step: Step, kept: int = 0) -> Floats:
    """The period's start fading out under its ending; the first `kept` samples stay untouched."""
    start, period, end, end_period, length, _ = step
    if length <= period and not kept:
        output = source[start : start + length] * fade_out(length)
    else:
        falling = min(length, period)
        output = np.zeros(length, np.float32)
        if kept:
            output[:kept] = source[start : start + kept]
        fading = source[start + kept : start + falling]
        np.multiply(fading, fade_out(falling - kept), out=output[kept:falling])
    rising = min(length - kept, end_period)
    ending = output[-rising:]
    ending += source[end - rising : end] * fade_in(rising)
    return output


def _blended_noise(source: Floats, step: Step) -> Floats:
    """Unrelated sounds add in power. Noise has no periods, so both sides run on as recorded."""
    reach = min(step.length, step.end, len(source) - step.start)
    if reach < step.length:
        return _overlapped(source, step)
    fade = np.sqrt(fade_out(reach))
    return source[step.start :][:reach] * fade + source[step.end - reach : step.end] * fade[::-1]


def _td_psola(source: Floats, step: Step, rate: int) -> Floats:
    """Overlap and add Hann windows of two periods, centred on the marks."""
    return _overlapped(source, step)


def _stitch(source: Floats, step: Step, rate: int) -> Floats:
    """Smooth stitching: the part just after the glottis closes, which bears the timbre, is kept."""
    return _overlapped(source, step, kept=min(step.length, step.period) // 2)


def _lp_psola(source: Floats, step: Step, rate: int) -> Floats:
    """Overlap and add the prediction residual, and let the vocal tract ring to the new length."""
    reach = round(CONTEXT_S * rate) // 2
    centre = step.start + step.period // 2
    whitening = inverse_filters(source[centre - reach : centre + reach], np.array([reach]), rate)[0]
    order = len(whitening) - 1
    low = min(step.start, step.end - step.end_period)
    high = max(step.start + step.period, step.end)
    residual = np.convolve(source[low - order : high], whitening, "valid")
    excitation = _overlapped(residual, step._replace(start=step.start - low, end=step.end - low))
    # Only the difference from plain overlap is filtered, so the period starts from the right state.
    plain = _overlapped(source, step)
    with_past = np.concatenate([source[step.start - order : step.start], plain])
    difference = excitation - np.convolve(with_past, whitening, "valid")
    size = 2 * max(_RESPONSE_SIZE, step.length)
    ringing = np.fft.irfft(np.fft.rfft(difference, size) / np.fft.rfft(whitening, size))
    return plain + ringing[: step.length] * _plateau(step.length)


def _specint(source: Floats, step: Step, rate: int) -> Floats:
    """Interpolate the spectrum round each of the two marks to the harmonics of the new period."""
    opening = _resampled_spectrum(source, step.start, step.period, step.length)
    closing = _resampled_spectrum(source, step.end, step.end_period, step.length)
    rebuilt = closing + (opening - closing) * fade_out(step.length)
    plain = _overlapped(source, step)
    return plain + (rebuilt - plain) * _plateau(step.length)


def _resampled_spectrum(source: Floats, mark: int, period: int, length: int) -> Floats:
    """One cycle of `length` samples with the envelope, phases and power of the cycle at `mark`."""
    fade = fade_out(period)
    cycle = source[mark : mark + period] * fade + source[mark - period : mark] * fade[::-1]
    harmonics = np.fft.rfft(cycle)
    old, new = np.fft.rfftfreq(period), np.fft.rfftfreq(length)
    if len(old) < 2:
        return np.resize(cycle, length)
    direction = np.angle(np.interp(new, old[1:], harmonics[1:]))
    spectrum = np.interp(new, old[1:], np.abs(harmonics[1:])) * np.exp(1j * direction)
    spectrum[0] = 0
    rebuilt = np.fft.irfft(spectrum, length)
    return rebuilt * (cycle.std() / (rebuilt.std() + 1e-6))


def _plateau(length: int) -> Floats:
    """1, but for short slopes at both ends."""
    slope = fade_out(max(length // 8, 1))
    window = np.ones(length, np.float32)
    window[: len(slope)], window[-len(slope) :] = slope[::-1], slope
    return window


METHODS: dict[str, Callable[[Floats, Step, int], Floats]] = {
    "td-psola": _td_psola,
    "lp-psola": _lp_psola,
    "specint": _specint,
    "stitch": _stitch,
}


def context_of(method: str, lengths: Sequence[int], rate: int) -> int:
    """How many samples beyond the outer marks `render_periods` reads, for these new lengths."""
    if METHODS[method] in (_td_psola, _stitch):
        return max(lengths)
    return round(CONTEXT_S * rate)


def render_periods(source: Floats, steps: Iterator[Step], rate: int, method: str) -> Floats:
    output, change = [], METHODS[method]
    previous, repeats = -1, 0
    for step in steps:
        start, voiced = step.start, step.voiced
        repeats = repeats + 1 if start == previous else 0
        previous = start
        if step.is_copy:
            period = source[start : step.end]
        elif voiced:
            period = change(source, step, rate)
        else:
            period = _blended_noise(source, step)
        if repeats and not voiced:
            period = _scrambled(period, start + repeats)
        output.append(period)
    return np.concatenate(output)


@accelerated
def render_stretch(
    pcm: Ints,
    marks: Sequence[int],
    picks: Sequence[int],
    lengths: Sequence[int],
    voiced: Sequence[bool],
    head: int,
    tail: int,
    rate: int,
    method: str,
) -> Floats:
    """The periods as in `plan_steps`, between margins that are taken from `pcm` as it is."""
    source = pcm.astype(np.float32)
    body = render_periods(source, plan_steps(marks, picks, lengths, voiced), rate, method)
    start, stop = marks[picks[0]], marks[picks[-1] + 1]
    return np.concatenate([source[start - head : start], body, source[stop : stop + tail]])


def _scrambled(noise: Floats, seed: int) -> Floats:
    """The same spectrum with other phases, since repeated noise buzzes."""
    spectrum = np.fft.rfft(noise)
    turns = (np.arange(len(spectrum)) + seed) ** 2 * (0.618034 * (seed % 97 + 1)) % 1
    other = np.fft.irfft(spectrum * np.exp(2j * np.pi * turns), len(noise))
    share = _plateau(len(noise))
    return noise * np.sqrt(1 - share) + other * np.sqrt(share)
