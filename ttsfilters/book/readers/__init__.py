"""Read a book in any format. What a file holds counts for more than its name."""

import re
from pathlib import Path

from ttsfilters.book.model import Book, settled
from ttsfilters.book.readers.bounded import Archive, read_bounded
from ttsfilters.errors import Origin, TtsError

MARKDOWN_ENDINGS = (".md", ".markdown")
ENDINGS = (".fb2.zip", ".fb2", ".fbz", ".epub", ".txt", *MARKDOWN_ENDINGS)
MAX_CHAPTERS = 5_000
MAX_BOOK_CHARS = 20_000_000  # about 400 hours

_FB2_ROOT = re.compile(rb"(?s)[^<]{0,8}<.{0,2000}?FictionBook")
_WEB_PAGE = re.compile(rb"(?i)[^<]{0,8}<(?:\?xml|!doctype|html)")


def stem_of(path: Path) -> str:
    ending = next((ending for ending in ENDINGS if path.name.lower().endswith(ending)), path.suffix)
    return path.name[: len(path.name) - len(ending)]


def read_book(path: Path, lang: str, encoding: str | None = None) -> Book:
    try:
        book = _read(path, lang, encoding)
        book.chapters = settled(book.chapters)
        _check_size(book)
    except TtsError as error:
        error.origin = Origin(str(path), error.origin.line if error.origin else 0)
        raise
    book.title = book.title or stem_of(path)
    for number, chapter in enumerate(book.chapters, 1):
        chapter.title = chapter.title or (book.title if number == 1 else str(number))
    return book


def _read(path: Path, lang: str, encoding: str | None) -> Book:
    if path.exists() and not path.is_file():
        raise TtsError("a book must be a regular file")
    with path.open("rb") as file:
        head = file.read(4096)
    name = path.name.lower()
    if head.startswith(b"PK\x03\x04") or name.endswith((".epub", ".zip", ".fbz")):
        with Archive(path) as archive:
            return _read_archive(archive, encoding)
    if head[60:68] == b"BOOKMOBI":
        raise TtsError("MOBI and AZW are not read; convert the book to EPUB")
    data = read_bounded(path)
    if name.endswith(".fb2") or _FB2_ROOT.match(head):
        from ttsfilters.book.readers.fb2 import read_fb2

        return read_fb2(data, encoding)
    if name.endswith(MARKDOWN_ENDINGS):
        from ttsfilters.book.readers.markdown import read_markdown

        return read_markdown(data, encoding, path.parent)
    if _WEB_PAGE.match(head):
        raise TtsError("this is HTML or XML, not TXT, Markdown, FB2 or EPUB")
    from ttsfilters.book.readers.plain import read_plain

    return read_plain(data, encoding, lang)


def _read_archive(archive: Archive, encoding: str | None) -> Book:
    from ttsfilters.book.readers.epub import CONTAINER, read_epub
    from ttsfilters.book.readers.fb2 import read_fb2

    if CONTAINER in archive:
        return read_epub(archive)
    names = [
        name
        for name in archive.names
        if name.lower().endswith(".fb2") and not name.startswith("__MACOSX/")
    ]
    if len(names) != 1:
        raise TtsError(f"the archive is not an EPUB, and holds {len(names)} FB2 files, not one")
    return read_fb2(archive.read(names[0]), encoding)


def _check_size(book: Book) -> None:
    if not book.chapters:
        raise TtsError("the book has no text")
    if len(book.chapters) > MAX_CHAPTERS:
        raise TtsError(f"the book has more than {MAX_CHAPTERS:,} chapters")
    if sum(len(b.text) for chapter in book.chapters for b in chapter.blocks) > MAX_BOOK_CHARS:
        raise TtsError(f"the book has more than {MAX_BOOK_CHARS:,} characters")
