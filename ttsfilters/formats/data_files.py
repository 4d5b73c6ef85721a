"""Word lists, rules and tables: lines of text with `;` comments."""

from collections.abc import Iterator
from pathlib import Path

from ttsfilters.errors import Origin
from ttsfilters.formats.decoding import decode_lines
from ttsfilters.formats.records import whole_lines


def data_lines(path: Path) -> Iterator[tuple[str, Origin]]:
    """The lines of a data file, less blank ones and `;` comments."""
    for line in whole_lines(decode_lines([path.read_bytes()], str(path))):
        text = line.text.strip()
        if text and not text.startswith(";"):
            yield text, line.origin or Origin(str(path), 0)
