"""Scattered rows of an array of the index, read so that they do not stay in memory."""

import os
import weakref

import numpy as np

from ttsfilters.signal.arrays import Ints


class RowReader:
    """Touching a row of a mapped file brings in 64 kB round it, and soon the whole file."""

    def __init__(self, rows: np.ndarray) -> None:
        """`rows` is all of a mapped file, or else an array in memory."""
        self._rows, self._row_bytes = rows, rows.strides[0]
        self._descriptor: int | None = None
        if isinstance(rows.base, np.memmap):
            self._header_bytes = rows.base.offset
            self._descriptor = os.open(str(rows.base.filename), os.O_RDONLY)
            weakref.finalize(self, os.close, self._descriptor)

    def run(self, start: int, count: int) -> np.ndarray:
        """`count` rows from this one on, with zeros beyond the last."""
        return np.frombuffer(self._read(start, count), self._rows.dtype).reshape(count, -1)

    def runs(self, starts: Ints, count: int) -> np.ndarray:
        """(*starts.shape, count, columns): the run from each of these rows."""
        data = b"".join([self._read(start, count) for start in starts.ravel().tolist()])
        return np.frombuffer(data, self._rows.dtype).reshape(*starts.shape, count, -1)

    def _read(self, start: int, count: int) -> bytes:
        size = count * self._row_bytes
        if self._descriptor is None:
            data = self._rows[start : start + count].tobytes()
        else:
            data = os.pread(self._descriptor, size, self._header_bytes + start * self._row_bytes)
        return data.ljust(size, b"\0")
