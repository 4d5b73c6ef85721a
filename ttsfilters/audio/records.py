"""The record that `join` and `effects` pass on: a stretch of sound."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ttsfilters.accelerator import accelerated

Samples = NDArray[np.floating]

SAMPLE_BITS = {"PCM_U8": 8, "PCM_16": 16, "PCM_24": 24, "PCM_32": 32, "FLOAT": 32, "DOUBLE": 64}


@dataclass(slots=True, eq=False)
class Audio:
    """`samples` has the shape (frames, channels) and a full scale of 1.

    `subtype` is the sample format to write, by libsndfile's name: a key of `SAMPLE_BITS`, or
    on the way into a telephone's file one of `telephone.LAWS`. `raw_rate`, unless 0, is the rate
    at which to write it with no header, whose reader has no way to learn another.
    """

    samples: Samples
    rate: int
    subtype: str = "PCM_16"
    raw_rate: int = 0


def integer_steps(samples: Samples, bits: int) -> Samples:
    """The nearest values of a signed integer of this width, still as floats."""
    scale = 2.0 ** (bits - 1)
    is_exact = samples.dtype == np.float32 and bits <= 24
    steps = np.multiply(samples, scale, dtype=np.float32 if is_exact else np.float64)
    return np.rint(steps, out=steps).clip(-scale, scale - 1, out=steps)


@accelerated
def to_int16(samples: Samples, scale: float) -> NDArray[np.int16]:
    """A flat array times a power of two, rounded, and clipped to 16 bits."""
    steps = np.multiply(samples, scale, dtype=np.promote_types(samples.dtype, np.float32))
    return np.rint(steps, out=steps).clip(-(2**15), 2**15 - 1, out=steps).astype(np.int16)


def quantized(samples: Samples, subtype: str) -> Samples:
    """The samples as they read back from a file in this sample format."""
    if subtype.startswith("PCM"):
        bits = SAMPLE_BITS[subtype]
        samples = integer_steps(samples, bits) / 2.0 ** (bits - 1)
    return samples.astype(exact_type(subtype), copy=False)


def exact_type(subtype: str) -> type[np.floating]:
    """The narrowest float that holds every value of a sample format."""
    return np.float64 if subtype in ("PCM_32", "DOUBLE") else np.float32
