"""How common each reading of a homograph is, judged by the other forms of its word.

Those are seldom homographs too: роб+отою is met far more often than р+оботів, and вод+ою than
в+одами.
"""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from itertools import takewhile
from typing import Any

from ttsfilters.files.bundle import Bundle, find_hashed
from ttsfilters.languages.uk.accent.lexicon import lexicon
from ttsfilters.languages.uk.accent.readings import NAME, Tag, WordReading
from ttsfilters.languages.uk.letters import count_vowels
from ttsfilters.languages.uk.morphology import analyzer
from ttsfilters.linguistics.registry import shipped_file

FILE = "word-frequencies.bin"
STEPS = 20  # to a tenfold rise, in the file's bytes
_RARE = 60.0  # occurrences in a billion words: about half of the least that the file has
_OTHER_NUMBER = 0.1  # what a singular form tells of a plural one, and the other way round
_COMPARED = frozenset(
    ("NOUN", "VERB", "ADJF", "plur", "nomn", "gent", "datv", "accs", "ablt", "loct")
)
_INFLECTED = frozenset(("NOUN", "VERB", "ADJF", "NUMR", "NPRO"))
_NAMES = frozenset(("Name", "Surn", "Patr"))


@cache
def _bundle() -> Bundle:
    return Bundle(shipped_file("uk", FILE))


def frequency(word: str) -> float:
    """Occurrences in a billion words; 0 for a rare word."""
    place = find_hashed(_bundle().view("hashes"), word)
    return 0.0 if place is None else 10 ** (_bundle().view("levels")[place] / STEPS)


@lru_cache(4096)
def commonness(word: str) -> Mapping[tuple[WordReading, Tag], float]:
    """For each tag of each reading, the logarithm of a frequency, less that of the commonest.

    Names and readings with no grammar are left out.
    """
    parses = analyzer().parse(word)
    fitting = {
        (reading, tag): [parse for parse in parses if _fits(tag, parse)]
        for reading in lexicon().find(word)
        for tag in reading.tags
        if tag and NAME not in tag
    }
    logs = {}
    for (reading, tag), own in fitting.items():
        rivals = [parse for key, found in fitting.items() if key[0] != reading for parse in found]
        if tag.isdisjoint(_INFLECTED):
            count = frequency(word)
        else:
            count = max((_count(word, reading, parse, rivals) for parse in own), default=0)
        logs[reading, tag] = math.log(max(count, _RARE))
    most = max(logs.values(), default=0)
    return {key: value - most for key, value in logs.items()}


def _count(word: str, reading: WordReading, parse: Any, rivals: Sequence[Any]) -> float:
    """The frequency of the commonest form that can only be of this reading's word."""
    forms = _frequent_forms(parse)
    shared = {form for rival in rivals for form in _frequent_forms(rival)}
    if parse in rivals:
        own = [form for form in forms if _stressed_alike(form, word, reading)]
    elif any(_frequent_forms(rival) == forms for rival in rivals):
        own = list(forms)  # two forms of one word: рук+и and р+уки
    else:
        own = [form for form in forms if form not in shared]
    is_noun, is_plural = "NOUN" in parse.tag.grammemes, "plur" in parse.tag.grammemes
    counts = (
        frequency(form) * (_OTHER_NUMBER if is_noun and is_plural not in forms[form] else 1)
        for form in own
    )
    return max(counts, default=0)


def _fits(tag: Tag, parse: Any) -> bool:
    grammemes = parse.tag.grammemes
    if not _NAMES.isdisjoint(grammemes):
        return False
    if "NPRO" in grammemes or "NUMR" in grammemes:
        return "VERB" not in tag
    number_differs = "sing" in tag and "plur" in grammemes
    genders = (tag | grammemes) & {"masc", "femn", "neut"}
    return grammemes >= tag & _COMPARED and not number_differs and len(genders) < 2


@lru_cache(256)
def _frequent_forms(parse: Any) -> dict[str, set[bool]]:
    """The forms of its word that are no homographs, each with whether it can be plural or not."""
    forms = defaultdict(set)
    for form in parse.lexeme:
        if form.word != parse.word and frequency(form.word) and len(_stresses(form.word)) == 1:
            forms[form.word].add("plur" in form.tag.grammemes)
    return dict(forms)


def _stresses(word: str) -> set[int]:
    """Counted from the start, from 1. Names are left out."""
    vowels = count_vowels(word)
    if vowels == 1:
        return {1}
    return {
        vowels - reading.stresses[0] + 1
        for reading in lexicon().find(word)
        if not reading.tags or any(NAME not in tag for tag in reading.tags)
    }


def _stressed_alike(form: str, word: str, reading: WordReading) -> bool:
    """On the same vowel of their shared start, or both after it."""
    shared = takewhile(lambda pair: pair[0] == pair[1], zip(form, word, strict=False))
    after_shared = count_vowels("".join(letter for letter, _ in shared)) + 1
    own = count_vowels(word) - reading.stresses[0] + 1
    return count_vowels(form) > 1 and min(*_stresses(form), after_shared) == min(own, after_shared)
