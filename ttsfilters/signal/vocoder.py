"""A vocoder: the speaker's glottal pulse and noise, shaped by a spectral envelope.

In voiced sound the noise comes in puffs, one with each pulse, as breath does. Steady noise beside
bare pulses is heard as a buzz and a hiss.
"""

from functools import cache, lru_cache

import numpy as np

from ttsfilters.signal.arrays import Floats, Ints, clipped
from ttsfilters.signal.fades import fade_in, fade_out
from ttsfilters.signal.noise import white_noise

FRAME_S = 0.005
POINTS = 80  # of the envelope, closer together at low frequencies
WIDE_RATE, WIDE_POINTS = 32000, 104  # as closely spaced as `POINTS` are at 16 kHz
BAND_EDGES_HZ = (0, 700, 1500, 2600, 4200, 8000)  # each band has its own share of voicing
BANDS = len(BAND_EDGES_HZ) - 1
_KNEE_HZ = 1000  # below it the points are about evenly spaced
_PULSES_AT_ONCE = 512  # about 15 MB of spectra
_PULSE_S = 0.032
_PUFF_RISE_S, _PUFF_DECAY_S = 0.0005, 0.002
_VOICED_FROM = 2 / 3  # of the lowest band's voicing: from here on all noise comes in puffs
# Speech with no reflections at all stops dead after each sound, as no recording does.
_REFLECTED = 0.17  # their amplitude in all: -15 dB
_REFLECTIONS_FROM_S, _REFLECTIONS_DECAY_S, _REFLECTIONS_S = 0.0012, 0.016, 0.064
_LOW_CUT_S = 0.024  # for which the filter against rumble rings, before and after
_NOISE_FRAMES = 509
_SHARPENING = 0.55
_POWER = 0.75  # analysis and synthesis together add a third to the power
_SURELY_UNVOICED, _SURELY_VOICED = 0.25, 0.8  # of the model's belief that a frame is voiced
_PERIODIC_BIAS = 1.7  # gliding pitch and echo make coherence understate the periodic share


def point_hertz(rate: int, points: int = POINTS) -> Floats:
    return _KNEE_HZ * np.expm1(np.linspace(0, np.log1p(rate / 2 / _KNEE_HZ), points))


def pulse_size(rate: int) -> int:
    return round(_PULSE_S * rate)


def minimum_phase(envelope: Floats, rate: int) -> Floats:
    """For each row of envelope points, the phase in each bin of a pulse."""
    return envelope @ _maps(rate, pulse_size(rate), envelope.shape[1])[1]


def _spreading(at_hertz: Floats, rate: int, size: int) -> Floats:
    """The matrix that interpolates values at these frequencies to the bins of an FFT."""
    bins = np.fft.rfftfreq(size, 1 / rate)
    return np.array([np.interp(bins, at_hertz, row) for row in np.eye(len(at_hertz))], np.float32)


@cache
def _maps(rate: int, size: int, points: int) -> tuple[Floats, Floats, Floats]:
    """Envelope points to log amplitude and to minimum phase, and bands to bins."""
    amplitude = _spreading(point_hertz(rate, points), rate, size)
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


@cache
def _puff_spectra(rate: int) -> np.ndarray:
    """Bursts of noise of unit energy, each at its loudest at sample 0."""
    size = pulse_size(rate)
    seconds = np.fft.fftfreq(size) * size / rate
    shape = np.exp(np.where(seconds < 0, seconds / _PUFF_RISE_S, -seconds / _PUFF_DECAY_S))
    puffs = white_noise(_NOISE_FRAMES * size).reshape(-1, size) * (shape / np.linalg.norm(shape))
    return np.fft.rfft(puffs.astype(np.float32))


def synthesize(
    envelope: Floats,
    voicing: Floats,
    pulses: Floats,
    periods: Floats,
    rate: int,
    pulse_phase: Floats | None = None,
    lowest_hz: float = 0,
) -> Floats:
    """`envelope` (frames, POINTS) is log amplitude, and `voicing` (frames, BANDS) the share of
    power that is periodic. Frame `i` is centred on sample `i * hop`; pulses are in samples too.
    `pulse_phase` is the speaker's, for each bin of a pulse; with none, a pulse is a bare click.
    Rumble below `lowest_hz` is taken out.
    """
    size, hop = pulse_size(rate), round(FRAME_S * rate)
    lead = size // 8  # the glottis opens, and the filters ring, before the pulse
    source = np.exp(1j * pulse_phase).astype(np.complex64) if pulse_phase is not None else 1
    output = np.zeros(len(envelope) * hop + 2 * size, np.float32)
    sounding = np.flatnonzero(_at(voicing[:, :1], pulses / hop) > 0)
    for first in range(0, len(sounding), _PULSES_AT_ONCE):
        numbers = sounding[first : first + _PULSES_AT_ONCE]
        at = pulses[numbers]
        spectra = _excitation(_at(voicing, at / hop), source, numbers, rate, envelope.shape[1])
        spectra *= _tract(_at(envelope, at / hop), periods[numbers], lead + at % 1, rate)
        waves = _tapered(np.fft.irfft(spectra), lead)
        for start, wave in zip(at.astype(int).tolist(), waves, strict=True):
            covered = output[start : start + size]
            covered += wave
    dry = output[lead : lead + len(envelope) * hop] + _noise(envelope, voicing, rate)
    return _filtered(dry, rate, round(lowest_hz))


@lru_cache(16)
def _final_response(rate: int, lowest_hz: int) -> np.ndarray:
    """The spectrum of the reflections and the low cut, late by `_LOW_CUT_S`, with room to ring."""
    seconds = np.arange(round(_REFLECTIONS_S * rate)) / rate
    response = white_noise(len(seconds)) * np.exp(-seconds / _REFLECTIONS_DECAY_S)
    response[seconds < _REFLECTIONS_FROM_S] = 0
    response *= _REFLECTED / np.linalg.norm(response)
    response[0] = 1
    size = 4 * len(response)
    hertz = np.fft.rfftfreq(size, 1 / rate)
    low_cut = hertz**4 / np.sqrt(hertz**8 + float(lowest_hz) ** 8 + 1e-9)  # Butterworth's, order 4
    delay = np.exp(-2j * np.pi * hertz * round(_LOW_CUT_S * rate) / rate)
    return (np.fft.rfft(response, size) * low_cut * delay).astype(np.complex64)


def _filtered(dry: Floats, rate: int, lowest_hz: int) -> Floats:
    response, delay = _final_response(rate, lowest_hz), round(_LOW_CUT_S * rate)
    size = 2 * (len(response) - 1)
    block = 5 * size // 8
    padding = np.zeros(delay + -(len(dry) + delay) % block, dry.dtype)
    blocks = np.concatenate([dry, padding]).reshape(-1, block)
    # numpy is up to twice as slow if it pads the blocks itself, or with its default scaling.
    padded = np.zeros((len(blocks), size), dry.dtype)
    padded[:, :block] = blocks
    spectra = np.fft.rfft(padded, norm="forward")
    spectra *= response * np.float32(size)
    wet = np.fft.irfft(spectra)
    wet[1:, : size - block] += wet[:-1, block:]
    return wet[:, :block].ravel()[delay : delay + len(dry)]


def _at(frames: Floats, places: Floats) -> Floats:
    lower = clipped(places.astype(int), 0, len(frames) - 2)
    share = np.minimum(places - lower, 1).astype(np.float32)[:, None]
    return frames[lower] * (1 - share) + frames[lower + 1] * share


def _puffed_share(voicing: Floats) -> Floats:
    """A column: how much of each row's noise comes in puffs."""
    return np.minimum(voicing[:, :1] / _VOICED_FROM, 1)


def _excitation(
    voicing: Floats, source: np.ndarray | int, numbers: Ints, rate: int, points: int
) -> np.ndarray:
    periodic = voicing @ _maps(rate, pulse_size(rate), points)[2]
    breath = np.maximum(1 - periodic, 0) * _puffed_share(voicing)
    puffs = _puff_spectra(rate).take(numbers, axis=0, mode="wrap")
    puffs *= np.sqrt(breath)
    puffs += np.sqrt(periodic) * source
    return puffs


def _tract(envelope: Floats, periods: Floats, delays: Floats, rate: int) -> np.ndarray:
    """The vocal tract's response to each pulse, delayed by so many samples."""
    to_amplitude, to_phase, _ = _maps(rate, pulse_size(rate), envelope.shape[1])
    # A longer period takes a stronger pulse for the same power.
    amplitude = (envelope + 0.5 * np.log(periods[:, None], dtype=np.float32)) @ to_amplitude
    np.exp(amplitude, out=amplitude)
    phase = envelope @ to_phase
    phase -= delays.astype(np.float32)[:, None] * _radians_per_sample(phase.shape[1])
    response = np.empty(phase.shape, np.complex64)
    np.multiply(amplitude, np.cos(phase), out=response.real)
    np.multiply(amplitude, np.sin(phase), out=response.imag)
    return response


@cache
def _radians_per_sample(bins: int) -> Floats:
    return np.linspace(0, np.pi, bins, dtype=np.float32)


def _tapered(waves: Floats, lead: int) -> Floats:
    """With ends that fade, since a cut would click, and with no direct current."""
    window, hump = _taper(waves.shape[1], lead)
    waves *= window
    waves -= waves.sum(axis=1, keepdims=True) * hump
    return waves


@cache
def _taper(size: int, lead: int) -> tuple[Floats, Floats]:
    """The window on a pulse, and the shape of unit area in which its direct current goes."""
    window = np.ones(size, np.float32)
    window[: lead // 2], window[size // 2 :] = fade_in(lead // 2), fade_out(size - size // 2)
    hump = np.concatenate([fade_in(lead), fade_out(size - lead)])
    return window, hump / hump.sum()


def _noise(envelope: Floats, voicing: Floats, rate: int) -> Floats:
    hop = round(FRAME_S * rate)
    size, count = 4 * hop, len(envelope)
    to_amplitude, _, to_bins = _maps(rate, size, envelope.shape[1])
    steady = np.maximum(1 - voicing, 0) * (1 - _puffed_share(voicing))
    noisy = np.flatnonzero(steady.any(axis=1))
    amplitude = np.exp(envelope[noisy] @ to_amplitude) * np.sqrt(steady[noisy] @ to_bins)
    spectra = _noise_spectra(size).take(noisy, axis=0, mode="wrap")
    frames = (np.fft.irfft(spectra * amplitude) * _noise_window(size)).reshape(-1, 4, hop)
    output = np.zeros((count + 3, hop), np.float32)
    for quarter in range(4):
        output[noisy + quarter] += frames[:, quarter]
    return output[2 : 2 + count].ravel()


def enhance(
    envelope: Floats, coherence: Floats, voiced: Floats, rate: int
) -> tuple[Floats, Floats]:
    """A model's outputs as the envelope and voicing for `synthesize`.

    A model predicts the mean of many spectra, which is flatter than any of them, so the formants
    are sharpened again, at the same power.
    """
    widths = _point_widths(rate, envelope.shape[1])
    sharp = envelope @ _sharpening(envelope.shape[1])
    power_ratio = (np.exp(2 * envelope) @ widths) / (np.exp(2 * sharp) @ widths)
    sharp += 0.5 * np.log(power_ratio * _POWER)[:, None]
    share = clipped(coherence / np.maximum(voiced, _SURELY_UNVOICED)[:, None], 0, 1)
    gate = clipped((voiced - _SURELY_UNVOICED) / (_SURELY_VOICED - _SURELY_UNVOICED), 0, 1)
    return sharp, (1 - (1 - share) ** _PERIODIC_BIAS) * gate[:, None]


@cache
def _point_widths(rate: int, points: int) -> Floats:
    return np.gradient(point_hertz(rate, points)).astype(np.float32)


@cache
def _sharpening(points: int) -> Floats:
    """The matrix that raises every cepstrum but those of level and tilt."""
    orders = np.arange(points)
    basis = np.cos(np.pi / points * np.outer(orders + 0.5, orders)) * np.sqrt(2 / points)
    extra = np.interp(orders, [1, 3], [0, _SHARPENING])
    return (np.eye(points) + (basis * extra) @ basis.T).astype(np.float32)
