"""The halves of a Hann window."""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray


@lru_cache(1024)
def fade_out(length: int) -> NDArray[np.float32]:
    return (0.5 + 0.5 * np.cos(np.pi * (np.arange(length) + 0.5) / length)).astype(np.float32)


@lru_cache(1024)
def fade_in(length: int) -> NDArray[np.float32]:
    """A copy, since numpy is slow on an array that runs backwards."""
    return fade_out(length)[::-1].copy()
