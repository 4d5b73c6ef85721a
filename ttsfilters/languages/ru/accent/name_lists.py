"""The names whose stress is known: those of `names.txt`, and the dictionaries' in a bundle.

The bundle also has the dictionaries' second stresses of common words, for the list of doubts.
"""

import re
from functools import cache

from ttsfilters.files.bundle import Bundle
from ttsfilters.languages.ru.accent.declension import declension_of
from ttsfilters.languages.ru.accent.letters import ALPHABET, key_of, stress_at
from ttsfilters.languages.ru.accent.lexicon import Entry
from ttsfilters.languages.ru.accent.word_lists import marked_words, word_lists
from ttsfilters.linguistics.registry import data_file
from ttsfilters.linguistics.stress.automaton import Automaton

FILE, LISTS = "stress-names.bin", "names.txt"
_LONGEST_ENDING = 8  # letters
WITH_YO = "^"  # before a name that some of its bearers spell with ё
DISPUTED = "?"  # before a common word that Wiktionary also stresses otherwise
# Russian letters as the Latin ones that they most often stand for. S is any hushing sound.
_LATIN = str.maketrans("абвгдезийклмнопрстуфцжчшщыэюя", "abvgdesijklmnoprstufsSSSSieua", "хьъ'")


@cache
def _bundled() -> Automaton:
    return Automaton(Bundle(data_file("ru", FILE)))


def in_dictionary(key: str, prefix: str = "") -> str | None:
    value = _bundled().get(prefix + key)
    return None if value is None else Entry.unpack(value).spell(key)


def outline(latin: str, syllables: int) -> str:
    """What a name in Latin letters and its Russian spelling have in common."""
    return re.sub(r"(.)\1", r"\1", latin) + str(syllables)


def as_in_english(key: str) -> str | None:
    """The reading of a Western name that CMUdict has: М+еркель, Сарат+ога."""
    places = ALPHABET.vowel_places(key)
    latin = key.replace("дж", "ж").translate(_LATIN)
    syllable = _bundled().get(outline(latin, len(places)))
    return None if syllable is None else stress_at(key, places[syllable])


def listed_name(stem: str) -> str | None:
    """The name of `names.txt` that has this stem."""
    return _listed_stems(stem[:1]).get(stem)


@cache
def _listed_stems(initial: str) -> dict[str, str]:
    """Stems are found for one initial at a time, since a short text needs few of them."""
    names = marked_words(LISTS, "names") | marked_words(LISTS, "end-stressed")
    return {declension_of(key).stem: name for key, name in names.items() if key[:1] == initial}


def is_end_stressed(name: str) -> bool:
    return name in word_lists(LISTS)["end-stressed"]


def by_ending(key: str) -> str | None:
    endings = marked_words(LISTS, "endings")
    for start in range(max(len(key) - _LONGEST_ENDING, 1), len(key) - 1):
        if ending := endings.get(key[start:]):
            return key[:start] + ending
    return None


def unstressed_ending(key: str) -> int:
    """Where an ending that is seldom stressed starts; the word's length if it has none."""
    endings = word_lists(LISTS)["unstressed-endings"]
    return min((len(key) - len(e) for e in endings if key.endswith(key_of(e))), default=len(key))
