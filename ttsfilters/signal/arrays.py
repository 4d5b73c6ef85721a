"""Array types, and conversions between the units that sound is measured in."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating]
Ints = NDArray[np.integer]
Flags = NDArray[np.bool_]

FULL_SCALE = 32768
SEMITONE = float(np.log(2) / 12)  # in natural logarithms
_KNEE = 0.85  # of full scale; quieter samples are left exactly as they are


def to_pcm(samples: Floats) -> NDArray[np.int16]:
    """16-bit samples from floats on the same scale. Peaks are rounded off, never clipped."""
    knee = _KNEE * FULL_SCALE
    if len(samples) and max(samples.max(), -samples.min()) > knee:
        room = 0.99 * FULL_SCALE - knee
        excess = np.maximum(np.abs(samples) - knee, 0)
        samples = samples - np.sign(samples) * (excess - room * np.tanh(excess / room))
    return np.rint(samples).astype("<i2")


def windows_at(samples: NDArray, centres: Ints, size: int) -> Floats:
    """(len(centres), size): the stretch round each centre, with zeros beyond the ends."""
    padded = np.pad(samples.astype(np.float32), size)
    return np.lib.stride_tricks.sliding_window_view(padded, size)[centres + size - size // 2]


def smooth(values: NDArray, width: int) -> NDArray:
    """A Hann-weighted moving mean over an odd `width`, with the end values held."""
    window = np.hanning(width + 2)[1:-1]
    held = np.concatenate([values[:1].repeat(width // 2), values, values[-1:].repeat(width // 2)])
    return np.convolve(held, window / window.sum(), "valid")


def runs(flags: Flags) -> list[tuple[int, int]]:
    """The (start, stop) of each stretch of true values."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def evenly(have: int, want: int) -> list[int]:
    """`want` indices below `have`, repeating or skipping evenly, and keeping the first and last."""
    if want == 1:
        return [have // 2]
    return [(2 * i * (have - 1) + want - 1) // (2 * (want - 1)) for i in range(want)]
