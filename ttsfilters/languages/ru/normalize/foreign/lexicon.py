"""How rare a word is in each language, and the readings that are listed.

A cost is minus the decimal logarithm of a frequency: one more is ten times rarer.
"""

import re
from functools import cache, lru_cache

from ttsfilters.linguistics.registry import data_file
from ttsfilters.linguistics.sorted_lines import SortedLines
from ttsfilters.linguistics.wordlists import read_lists

LANGUAGES = {"en": "English", "fr": "French", "de": "German", "la": "Latin", "it": "Italian"}
# Sorted lines of `key costs [French spelling]`, with one character for each language's cost.
COSTS_FILE = "normalize/foreign/costs.txt.gz"
COST_STEP = 0.25
ZERO_COST = "0"  # the following characters are one step more each
UNLISTED = "-"
TRIGRAM = "#"  # before three letters; the cost is that of the third after the other two
ELISION = re.compile("([cdjlmnst]|(?:jus|lors|puis|quoi)?qu|dell|all)'(?=[aeiouyhàâéèêîôœ])")

_RAREST_LISTED = 6.5
_UNLISTED_COST = 1.0  # on top of what the word's letters cost
_LETTERS_WEIGHT = 0.6  # past the cost of the rarest listed word; trigrams overstate their case
_UNSEEN_TRIGRAM = 3.0
_OWN_READING_COST = 4.5  # the most for a word of words.txt
_ACCENT_IN_ENGLISH = 1.5  # café is a common English word, but not in a Russian text
_ELISION_COSTS = {"en": 6.0, "fr": 1.5, "de": 6.0, "la": 8.0, "it": 2.5}

Costs = dict[str, float]


@cache
def listed(name: str) -> dict[str, str]:
    """A list of words.txt: each word and its reading, which may be empty."""
    path = data_file("ru", "normalize/foreign/words.txt")
    pairs = [entry.partition("=") for entry in read_lists(path).get(name, [])]
    return {written: reading for written, _, reading in pairs}


@cache
def _lines() -> SortedLines:
    return SortedLines(data_file("ru", COSTS_FILE))


def _fields(key: str) -> list[str]:
    found = _lines().get(key) or b""
    return found.decode().split()


def _stored_costs(key: str) -> Costs:
    fields = _fields(key)
    marks = zip(LANGUAGES, fields[0], strict=True) if fields else ()
    return {
        lang: (ord(mark) - ord(ZERO_COST)) * COST_STEP for lang, mark in marks if mark != UNLISTED
    }


def french_spelling(word: str) -> str:
    """With the accents that were left out (armee), and without a verb's silent -nt (parlent)."""
    fields = _fields(word)
    return fields[1] if len(fields) > 1 else word


def trigrams(word: str) -> list[str]:
    padded = f"^^{word}$"
    return [padded[start : start + 3] for start in range(len(word) + 1)]


@lru_cache(4096)
def word_costs(word: str) -> Costs:
    """For a word in small letters, which may have hyphens and apostrophes."""
    if "-" in word:
        parts = [word_costs(part) for part in word.split("-")]
        costs = {lang: sum(part[lang] for part in parts) for lang in LANGUAGES}
    elif elided := ELISION.match(word):
        rest = word_costs(word[elided.end() :])
        costs = {lang: rest[lang] + _ELISION_COSTS[lang] for lang in LANGUAGES}
    else:
        costs = _costs_by_letters(word) | _stored_costs(word)
    if not word.isascii():
        costs["en"] += _ACCENT_IN_ENGLISH
    for lang in LANGUAGES:
        if word in listed(lang):
            costs[lang] = min(costs[lang], _OWN_READING_COST)
    return costs


def _costs_by_letters(word: str) -> Costs:
    steps = [_stored_costs(TRIGRAM + trigram) for trigram in trigrams(word)]
    costs = {}
    for lang in LANGUAGES:
        letters = sum(step.get(lang, _UNSEEN_TRIGRAM) for step in steps)
        excess = max(letters - _RAREST_LISTED, 0)
        costs[lang] = _RAREST_LISTED + _UNLISTED_COST + _LETTERS_WEIGHT * excess
    return costs
