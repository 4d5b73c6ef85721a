"""The word forms, each with its stress or, for a homograph, the grammar of each reading.

Most come from the installed dictionary. The shipped file has frequent words as silero-stress reads
them: it fills the dictionary's gaps, chooses between its variants, and stands in for it. Its
automaton gives a line of the array `entries`, such as `2 Taught` or `2 NOUN,plur|1 NOUN,sing`.
"""

from collections.abc import Sequence
from functools import cache, lru_cache

from ttsfilters.files.bundle import Bundle
from ttsfilters.languages.uk.accent import source
from ttsfilters.languages.uk.accent.lists import usual_stress
from ttsfilters.languages.uk.accent.readings import Tag, WordReading
from ttsfilters.languages.uk.accent.source import Record
from ttsfilters.languages.uk.letters import count_vowels
from ttsfilters.linguistics.registry import data_file
from ttsfilters.linguistics.stress.automaton import Automaton

FILE = "stress-lexicon.bin"
GUESSER_FILE = "stress-guesser.bin"


class Lexicon:
    def __init__(self, bundle: Bundle) -> None:
        self._get = Automaton(bundle).get
        self._text, self._starts = bundle.view("entries"), bundle.view("starts")
        self._entry = lru_cache(4096)(self._read_entry)

    def find(self, word: str) -> tuple[WordReading, ...]:
        """The readings of a word in small letters."""
        number = self._get(word)
        return () if number is None else self._entry(number)

    def _read_entry(self, number: int) -> tuple[WordReading, ...]:
        line = bytes(self._text[self._starts[number] : self._starts[number + 1]]).decode()
        return tuple(map(WordReading.parse, line.split("|")))


class _WithDictionary(Lexicon):
    """The installed dictionary overrules silero-stress's words, but none that a user built in."""

    def __init__(self, bundle: Bundle) -> None:
        super().__init__(bundle)
        self._cached = lru_cache(20_000)(self._look_up)

    def find(self, word: str) -> tuple[WordReading, ...]:
        return self._cached(word)

    def _look_up(self, word: str) -> tuple[WordReading, ...]:
        own = super().find(word)
        records = source.records(word)
        if not records or (own and not own[0].is_taught):
            return own
        if "-" in word:
            return hyphenated_readings(word, records, [self.find(p) for p in word.split("-")])
        return readings_of(records, usual_stress(word) or (own[0].stresses[0] if own else 0))


def readings_of(records: Sequence[Record], usual: int = 0) -> tuple[WordReading, ...]:
    """`usual` chooses between a record's variants, and its reading comes first."""
    tags: dict[int, set[Tag]] = {}
    for stresses, tag in records:
        tags.setdefault(usual if usual in stresses else stresses[-1], set()).add(tag)
    if len(tags) == 1:
        return (WordReading((*tags,)),)
    order = sorted(tags, key=lambda stress: (stress != usual, -len(tags[stress]), stress))
    return tuple(WordReading((stress,), (*sorted(tags[stress], key=sorted),)) for stress in order)


def hyphenated_readings(
    word: str, records: Sequence[Record], parts: Sequence[Sequence[WordReading]]
) -> tuple[WordReading, ...]:
    """Only for a word whose `parts`, looked up one by one, would be stressed otherwise."""
    if len({record.stresses for record in records}) > 1:
        return ()
    stresses, differs, after = [], False, count_vowels(word)
    for part, alone in zip(word.split("-"), parts, strict=True):
        size = count_vowels(part)
        after -= size
        marked = [stress - after for stress in records[0].stresses if 0 < stress - after <= size]
        is_sure = len(alone) == 1 and not alone[0].is_taught
        usual = alone[0].stresses[0] if is_sure else int(size == 1)
        if marked:
            stresses.append(after + (usual if usual in marked else marked[-1]))
            differs |= usual not in marked
    return (WordReading(tuple(stresses)),) if differs else ()


@cache
def lexicon() -> Lexicon:
    return _WithDictionary(Bundle(data_file("uk", FILE)))
