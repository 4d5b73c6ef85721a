"""What the homograph model sees of a sentence. Training reads its text through the same code."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from ttsfilters.files.bundle import find_hashed, hashed
from ttsfilters.languages.ru.accent.lexicon import lexicon
from ttsfilters.linguistics.stress.tokens import AccentToken, hyphen_before

REACH = 10  # tokens on each side
_FADING = 0.4  # how fast a word's weight in the topic falls with its distance
NEARNESS = tuple(1 / (1 + _FADING * distance) for distance in range(REACH))
EDGE = "<edge>"  # of the sentence
FOREIGN = "<foreign>"
_ENDS = frozenset(".!?…")
_SIGNS = {
    **{sign: sign for sign in ",.!?…:;()"},
    **dict.fromkeys("—–―−-", "—"),
    **dict.fromkeys('«»"„“”', '"'),
    "%": "процентов",
}
_BAG_REACH = 7  # words on each side that count whatever their order
_STEM = 5  # letters that stand for a word in all its forms


class ContextWord(NamedTuple):
    text: str
    capital: bool = False


class Window(NamedTuple):
    """The words on each side of a homograph, the nearest first."""

    before: list[ContextWord]
    after: list[ContextWord]


def word_at(tokens: Sequence[AccentToken], index: int) -> ContextWord:
    token = tokens[index]
    if token.native:
        return ContextWord(token.key, token.plain.istitle())
    if token.key.isdecimal():
        following = tokens[index + 1].key if index + 1 < len(tokens) else ""
        return ContextWord(_numeral_like(token.key, following))
    if token.key == "-" and index + 1 < len(tokens) and hyphen_before(tokens, index + 1):
        return ContextWord("-")
    return ContextWord(_SIGNS.get(token.key, FOREIGN))


def _numeral_like(digits: str, following: str) -> str:
    """A word that governs the next one as these digits would."""
    if following == "году" or (following in ("года", "века") and len(digits) == 4):
        return "пятом" if following == "году" else "пятого"
    last = "0" if digits[-2:-1] == "1" else digits[-1]
    return {"1": "один", "2": "два", "3": "три", "4": "четыре"}.get(last, "пять")


def starts_sentence(tokens: Sequence[AccentToken], index: int) -> bool:
    return index == 0 or (tokens[index - 1].key in _ENDS and tokens[index].plain[:1].isupper())


def capital_tells(tokens: Sequence[AccentToken], index: int) -> int:
    """1 for a capital that marks a name, -1 for a small letter, 0 if the case says nothing."""
    plain = tokens[index].plain
    if plain[0].islower():
        return -1
    starts_line = index == 0 or "\n" in tokens[index].gap  # as a line of verse does
    previous = "" if starts_line else tokens[index - 1].key
    return int(plain.istitle() and (previous == "," or previous[-1:].isalnum()))


def window(tokens: Sequence[AccentToken], index: int, whole: bool = True) -> Window:
    """`whole` is false for a fragment, whose ends are not those of a sentence."""
    edge = [ContextWord(EDGE)] if whole else []
    before, after = [], []
    for place in range(index, index - REACH, -1):
        if starts_sentence(tokens, place):
            before += edge
            break
        before.append(word_at(tokens, place - 1))
    for place in range(index + 1, index + REACH + 1):
        if place == len(tokens) or starts_sentence(tokens, place):
            after += edge
            break
        after.append(word_at(tokens, place))
    return Window(before, after)


def collocations(key: str, around: Window) -> list[int]:
    """Hashes of the homograph together with its neighbours, for what grammar cannot tell."""
    left, right = ([word.text for word in side] + ["", ""] for side in around)
    features = [f"<{left[0]}", f">{right[0]}", f"{left[1]}<{left[0]}", f"{right[0]}>{right[1]}"]
    features += [f"{left[0]}|{right[0]}", f"({left[0][:_STEM]}", f"){right[0][:_STEM]}"]
    near = left[:_BAG_REACH] + right[:_BAG_REACH]
    features += dict.fromkeys(
        f"~{word[:_STEM]}" for word in near if len(word) > 3 and word[0] != "<"
    )
    return [hashed(key + feature) for feature in features]


class WordRows:
    """The rows of a word in the model's tables. Row 0 is for words that a table lacks."""

    def __init__(self, frequent: Any, with_vectors: Any) -> None:
        self._tables = frequent, with_vectors
        self.rows = lru_cache(4_000)(self._rows)

    def _rows(self, word: ContextWord) -> tuple[int, int, int, int]:
        """Its own embedding, its news vector, its grammatical class, and its capital."""
        places = (find_hashed(table, word.text) for table in self._tables)
        own, vector = (0 if place is None else place + 1 for place in places)
        entry = lexicon().find(word.text)
        known = entry.word_class if entry else 0
        return own, vector, known or lexicon().class_by_ending(*word), word.capital
