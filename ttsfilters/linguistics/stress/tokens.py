"""A line as words and signs, and back again with stress marks and nothing else changed."""

import math
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

from ttsfilters.files.patterns import lazy_pattern
from ttsfilters.formats.sentences import EMPHASIS, SPELLED_PHONES, STRESS
from ttsfilters.quick_dataclass import quick_dataclass

ACUTE = "\u0301"
HYPHEN = "-"
BY_USER = "marked in the text"
_INSIDE = "\u0300-\u036f\u00ad\u200b-\u200d\u2060"  # combining marks and invisible joiners
_LETTER = r"[^\W\d_]"
_MARK_OR_INSIDE = lazy_pattern(f"[+{_INSIDE}]")
_SAME_SIGN = str.maketrans("’ʼ‐‑", "''--")
_CACHED_WORDS = 4096
_CACHED_LENGTH = 40  # characters; longer words seldom recur


@quick_dataclass(slots=True)
class AccentToken:
    """A word, a number or one sign. The parts of a hyphenated word are separate tokens."""

    gap: str  # the space before it
    raw: str  # as written
    plain: str  # with no marks
    key: str  # `plain` in lower case and folded (е for ё)
    native: bool  # a word in the language's own letters
    spelled: str | None = None  # in lower case with + marks, once it is decided
    reason: str = ""  # the rule that decided
    replaced_by: str = ""  # the dictionary rule that put this word in another's place
    guessed: bool = False
    rivals: tuple[str, ...] = ()  # a homograph's other readings, if they are worth a look
    confidence: float = 1.0
    # The log odds of each reading that was weighed, up to a constant. Metre weighs them again.
    scores: Mapping[str, float] | None = None
    stem: str = ""  # of a name, the same in all its forms
    is_users: bool = False  # marked in the text or by a dictionary, so that no metre may move it

    @property
    def space(self) -> str:
        """The gap before it, as one space or none."""
        return " " if self.gap else ""


class Alphabet:
    """A language's letters. `folds` maps a letter to the one that people write in its place."""

    def __init__(
        self, letters: str, vowels: str, folds: Mapping[str, str], names: Mapping[str, str]
    ) -> None:
        self.vowels = frozenset(vowels)
        self.names = names
        self._folds = str.maketrans(dict(folds))
        self._native = re.compile(f"[{letters}]+(?:'[{letters}]+)*").fullmatch
        vowel = f"[{vowels}{vowels.upper()}]"
        self._unmarked_token = _token_pattern(_LETTER)  # for most lines, and quicker to compile
        self._marked_token = _token_pattern(rf"(?:{_LETTER}|\+(?={vowel}))")
        self._acute = lazy_pattern(f"\\+?({vowel}\u0308?){ACUTE}+")
        self._plus = lazy_pattern(f"\\+({vowel}\u0308?)")
        self._read_short = lru_cache(_CACHED_WORDS)(self._read)

    def fold(self, text: str) -> str:
        return text.lower().translate(self._folds)

    def vowel_places(self, word: str) -> list[int]:
        return [place for place, letter in enumerate(word.lower()) if letter in self.vowels]

    def with_plus(self, text: str) -> str:
        return self._acute.sub(r"+\1", text) if ACUTE in text else text

    def with_acute(self, text: str) -> str:
        return self._plus.sub(rf"\1{ACUTE}", text)

    def split(self, text: str) -> list[AccentToken]:
        """The tokens of a line. Only the space at its end is left out."""
        pattern = self._marked_token if STRESS in text else self._unmarked_token
        return [
            AccentToken(gap, *(self._read_short if len(raw) < _CACHED_LENGTH else self._read)(raw))
            for gap, raw in pattern.findall(text.rstrip())
        ]

    def _read(self, raw: str) -> tuple[str, str, str, bool, str | None, str]:
        plain, spelled = raw.translate(_SAME_SIGN), None
        if len(raw) > 1 and not raw.isalnum() and raw[0] != "{":
            raw = self.with_plus(raw)
            plain = re.sub("[\u0300\u0301]", "", raw.translate(_SAME_SIGN))
            plain = unicodedata.normalize("NFC", plain)
            if STRESS in plain:
                spelled = re.sub(f"[{_INSIDE}]", "", plain).lower()
            plain = _MARK_OR_INSIDE.sub("", plain)
        key = self.fold(plain)
        plain = raw if plain == raw else plain  # one string, not three, for the cache to keep
        key = plain if key == plain else key
        return raw, plain, key, bool(self._native(key)), spelled, BY_USER if spelled else ""

    def written(self, token: AccentToken) -> str:
        """The token as it was written, with the marks and the restored letters of `spelled`."""
        raw, spelled = token.raw, token.spelled
        if spelled is None or STRESS in raw:
            return raw
        if raw.islower() and raw.isalpha() and len(raw) == len(spelled) - spelled.count(STRESS):
            return spelled
        before, mark, after = spelled.partition(STRESS)
        if raw.isalpha() and raw.lower() == before + after:  # only its capitals differ
            return raw[: len(before)] + mark + raw[len(before) :]
        vowels = iter(re.findall(f"\\+?[{''.join(self.vowels)}]", spelled))
        pieces = []
        for letter in re.findall(".[\u0300-\u036f]*", raw):
            whole = unicodedata.normalize("NFC", re.sub("[\u0300\u0301]", "", letter))
            if whole[0].lower() in self.vowels:  # и with a breve is not
                vowel = next(vowels, letter[0].lower())
                if letter[1:2] == "\u0308":
                    letter = vowel[:-1] + letter
                else:
                    letter = (vowel.upper() if letter[0].isupper() else vowel) + letter[1:]
            pieces.append(letter)
        return "".join(pieces)

    def join(self, tokens: Iterable[AccentToken]) -> str:
        return "".join([token.gap + self.written(token) for token in tokens])


def _token_pattern(letter: str) -> re.Pattern[str]:
    """Its groups are the gap before a token, and the token."""
    word = rf"{letter}(?:{letter}|[{_INSIDE}]|['’](?={letter}))*+"
    phones = SPELLED_PHONES.pattern.replace("(", "(?:", 1)
    # The emphasis mark counts as space, so that it does not break a phrase.
    gap = rf"\s*+(?:{re.escape(EMPHASIS)}(?={letter}|{phones}))?"
    return lazy_pattern(rf"({gap})({word}|\d+|{phones}|\S)")


def confidence_in(scores: Mapping[str, float]) -> float:
    """The chance of the likeliest reading, given the log odds of each."""
    best = max(scores.values())
    return 1 / sum(math.exp(score - best) for score in scores.values())


def hyphen_before(tokens: Sequence[AccentToken], index: int) -> bool:
    """Whether the token is a later part of a hyphenated word."""
    return index > 1 and _joins(tokens, index - 1)


def hyphen_after(tokens: Sequence[AccentToken], index: int) -> bool:
    return index + 2 < len(tokens) and _joins(tokens, index + 1)


def _joins(tokens: Sequence[AccentToken], index: int) -> bool:
    return (
        tokens[index].key == HYPHEN
        and not (tokens[index].gap or tokens[index + 1].gap)
        and tokens[index - 1].key[-1].isalnum()
        and tokens[index + 1].key[0].isalnum()
    )
