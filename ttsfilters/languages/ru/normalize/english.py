"""Words in Latin letters, respelled in Russian letters by their English pronunciation."""

import re
from functools import cache, lru_cache

from ttsfilters.files.patterns import lazy_pattern
from ttsfilters.languages.ru.normalize.letters import VOWELS, spell
from ttsfilters.languages.ru.normalize.spelling_rules import respell
from ttsfilters.languages.ru.normalize.tables import mapping, word_class
from ttsfilters.linguistics.registry import data_file
from ttsfilters.linguistics.sorted_lines import SortedLines

WORD_LIST = "normalize/english.txt.gz"
WORD_LIST_ENCODING = "cp1251"  # one byte a letter
_MAX_WORD_CHARS = 30
_PARTS = lazy_pattern(
    rf"[A-Z]{{1,{_MAX_WORD_CHARS}}}(?![a-z])|[A-Za-z][a-z']{{0,{_MAX_WORD_CHARS}}}"
)
_LATE_STRESS = lazy_pattern("(?:[aoi]|tion|sion|ic|ics|[oe]v|in)$")
_MIN_PART = 4  # letters in each half of a compound such as «snowboard»


@cache
def _word_list() -> SortedLines:
    """Lines of `word respelling`."""
    return SortedLines(data_file("ru", WORD_LIST))


def _listed(word: str) -> str | None:
    found = _word_list().get(word)
    return None if found is None else found.decode(WORD_LIST_ENCODING)


def is_english(word: str) -> bool:
    """Whether the list has this word in small letters."""
    return _listed(word) is not None


def by_rules(word: str) -> str:
    """Guess from the spelling of a word in small letters."""
    letters = respell(word, "english-rules.tsv").removeprefix("ь")
    syllables = [m.start() for m in re.finditer(f"оу|ау|[{VOWELS}]", letters)]
    if not syllables:
        return letters
    if word.endswith(("tion", "sion")):
        stressed = syllables[-1]
    else:
        stressed = syllables[max(0, len(syllables) - (2 if _LATE_STRESS.search(word) else 3))]
    return f"{letters[:stressed]}+{letters[stressed:]}"


@lru_cache(1024)
def read_latin(word: str) -> str:
    own = mapping("replacements.tsv")
    if reading := own.get(word) or own.get(word.lower()):
        return reading
    parts = _PARTS.findall(word)
    if len(parts) > 1 and (len(word) < 5 or not (reading := _listed(word.lower()))):
        return " ".join(map(read_latin, parts))  # PlayStation, eBay
    return reading or _read_part(word)


def _read_part(word: str) -> str:
    lower = word.lower()
    letters = lower.replace("'", "")
    if len(letters) == 1 or not re.search("[aeiouy]", lower):
        return spell(letters)
    listed = _listed(lower)
    if word.isupper():
        is_short = len(word) <= 3 and lower not in word_class("english")
        unsayable = re.search("^[^aeiouy]{3}|[^aeiouy]{3}$|^[aeiou][^aeiouy]{2}.?$", lower)
        if is_short or (not listed and len(word) <= 5 and unsayable):
            return spell(letters)
    return listed or _compound(letters) or by_rules(letters) or spell(letters)


def _compound(word: str) -> str | None:
    for cut in range(len(word) - _MIN_PART, _MIN_PART - 1, -1):
        if (first := _listed(word[:cut])) and (second := _listed(word[cut:])):
            return first + second.replace("+", "")
    return None
