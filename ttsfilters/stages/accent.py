"""Stress marks and ё."""

from collections.abc import Iterable, Iterator

from ttsfilters.formats.records import Note
from ttsfilters.formats.sentences import Sentence
from ttsfilters.formats.settings import Settings
from ttsfilters.languages import language_part


def accent(records: Iterable[Sentence | Note]) -> Iterator[Sentence | Note]:
    settings = Settings()
    for record in records:
        settings.update(record)
        if isinstance(record, Note):
            yield record
        else:
            rules = language_part(settings.lang, "accent")
            yield Sentence(rules.accent_text(record.text), record.origin)
