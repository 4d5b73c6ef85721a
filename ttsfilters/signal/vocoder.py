"""A mixed-excitation vocoder: glottal pulses and noise, shaped by a spectral envelope."""

from functools import cache

import numpy as np

from ttsfilters.signal.arrays import Floats, Ints

FRAME_S = 0.005
POINTS = 80  # of the envelope, closer together at low frequencies
BAND_EDGES_HZ = (0, 700, 1500, 2600, 4200, 8000)  # each band has its own share of voicing
BANDS = len(BAND_EDGES_HZ) - 1
_KNEE_HZ = 1000  # below it the points are about evenly spaced
_PULSE_S = 0.032
_NOISE_FRAMES = 1021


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
    noise = np.random.default_rng(0).standard_normal(_NOISE_FRAMES * hop, np.float32)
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
    to_amplitude, to_phase, to_bins = _maps(rate, size)
    places = pulses / (FRAME_S * rate)
    own = _at(envelope, places)
    amplitude = np.exp(own @ to_amplitude) * np.sqrt(
        _at(voicing, places) @ to_bins * periods[:, None].astype(np.float32)
    )
    amplitude[:, :2] *= np.float32([0, 0.5])
    starts: Ints = pulses.astype(int)
    delay = (lead + pulses - starts).astype(np.float32)
    phase = own @ to_phase - delay[:, None] * np.linspace(0, np.pi, size // 2 + 1, dtype=np.float32)
    spectrum = np.empty(phase.shape, np.complex64)
    spectrum.real, spectrum.imag = amplitude * np.cos(phase), amplitude * np.sin(phase)
    output = np.zeros(length + 2 * size, np.float32)
    for start, wave in zip(starts.tolist(), np.fft.irfft(spectrum), strict=True):
        output[start : start + size] += wave
    return output[lead : lead + length]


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


K = dict(sharp=0.4, lo=0.3, hi=0.6, pw=2.0, start=4, stop=80, tilt=0.0, temporal=0.0)


def enhance(envelope: Floats, coherence: Floats, voiced: Floats) -> tuple[Floats, Floats]:
    basis = np.cos(np.pi / POINTS * np.outer(np.arange(POINTS) + 0.5, np.arange(POINTS))) * np.sqrt(
        2 / POINTS
    )
    gain = (
        np.interp(np.arange(POINTS), [1, K["start"], K["stop"], K["stop"] + 10], [0, 1, 1, 0])
        * K["sharp"]
    )
    sharp = envelope + envelope @ ((basis * gain) @ basis.T).astype(np.float32)
    w = np.gradient(point_hertz(16000)).astype(np.float32)
    sharp += 0.5 * np.log(np.exp(2 * envelope) @ w / (np.exp(2 * sharp) @ w))[:, None]
    share = np.clip(coherence / np.maximum(voiced, 0.2)[:, None], 0, 1)
    gate = np.clip((voiced - K["lo"]) / (K["hi"] - K["lo"]), 0, 1)[:, None]
    return sharp, (1 - (1 - share) ** K["pw"]) * gate
