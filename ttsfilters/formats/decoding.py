"""Bytes to lines of text."""

from collections.abc import Iterable, Iterator

from ttsfilters.errors import Origin, TtsError
from ttsfilters.formats.records import TextLine


def decode_lines(
    chunks: Iterable[bytes], name: str, encoding: str | None = None
) -> Iterator[TextLine]:
    """Yield each line as soon as its end has arrived."""
    pending, number = b"", 0

    def decoded(raw: bytes) -> TextLine:
        try:
            return TextLine(raw.decode(encoding or "utf-8-sig").rstrip("\r"), Origin(name, number))
        except UnicodeDecodeError:
            raise TtsError("the text is not UTF-8", Origin(name, number)) from None

    for chunk in chunks:
        *complete, pending = (pending + chunk).split(b"\n")
        for raw in complete:
            number += 1
            yield decoded(raw)
    if pending:
        number += 1
        yield decoded(pending)
