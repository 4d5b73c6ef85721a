"""One steady gain for a paragraph. A running gain control would tie it to its neighbours."""

import math
from functools import cache

import numpy as np

from ttsfilters.audio.records import Samples
from ttsfilters.signal.loudness import k_weights

_BLOCK_S = 0.1
_MOMENT_BLOCKS = 4
_SILENCE = 10 ** (-70 / 10)  # both are ratios of power, as in ITU-R BS.1770
_RELATIVE_GATE = 10 ** (-10 / 10)
_MAX_GAIN_DB = 30.0
_BLOCKS_AT_ONCE = 32


class Meter:
    """Measures mono speech as it comes: in LUFS if `weighted`, else as RMS without pauses."""

    def __init__(self, rate: int, weighted: bool) -> None:
        self._size = round(_BLOCK_S * rate)
        self._weights = _spectrum_weights(self._size, rate) if weighted else None
        self._waiting = np.zeros((_BLOCKS_AT_ONCE, self._size), np.float32)
        self._filled = 0  # samples
        self._powers: list[Samples] = []  # of the blocks before those

    def feed(self, samples: Samples) -> None:
        while len(samples):
            room = self._waiting.ravel()[self._filled :]
            count = min(len(room), len(samples))
            room[:count] = samples[:count]
            samples = samples[count:]
            self._filled += count
            if count == len(room):
                self._powers.append(self._powers_of(self._waiting))
                self._filled = 0

    def gain_to(self, target_db: float) -> float:
        """The dB that bring all that it was fed to the target."""
        self._waiting.ravel()[self._filled :] = 0
        last = self._waiting[: math.ceil(self._filled / self._size)]
        return _gain(target_db, np.concatenate([*self._powers, self._powers_of(last)]))

    def _powers_of(self, blocks: Samples) -> Samples:
        if self._weights is None:
            return np.square(blocks).mean(axis=1, dtype=np.float64)
        spectra = np.fft.rfft(blocks, norm="forward")  # with no norm, numpy works in doubles
        squares = np.square(spectra.view(np.float32))
        return np.vecdot(squares, self._weights).astype(np.float64)


@cache
def _spectrum_weights(size: int, rate: int) -> Samples:
    """They turn the squares of a spectrum's real and imaginary parts into a K-weighted power."""
    return 2 * k_weights(np.fft.rfftfreq(size, 1 / rate)).repeat(2).astype(np.float32)


def gain_to(target_db: float, samples: Samples, rate: int, weighted: bool) -> float:
    """The dB that bring a whole sound to the target."""
    meter = Meter(rate, weighted)
    meter.feed(samples)
    return meter.gain_to(target_db)


def _gain(target_db: float, powers: Samples) -> float:
    if not len(powers) or powers.max() <= _SILENCE:
        return 0.0
    # With the silence round it, a one-word reply would measure low and then be shouted.
    audible = np.flatnonzero(powers > powers.max() * _RELATIVE_GATE**2)
    powers = powers[audible[0] : audible[-1] + 1]
    width = min(_MOMENT_BLOCKS, len(powers))
    moments = np.convolve(powers, np.ones(width) / width, "valid")
    moments = moments[moments >= min(_SILENCE, moments.max())]
    level = moments[moments > moments.mean() * _RELATIVE_GATE].mean()
    return round(min(target_db - 10 * float(np.log10(level)), _MAX_GAIN_DB), 2)
