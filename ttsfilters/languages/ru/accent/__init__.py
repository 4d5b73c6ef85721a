"""Russian stress and ё."""

import mmap
import re
from functools import cache, lru_cache

from ttsfilters.languages import data_file

VOWELS = "аеёиоуыэюя"
CLITICS = frozenset(
    "а без безо бы во да для до же за и из из-за из-под изо ко ли на над надо не ни но о об обо от "
    "ото по под подо при про со у".split()
) - {"надо", "да"}
WORD = re.compile(r"\{[^\s{}]+\}|[+а-яё\u0301]+(?:[-'][+а-яё\u0301]+)*", re.IGNORECASE)


@cache
def _lexicon() -> mmap.mmap:
    with data_file("ru", "stress-draft.txt").open("rb") as file:
        return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)


def _find(word: str) -> str | None:
    text, key = _lexicon(), word.encode()
    low, high = 0, len(text)
    while low < high:
        start = text.rfind(b"\n", 0, (low + high) // 2) + 1
        end = text.find(b"\n", start)
        found, value = text[start:end].split(b"\t")
        if found == key:
            return value.decode()
        low, high = (end + 1, high) if found < key else (low, start)
    return None


@lru_cache(maxsize=50_000)
def _stressed(word: str) -> str:
    vowels = [i for i, letter in enumerate(word) if letter in VOWELS]
    if not vowels or word in CLITICS:
        return word
    if "ё" in word:
        return "+ё".join(word.rsplit("ё", 1))
    if found := _find(word):
        return found
    if "-" in word:
        return "-".join(p if p in ("то", "ка") else _stressed(p) for p in word.split("-"))
    for cut in range(1, len(word) - 3):
        if found := _find(word[cut:]):
            return word[:cut] + found
    place = vowels[max(len(vowels) - 2, 0)]
    return f"{word[:place]}+{word[place:]}"


def _mark(match: re.Match[str]) -> str:
    word = re.sub("(.)\u0301", r"+\1", match[0])
    if "+" in word or word[0] == "{":
        return word
    cases = iter(word)
    return "".join(
        c.upper() if c != "+" and next(cases).isupper() else c for c in _stressed(word.lower())
    )


def accent_text(text: str) -> str:
    return WORD.sub(_mark, text)
