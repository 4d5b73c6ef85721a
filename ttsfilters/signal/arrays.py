"""Array types, and conversions between the units that sound is measured in."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from ttsfilters.accelerator import accelerated
from ttsfilters.audio.records import to_int16

Floats = NDArray[np.floating]
Ints = NDArray[np.integer]
Flags = NDArray[np.bool_]

FULL_SCALE = 32768
SEMITONE = float(np.log(2) / 12)  # in natural logarithms
_KNEE = 0.85  # of full scale; quieter samples are left exactly as they are


def to_pcm(samples: Floats) -> NDArray[np.int16]:
    """16-bit samples from floats on the same scale. Peaks are rounded off, never clipped."""
    return to_int16(_with_soft_peaks(samples), 1.0).astype("<i2", copy=False)


def to_unit_scale(samples: Floats) -> Floats:
    """The values of `to_pcm`, as floats with a full scale of 1."""
    return _rounded_and_scaled(_with_soft_peaks(samples), 1 / FULL_SCALE)


@accelerated
def _rounded_and_scaled(samples: Floats, scale: float) -> Floats:
    steps = np.rint(samples)
    steps += 0  # or a negative zero would stay one, which no file of integers can hold
    steps *= scale
    return steps


def _with_soft_peaks(samples: Floats) -> Floats:
    knee = _KNEE * FULL_SCALE
    if len(samples) and _peak(samples) > knee:
        room = 0.99 * FULL_SCALE - knee
        excess = np.maximum(np.abs(samples) - knee, 0)
        samples = samples - np.sign(samples) * (excess - room * np.tanh(excess / room))
    return samples


@accelerated
def _peak(samples: Floats) -> float:
    return max(float(samples.max()), -float(samples.min()))


def clipped(values: NDArray, lowest: float, highest: float) -> NDArray:
    """As `np.clip`, whose checks take several times as long as clipping a phrase's values."""
    return np.minimum(np.maximum(values, lowest), highest)


def places_of_least(costs: Floats, count: int) -> Ints:
    """Along the last axis, where the `count` lowest of these costs are. Of equals, the first win.

    Among a few hundred costs, those within 0.01% of each other count as equal. `argpartition` is
    five times as slow, and breaks ties differently on each processor.
    """
    # The bits of a float that is not negative sort as its value does. With its last bits replaced
    # by its place, the keys that come first also tell where they were.
    size = costs.shape[-1]
    place_bits = (1 << size.bit_length()) - 1
    keys = costs.astype(np.float32, copy=False).view(np.int32) & ~place_bits
    keys |= np.arange(size, dtype=np.int32)
    keys.partition(min(count, size) - 1)
    return (keys[..., :count] & place_bits).astype(np.intp)


def windows_at(samples: NDArray, centres: Ints, size: int) -> Floats:
    """(len(centres), size): the stretch round each centre, with zeros beyond the ends."""
    padded = np.pad(samples.astype(np.float32), size)
    return np.lib.stride_tricks.sliding_window_view(padded, size)[centres + size - size // 2]


def smooth(values: NDArray, width: int) -> NDArray:
    """A Hann-weighted moving mean over an odd `width`, with the end values held."""
    held = np.concatenate([values[:1].repeat(width // 2), values, values[-1:].repeat(width // 2)])
    return np.convolve(held, _hann_weights(width), "valid")


@cache
def _hann_weights(width: int) -> Floats:
    window = np.hanning(width + 2)[1:-1]
    return window / window.sum()


def runs(flags: Flags) -> list[tuple[int, int]]:
    """The (start, stop) of each stretch of true values."""
    padded = np.concatenate([[False], flags, [False]])
    edges = (padded[1:] != padded[:-1]).nonzero()[0].tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def evenly(have: int, want: int) -> list[int]:
    """`want` indices below `have`, repeating or skipping evenly, and keeping the first and last."""
    if want == 1:
        return [have // 2]
    return [(2 * i * (have - 1) + want - 1) // (2 * (want - 1)) for i in range(want)]
