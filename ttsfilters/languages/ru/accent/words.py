"""The stress of one word with no context: by the lexicon, by its parts, or by a guess."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from ttsfilters.languages import data_file
from ttsfilters.languages.ru.accent.letters import ALPHABET, key_of, stress_at
from ttsfilters.languages.ru.accent.lexicon import Kind, lexicon
from ttsfilters.languages.ru.accent.word_lists import word_lists
from ttsfilters.languages.stress.bundle import Bundle
from ttsfilters.languages.stress.guesser import Guesser

GUESSER_FILE = "stress-guesser.bin"
LEXICON, ONE_VOWEL, WRITTEN_YO = "lexicon", "one vowel", "written ё"
_LONGEST = 60  # letters; only so much of a word's end is looked at
_SHORTEST_REST = 5  # after a prefix; shorter words turn up inside others by chance
_SHORTEST_ROOT = 6
_ELIDED = re.compile("(?:д|о|л|дель|сент)'")  # д'Арк, О'Генри


class Stress(NamedTuple):
    spelled: str
    reason: str
    guessed: bool = False


@cache
def _guesser() -> Guesser:
    return Guesser(Bundle(data_file("ru", GUESSER_FILE)), ALPHABET.vowels)


@cache
def _marked_parts(heading: str) -> dict[str, str]:
    return {key_of(part): part for part in word_lists("word-parts.txt")[heading]}


def stress_of(word: str, name: bool = False) -> Stress:
    """For a word in lower case. `name` tells that it was written with a capital."""
    if len(word) <= _LONGEST:
        return _stress_of(word, name)
    end = _stress_of(word[-_LONGEST:], name)
    if "+" not in end.spelled and (places := ALPHABET.vowel_places(word)):
        return Stress(stress_at(word, places[-1]), "guess", True)
    return end._replace(spelled=word[:-_LONGEST] + end.spelled)


@lru_cache(30_000)
def _stress_of(word: str, name: bool) -> Stress:
    key = word.replace("ё", "е")
    entry = lexicon().find(key)
    if entry and entry.stress:
        spelled = entry.spell(key)
        if key == word or all(
            a == b or b != "ё" for a, b in zip(spelled.replace("+", ""), word, strict=True)
        ):
            if entry.guessed:
                return Stress(spelled, "guess stored in the lexicon", key == word)
            return Stress(spelled, LEXICON)
    places = ALPHABET.vowel_places(word)
    if len(places) < 2:
        return Stress(stress_at(word, places[0]) if places else word, ONE_VOWEL)
    if "'" in word:
        return _with_apostrophe(word, name)
    if "ё" in word and not word.startswith(("трёх", "четырёх")):
        return Stress(word.replace("ё", "+ё"), WRITTEN_YO)
    found = next(_by_parts(key, name), None)
    if found and found.spelled.count("ё") >= word.count("ё"):
        return found
    if "ё" in word:
        return Stress(word.replace("ё", "+ё"), WRITTEN_YO)
    return Stress(_guesser().guess(word)[0], "guess", True)


def _with_apostrophe(word: str, name: bool) -> Stress:
    """A foreign particle is unstressed; any other apostrophe stands for ъ."""
    if (elided := _ELIDED.match(word)) and ALPHABET.vowel_places(word[elided.end() :]):
        found = _stress_of(word[elided.end() :], True)
        return found._replace(spelled=elided[0] + found.spelled)
    found = _stress_of(word.replace("'", "ъ"), name)
    letters = iter(word)
    spelled = (c if c == "+" or next(letters) != "'" else "'" for c in found.spelled)
    return found._replace(spelled="".join(spelled))


def _known(key: str) -> str | None:
    """The reading of a common word that a dictionary has."""
    entry = lexicon().find(key)
    if not entry or not entry.stress or entry.guessed:
        return None
    return None if lexicon().kinds[entry.word_class] & Kind.PROPER else entry.spell(key)


def _by_parts(key: str, name: bool) -> Iterator[Stress]:
    """Readings of an unknown word as prefixes or a first root, plus a known word."""
    for head, rest in _after_prefixes(key, 3):
        # A name seldom has a prefix, though it may begin like one.
        if name and len(head) < 4:
            continue
        known = _marked_parts("roots").get(rest) or (len(rest) >= _SHORTEST_REST and _known(rest))
        if known:
            yield Stress(head + known, f"prefix {key_of(head)}- and {rest}", True)
        elif "+" in head and len(ALPHABET.vowel_places(rest)) > 0:
            yield Stress(head + _stress_of(rest, False).spelled, f"prefix {key_of(head)}-", True)
    for cut in range(4, len(key) - _SHORTEST_ROOT - name + 1):
        if key[cut - 1] in "ое" and (known := _known(key[cut:])):
            yield Stress(key[:cut] + known, f"compound with {key[cut:]}", True)


def _after_prefixes(key: str, depth: int) -> list[tuple[str, str]]:
    """The ways to cut up to `depth` prefixes off a word, the longest remainder first."""
    prefixes = _marked_parts("prefixes")
    cuts = []
    for size in range(2, min(len(key) - 2, 14)):
        if head := prefixes.get(key[:size]):
            cuts.append((head, key[size:]))
            if depth > 1:
                cuts += [
                    (head + more, rest) for more, rest in _after_prefixes(key[size:], depth - 1)
                ]
    # A word that follows a marked prefix is guessed, so those cuts are the last resort.
    return sorted(cuts, key=lambda cut: (not _known(cut[1]), -len(cut[1])))
