"""A mixed-excitation vocoder: glottal pulses and noise, shaped by a spectral envelope."""

from functools import cache

import numpy as np

from ttsfilters.signal.arrays import Floats, Ints
from ttsfilters.signal.noise import white_noise
from ttsfilters.signal.periods import fade_out

FRAME_S = 0.005
POINTS = 80  # of the envelope, closer together at low frequencies
BAND_EDGES_HZ = (0, 700, 1500, 2600, 4200, 8000)  # each band has its own share of voicing
BANDS = len(BAND_EDGES_HZ) - 1
_KNEE_HZ = 1000  # below it the points are about evenly spaced
_PULSES_AT_ONCE = 4096  # about 50 MB of spectra
_PULSE_S = 0.032
_NOISE_FRAMES = 509
_SHARPENING = 0.5
_POWER = 0.75  # analysis and synthesis together add a third to the power
_SURELY_UNVOICED, _SURELY_VOICED = 0.25, 0.8  # of the model's belief that a frame is voiced
_PERIODIC_BIAS = 1.3  # gliding pitch makes coherence understate the periodic share


def point_hertz(rate: int) -> Floats:
    return _KNEE_HZ * np.expm1(np.linspace(0, np.log1p(rate / 2 / _KNEE_HZ), POINTS))


def _spreading(at_hertz: Floats, rate: int, size: int) -> Floats:
    """The matrix that interpolates values at these frequencies to the bins of an FFT."""
    bins = np.fft.rfftfreq(size, 1 / rate)
    return np.array([np.interp(bins, at_hertz, row) for row in np.eye(len(at_hertz))], np.float32)


@cache
def _maps(rate: int, size: int) -> tuple[Floats, Floats, Floats]:
    """Envelope points to log amplitude and to minimum phase, and bands to bins."""
    amplitude = _spreading(point_hertz(rate), rate, size)
    cepstra = np.fft.irfft(amplitude)
    cepstra[:, 1 : size // 2] *= 2
    cepstra[:, size // 2 + 1 :] = 0
    edges = np.array(BAND_EDGES_HZ)
    return (
        amplitude,
        np.fft.rfft(cepstra).imag.astype(np.float32),
        _spreading((edges[1:] + edges[:-1]) / 2, rate, size),
    )


@cache
def _noise_spectra(size: int) -> np.ndarray:
    """The spectra of successive quarter-overlapping frames of one loop of white noise."""
    hop = size // 4
    noise = white_noise(_NOISE_FRAMES * hop)
    frames = np.lib.stride_tricks.sliding_window_view(np.append(noise, noise[:size]), size)[::hop]
    return np.fft.rfft(frames[:_NOISE_FRAMES] * _noise_window(size))


@cache
def _noise_window(size: int) -> Floats:
    return (np.hanning(size + 1)[:-1] / np.sqrt(1.5)).astype(np.float32)


def synthesize(
    envelope: Floats, voicing: Floats, pulses: Floats, periods: Floats, rate: int
) -> Floats:
    """`envelope` (frames, POINTS) is log amplitude, and `voicing` (frames, BANDS) the share of
    power that is periodic. Frame `i` is centred on sample `i * hop`; pulses are in samples too.
    """
    hop = round(FRAME_S * rate)
    length = len(envelope) * hop
    return _pulses(envelope, voicing, pulses, periods, rate, length) + _noise(
        envelope, voicing, rate
    )


def _at(frames: Floats, places: Floats) -> Floats:
    lower = np.clip(places.astype(int), 0, len(frames) - 2)
    share = (places - lower).astype(np.float32)[:, None]
    return frames[lower] * (1 - share) + frames[lower + 1] * share


def _pulses(
    envelope: Floats, voicing: Floats, pulses: Floats, periods: Floats, rate: int, length: int
) -> Floats:
    size = round(_PULSE_S * rate)
    lead = size // 8  # the voicing filter and the fractional delay also ring before the pulse
    output = np.zeros(length + 2 * size, np.float32)
    for first in range(0, len(pulses), _PULSES_AT_ONCE):
        batch = slice(first, first + _PULSES_AT_ONCE)
        waves = _pulse_waves(envelope, voicing, pulses[batch], periods[batch], rate, size, lead)
        for start, wave in zip(pulses[batch].astype(int).tolist(), waves, strict=True):
            output[start : start + size] += wave
    return output[lead : lead + length]


def _pulse_waves(
    envelope: Floats,
    voicing: Floats,
    pulses: Floats,
    periods: Floats,
    rate: int,
    size: int,
    lead: int,
) -> Floats:
    to_amplitude, to_phase, to_bins = _maps(rate, size)
    places = pulses / (FRAME_S * rate)
    own = _at(envelope, places)
    amplitude = np.exp(own @ to_amplitude) * np.sqrt(
        _at(voicing, places) @ to_bins * periods[:, None].astype(np.float32)
    )
    starts: Ints = pulses.astype(int)
    delay = (lead + pulses - starts).astype(np.float32)
    phase = own @ to_phase - delay[:, None] * np.linspace(0, np.pi, size // 2 + 1, dtype=np.float32)
    spectrum = np.empty(phase.shape, np.complex64)
    spectrum.real, spectrum.imag = amplitude * np.cos(phase), amplitude * np.sin(phase)
    return _tapered(np.fft.irfft(spectrum), lead)


def _tapered(waves: Floats, lead: int) -> Floats:
    """With ends that fade, since a cut would click, and with no direct current."""
    size = waves.shape[1]
    waves[:, : lead // 2] *= fade_out(lead // 2)[::-1]
    waves[:, size // 2 :] *= fade_out(size - size // 2)
    hump = np.concatenate([fade_out(lead)[::-1], fade_out(size - lead)])
    return waves - waves.sum(axis=1, keepdims=True) * (hump / hump.sum())


def _noise(envelope: Floats, voicing: Floats, rate: int) -> Floats:
    hop = round(FRAME_S * rate)
    size, count = 4 * hop, len(envelope)
    to_amplitude, _, to_bins = _maps(rate, size)
    amplitude = np.exp(envelope @ to_amplitude) * np.sqrt(np.maximum(1 - voicing @ to_bins, 0))
    spectra = _noise_spectra(size).take(np.arange(count), axis=0, mode="wrap")
    frames = (np.fft.irfft(spectra * amplitude) * _noise_window(size)).reshape(count, 4, hop)
    output = np.zeros((count + 3, hop), np.float32)
    for quarter in range(4):
        output[quarter : quarter + count] += frames[:, quarter]
    return output[2 : 2 + count].ravel()


def enhance(
    envelope: Floats, coherence: Floats, voiced: Floats, rate: int
) -> tuple[Floats, Floats]:
    """A model's outputs as the envelope and voicing for `synthesize`.

    A model predicts the mean of many spectra, which is flatter than any of them, so the formants
    are sharpened again, at the same power.
    """
    widths = np.gradient(point_hertz(rate)).astype(np.float32)
    sharp = envelope @ _sharpening()
    power_ratio = (np.exp(2 * envelope) @ widths) / (np.exp(2 * sharp) @ widths)
    sharp += 0.5 * np.log(power_ratio * _POWER)[:, None]
    share = np.clip(coherence / np.maximum(voiced, _SURELY_UNVOICED)[:, None], 0, 1)
    gate = np.clip((voiced - _SURELY_UNVOICED) / (_SURELY_VOICED - _SURELY_UNVOICED), 0, 1)
    return sharp, (1 - (1 - share) ** _PERIODIC_BIAS) * gate[:, None]


@cache
def _sharpening() -> Floats:
    """The matrix that raises every cepstrum but those of level and tilt."""
    orders = np.arange(POINTS)
    basis = np.cos(np.pi / POINTS * np.outer(orders + 0.5, orders)) * np.sqrt(2 / POINTS)
    extra = np.interp(orders, [1, 3], [0, _SHARPENING])
    return (np.eye(POINTS) + (basis * extra) @ basis.T).astype(np.float32)
