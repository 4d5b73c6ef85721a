"""Raw text to sentences in words."""

from collections.abc import Iterable, Iterator

from ttsfilters.formats.records import Note, ParagraphBreak, TextLine
from ttsfilters.formats.sentences import Sentence
from ttsfilters.formats.settings import Settings
from ttsfilters.languages import language_part


def normalize(records: Iterable[TextLine | Note]) -> Iterator[Sentence | Note]:
    settings = Settings()
    started = False
    for record in records:
        settings.update(record)
        if isinstance(record, TextLine):
            sentences = language_part(settings.lang, "normalize").sentences(record.text)
            if sentences and started:
                yield ParagraphBreak()
            for text in sentences:
                started = True
                yield Sentence(text, record.origin)
        elif not isinstance(record, ParagraphBreak):
            yield record
