"""Scattered rows of an array of the index, read so that they do not stay in memory."""

import os
import weakref
from pathlib import Path

import numpy as np

from ttsfilters.signal.arrays import Ints


class RowReader:
    """Touching a row of a mapped file brings in 64 kB round it, and soon the whole file."""

    def __init__(self, rows: np.ndarray, path: Path | None = None, offset: int = 0) -> None:
        """If `rows` is mapped, it begins `offset` bytes into the file at `path`."""
        self._rows, self._row_bytes, self._offset = rows, rows.strides[0], offset
        self._descriptor: int | None = None
        if path:
            self._descriptor = os.open(path, os.O_RDONLY)
            weakref.finalize(self, os.close, self._descriptor)

    def run(self, start: int, count: int) -> np.ndarray:
        """`count` rows from this one on, with zeros beyond the last."""
        return np.frombuffer(self._read(start, count), self._rows.dtype).reshape(count, -1)

    def runs(self, starts: Ints, count: int) -> np.ndarray:
        """(*starts.shape, count, columns): the run from each of these rows."""
        data = b"".join([self._read(start, count) for start in starts.ravel().tolist()])
        return np.frombuffer(data, self._rows.dtype).reshape(*starts.shape, count, -1)

    def _read(self, start: int, count: int) -> bytes:
        rows = self._rows[start : start + count]  # slicing touches no page
        if self._descriptor is None:
            data = rows.tobytes()
        else:
            data = os.pread(self._descriptor, rows.nbytes, self._offset + start * self._row_bytes)
        return data.ljust(count * self._row_bytes, b"\0")
