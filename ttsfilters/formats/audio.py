"""The record that `join` and `effects` pass on: a stretch of sound."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(slots=True, eq=False)
class Audio:
    """`samples` has the shape (frames, channels) and a full scale of 1.

    `subtype` is the sample format to write, by libsndfile's name.
    """

    samples: NDArray[np.floating]
    rate: int
    subtype: str = "PCM_16"
