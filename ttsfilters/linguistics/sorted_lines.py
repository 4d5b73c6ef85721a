"""A big word list, searched as it lies in its file: split into lines, it is five times the size."""

from pathlib import Path


class SortedLines:
    """A gzipped file of `key value` lines, in the order of their bytes."""

    def __init__(self, path: Path) -> None:
        import gzip  # a plain sentence needs no such list

        self._data = gzip.decompress(path.read_bytes())

    def get(self, key: str) -> bytes | None:
        """The rest of the line that begins with this key and a space."""
        data, wanted = self._data, key.encode() + b" "
        low, high = 0, len(data)  # both at the start of a line, or past the last one
        while low < high:
            middle = (low + high) // 2
            start = data.rfind(b"\n", 0, middle) + 1
            end = data.find(b"\n", middle)
            if end < 0:
                end = len(data)
            line = data[start:end]
            if line.startswith(wanted):
                return line[len(wanted) :]
            if line < wanted:
                low = end + 1
            else:
                high = start
        return None
