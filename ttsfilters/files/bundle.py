"""Named arrays in one file that is mapped, not read, so that it opens at once.

The file is `MAGIC`, a line of JSON that gives each array's type, shape and place, and the arrays
themselves, little-endian.
"""

import json
import math
import mmap
from bisect import bisect_left
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from zlib import crc32

from ttsfilters.errors import Origin, TtsError
from ttsfilters.files.paths import replacing

MAGIC = b"ttsfilters bundle 1\n"
_ALIGNMENT = 16  # bytes, so that an array of any type can be viewed in place


def _aligned(size: int) -> int:
    return -(-size // _ALIGNMENT) * _ALIGNMENT


class Bundle:
    def __init__(self, path: Path) -> None:
        try:
            with path.open("rb") as file:
                if file.read(len(MAGIC)) != MAGIC:
                    raise ValueError("it is not a bundle of this version")
                header = json.loads(file.readline())
                self._start = _aligned(file.tell())
                self.data = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
            if len(self.data) != self._start + header["size"]:
                raise ValueError("its length is wrong")
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or error
            raise TtsError(f"cannot use this data file: {cause}", Origin(str(path), 0)) from None
        self._arrays = header["arrays"]
        self.facts = header["facts"]

    def names(self) -> list[str]:
        return list(self._arrays)

    def span(self, name: str) -> tuple[int, int]:
        """Where an array starts and ends in `data`."""
        _, _, offset, size = self._arrays[name]
        return self._start + offset, self._start + offset + size

    def view(self, name: str) -> Any:
        """A flat sequence of whole numbers, for code that does without numpy."""
        start, end = self.span(name)
        return memoryview(self.data)[start:end].cast(self._arrays[name][0])

    def array(self, name: str) -> Any:
        import numpy as np

        kind, shape, _, _ = self._arrays[name]
        return np.frombuffer(self.data, kind, math.prod(shape), self.span(name)[0]).reshape(shape)


def write_bundle(path: Path, arrays: Mapping[str, Any], facts: Mapping[str, Any]) -> None:
    """Write numpy arrays, and `facts` as JSON."""
    places, body = {}, bytearray()
    for name, array in arrays.items():
        places[name] = (array.dtype.char, array.shape, len(body), array.nbytes)
        body += array.tobytes().ljust(_aligned(array.nbytes), b"\0")
    header = json.dumps({"arrays": places, "facts": facts, "size": len(body)}, ensure_ascii=False)
    head = MAGIC + header.encode() + b"\n"
    with replacing(path) as scratch:
        scratch.write_bytes(head.ljust(_aligned(len(head)), b"\0") + body)


def hashed(text: str) -> int:
    return crc32(text.encode(errors="replace"))


def find_hashed(hashes: Any, text: str) -> int | None:
    """The place of a text in a sorted array of `hashed` values."""
    value = hashed(text)
    place = bisect_left(hashes, value)
    return place if place < len(hashes) and hashes[place] == value else None
