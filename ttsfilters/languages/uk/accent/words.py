"""The stress of a word taken alone."""

import math
import re
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from ttsfilters.files.bundle import Bundle
from ttsfilters.languages.uk.accent.lexicon import GUESSER_FILE, lexicon
from ttsfilters.languages.uk.accent.lists import listed
from ttsfilters.languages.uk.accent.readings import WordReading
from ttsfilters.languages.uk.letters import VOWELS, vowel_places
from ttsfilters.linguistics.registry import data_file
from ttsfilters.linguistics.stress.guesser import Guesser

LEXICON, ONE_VOWEL = "lexicon", "one vowel"
_MIN_ROOT = 4  # letters of a known word after a listed first part
_MIN_TAIL = 7  # after any other
_LINKING_VOWELS = "оеиі"  # that end the first part of a compound
_MAX_WORD = 60  # letters; of a longer word, only the end is looked at


class Stress(NamedTuple):
    spelled: str
    reason: str
    guessed: bool = False


@cache
def _guesser() -> Guesser:
    return Guesser(Bundle(data_file("uk", GUESSER_FILE)), frozenset(VOWELS))


def most_regular(word: str, readings: Sequence[str]) -> str:
    """The marked spelling that is most like those of other words."""
    scores = _guesser().scores(word)
    return max(readings, key=lambda spelled: scores.get(spelled, -math.inf))


def _spellings(word: str) -> tuple[str, ...]:
    """The lexicon has the spelling of before 2019; people type г for ґ, and drop apostrophes."""
    return (
        word,
        word.replace("проє", "прое"),
        word.replace("ґ", "г"),
        word.replace("грунт", "ґрунт"),
        re.sub("^и", "і", word),
        re.sub("(?<=[бпвмфрдз])(?=[яюєї])", "'", word, count=1),
    )


@lru_cache(20_000)
def stress_of(word: str) -> Stress:
    vowels = len(vowel_places(word))
    if vowels < 2:
        return Stress(WordReading((1,)).spell(word) if vowels else word, ONE_VOWEL)
    if spelled := listed("always").get(word):
        return Stress(spelled, "listed")
    found = [readings[0] for readings in map(lexicon().find, _spellings(word)) if readings]
    if sure := next((reading for reading in found if not reading.is_taught), None):
        return Stress(sure.spell(word), LEXICON)
    if spelled := listed("frequent").get(word):
        return Stress(spelled, "listed")
    if found:
        return Stress(found[0].spell(word), "guessed", guessed=True)
    for cut in range(max(2, len(word) - _MAX_WORD), len(word) - _MIN_ROOT + 1):
        start, tail = word[:cut], word[cut:].removeprefix("'")
        is_compound = start in listed("first parts") or (
            start[-1] in _LINKING_VOWELS and len(tail) >= _MIN_TAIL
        )
        if is_compound and (readings := lexicon().find(tail)):
            return Stress(readings[0].spell(word), f"by its last part, {tail}", guessed=True)
    start, end = word[:-_MAX_WORD], word[-_MAX_WORD:]
    if not vowel_places(end):
        return Stress(WordReading((1,)).spell(word), "guessed", guessed=True)
    return Stress(start + _guesser().guess(end)[0], "guessed", guessed=True)
