"""Raw text to sentences in words (docs/normalize.md)."""

from collections.abc import Iterable, Iterator
from functools import cache
from typing import cast

from ttsfilters.errors import TtsError
from ttsfilters.formats.records import Note, ParagraphBreak, TextLine
from ttsfilters.formats.sentences import Sentence
from ttsfilters.languages import language_part
from ttsfilters.text.complaints import Complaints
from ttsfilters.text.documents import Documents
from ttsfilters.text.rules import Rules
from ttsfilters.text.sentences import SentenceMaker


@cache
def _rules(lang: str) -> Rules:
    return cast(Rules, language_part(lang, "normalize"))


def normalize(
    records: Iterable[TextLine | Note],
    *,
    strict: bool = False,
    ssml: bool = False,
    markup: bool = False,
    explain: bool = False,
    labels: bool = False,
) -> Iterator[Sentence | Note]:
    """A `ParagraphBreak` among the records ends a document; a blank `TextLine`, a paragraph."""
    maker = SentenceMaker(_rules, Complaints(strict), explain, labels)
    documents = Documents(maker, ssml, markup)
    try:
        for record in records:
            if isinstance(record, TextLine):
                documents.feed(record)
            elif isinstance(record, ParagraphBreak):
                documents.close()
            else:
                maker.add_note(record)
            yield from maker.take()
        documents.close()
    except TtsError:
        yield from maker.take()  # the sentences before the fault
        raise
    yield from maker.take()
