"""A paragraph's sound, kept until its level is known. A long one waits on disk."""

import weakref
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from tempfile import SpooledTemporaryFile
from typing import IO

import numpy as np

from ttsfilters.audio.records import Samples

_SAMPLE_BYTES = 4
_MOST_BYTES_IN_MEMORY = 6 << 20
BLOCK_SAMPLES = 1 << 14


class Spool:
    """Mono samples. Its file has no name, and lies in `folder` since /tmp may be memory."""

    def __init__(self, folder: str) -> None:
        self._folder = folder
        self._file = SpooledTemporaryFile(_MOST_BYTES_IN_MEMORY, prefix=".", dir=folder)  # noqa: SIM115
        weakref.finalize(self, _discard, self._file)
        self.length = 0

    def add(self, samples: Samples) -> None:
        """All is added before any is read."""
        with self._naming_folder():
            self._file.write(samples.astype(np.float32, copy=False).tobytes())
        self.length += len(samples)

    def blocks(self, start: int, stop: int) -> Iterator[Samples]:
        for at in range(start, stop, BLOCK_SAMPLES):
            with self._naming_folder():
                self._file.seek(at * _SAMPLE_BYTES)
                data = self._file.read(min(BLOCK_SAMPLES, stop - at) * _SAMPLE_BYTES)
            yield np.frombuffer(data, np.float32)

    @contextmanager
    def _naming_folder(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            error.filename = self._folder
            raise


def _discard(file: IO[bytes]) -> None:
    with suppress(OSError):  # closing writes what a full disk has already refused
        file.close()
