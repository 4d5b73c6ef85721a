"""Linear prediction."""

import numpy as np

from ttsfilters.signal.arrays import Floats, Ints, windows_at


def inverse_filters(samples: np.ndarray, centres: Ints, rate: int) -> Floats:
    """(len(centres), order + 1): the whitening filter, led by 1, of 25 ms round each centre."""
    order, width = rate // 1000 + 2, rate // 40
    frames = windows_at(samples, centres, width) * np.hanning(width)
    lags = [np.einsum("ij,ij->i", frames[:, k:], frames[:, : width - k]) for k in range(order + 1)]
    # A lag window and a noise floor keep the resonances from becoming single harmonics.
    correlation = np.stack(lags, 1) * np.exp(
        -0.5 * (2 * np.pi * 40 / rate * np.arange(order + 1)) ** 2
    )
    correlation[:, 0] = correlation[:, 0] * (1 + 1e-6) + 1e-3
    filters = np.zeros((len(centres), order + 1))
    filters[:, 0] = 1
    error = correlation[:, 0].copy()
    for step in range(1, order + 1):  # Levinson's recursion, on all frames at once
        reflection = -np.einsum("ij,ij->i", filters[:, :step], correlation[:, step:0:-1]) / error
        filters[:, 1 : step + 1] += reflection[:, None] * filters[:, step - 1 :: -1]
        error *= 1 - reflection**2
    return filters


def residual(samples: np.ndarray, rate: int) -> Floats:
    """What is left of speech once the vocal tract's resonances are filtered out."""
    hop = rate // 100
    centres = np.arange(hop // 2, len(samples) + hop, hop)
    filters = inverse_filters(samples, centres, rate)
    taps = filters.shape[1]
    padded = np.pad(samples.astype(np.float64), (taps - 1, len(centres) * hop - len(samples)))
    past = np.lib.stride_tricks.sliding_window_view(padded, taps).reshape(-1, hop, taps)
    return np.einsum("fst,ft->fs", past, filters[:, ::-1]).ravel()[: len(samples)]
