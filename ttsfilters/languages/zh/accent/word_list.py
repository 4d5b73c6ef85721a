"""The readings of whole words: from readings.txt, else CC-CEDICT, else pypinyin."""

from functools import cache, lru_cache

from ttsfilters.languages.zh import tables
from ttsfilters.languages.zh.accent import libraries
from ttsfilters.languages.zh.characters import NEUTRAL
from ttsfilters.linguistics.registry import shipped_file
from ttsfilters.linguistics.sorted_lines import SortedLines

FILE = "words.txt.gz"  # sorted lines of a word and its readings, the one with most senses first
LISTS = "readings.txt"
LONGEST_ENTRY = 8  # characters


@cache
def _lines() -> SortedLines:
    return SortedLines(shipped_file("zh", FILE))


def _from_cedict(word: str) -> list[list[str]]:
    found = _lines().get(word) or b""
    return [reading.split(".") for reading in found.decode().split()]


@lru_cache(20_000)
def readings(word: str) -> list[list[str]]:
    """The usual one first; none for a word that is not listed."""
    if own := tables.pairs(LISTS, "words").get(word):
        return [reading.split(".") for reading in own.split("/")]
    if len(word) < 2:
        return []
    found = _from_cedict(word)
    other = libraries.phrase_reading(word)
    if not found:
        return [other] if other else []
    first, *rest = sorted(found, key=lambda reading: reading != other)
    return [first, *(reading for reading in rest if _contrast(first, reading))]


def _contrast(first: list[str], second: list[str]) -> bool:
    """Whether two readings differ in more than a neutral tone, of which context tells nothing."""
    pairs = zip(first, second, strict=True)
    return any(one != other and NEUTRAL not in (one[-1], other[-1]) for one, other in pairs)
