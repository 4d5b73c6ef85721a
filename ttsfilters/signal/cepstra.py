"""Mel cepstra, by which sounds are compared."""

from functools import cache

import numpy as np

from ttsfilters.signal.arrays import Floats, Ints, windows_at

_BANDS = 40
_WINDOW_S = 0.025
_NOISE_FLOOR = 3e4  # band power on the 16-bit scale: about 70 dB below speech


def mel(hertz: Floats) -> Floats:
    return np.log1p(hertz / 700)


@cache
def _filterbank(rate: int, size: int) -> Floats:
    bins = mel(np.fft.rfftfreq(size, 1 / rate))
    step = bins[-1] / (_BANDS + 1)
    distance = np.abs(bins[:, None] / step - np.arange(1, _BANDS + 1))
    return np.maximum(1 - distance, 0).astype(np.float32)


def log_mel_bands(samples: np.ndarray, centres: Ints, rate: int) -> Floats:
    """(len(centres), 40): natural-log amplitudes of 25 ms round each centre, in samples."""
    width = round(_WINDOW_S * rate)
    size = 1 << (width - 1).bit_length()
    emphasized = np.diff(samples.astype(np.float32), prepend=np.float32(0)) + 0.1 * samples
    frames = windows_at(emphasized, centres, width) * np.hanning(width).astype(np.float32)
    spectrum = np.fft.rfft(frames, size)
    power = spectrum.real**2 + spectrum.imag**2
    return 0.5 * np.log(power @ _filterbank(rate, size) + _NOISE_FLOOR)


def cepstra_of(bands: Floats, count: int) -> Floats:
    """The first `count` cepstra, scaled so that distance is the RMS difference of the bands."""
    basis = np.cos(np.pi / _BANDS * np.outer(np.arange(_BANDS) + 0.5, np.arange(count)))
    basis[:, 1:] *= np.sqrt(2)
    return bands @ (basis / _BANDS).astype(np.float32)
