"""Close up words that typesetting has taken apart: letter-spaced ones, and drop caps."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache
from importlib.util import find_spec

from ttsfilters.book.model import Block, Look
from ttsfilters.book.text.words import VOWEL
from ttsfilters.linguistics.registry import language_part

_RUN = re.compile(r"(?<![\w'’-])[А-яЁёІіЇїЄєҐґ](?: [А-яЁёІіЇїЄєҐґ](?![\w'’]|-\w)){2,}")
_HINT = re.compile(r" \w \w\b")  # quicker to rule out
_ONE_LETTER_WORDS = frozenset("авиксоуяжбзійё")
_MAX_WORD_CHARS = 24
_MAX_RUN_LETTERS = 200
_UNKNOWN_COST = 2.5  # against 1 for a word of the dictionary: a name is not two short words
_MIN_UNKNOWN_CHARS = 4


def closed_up(text: str, lang: str) -> str:
    if not _HINT.search(text):
        return text
    return _RUN.sub(lambda run: _words(run[0], lang), text)


def with_spacing_closed(blocks: Sequence[Block], lang: str) -> list[Block]:
    result: list[Block] = []
    for block in blocks:
        text = closed_up(block.text, lang)
        if text != block.text:
            block = replace(block, text=text, look=look_of(block.text, block.look))
        if result and _is_drop_cap(result[-1]) and block.is_body and text[0].islower():
            block = replace(block, text=_with_initial(result.pop().text, text, lang))
        result.append(block)
    return result


def _is_drop_cap(block: Block) -> bool:
    letter = block.text.lstrip('«"„—– ')
    return block.is_body and len(letter) == 1 and letter.isupper()


def _with_initial(initial: str, text: str, lang: str) -> str:
    """«В» and «ечером» are one word; «В» and «городе» are two."""
    letter, rest = initial[-1].lower(), re.split(r"\W", text[:_MAX_WORD_CHARS])[0]
    is_known = _dictionary(lang)
    is_apart = letter in _ONE_LETTER_WORDS and is_known(rest) and not is_known(letter + rest)
    return f"{initial} {text}" if is_apart else initial + text


def look_of(line: str, otherwise: Look = Look.PLAIN) -> Look:
    """Whether all its words are spaced, but for a remark in brackets."""
    rest = _RUN.sub("", line.partition("(")[0])
    return otherwise if any(sign.isalnum() for sign in rest) or line[:1] == "(" else Look.SPACED


def _dictionary(lang: str) -> Callable[[str], bool]:
    """Not cached here, so that the language's own cache can free it."""
    if find_spec(f"ttsfilters.languages.{lang}.morphology") is None:
        return lambda word: False
    is_known: Callable[[str], bool] = language_part(lang, "morphology").analyzer().word_is_known
    return is_known


@lru_cache(10_000)
def _words(run: str, lang: str) -> str:
    """Markup leaves one space between words too, so the dictionary must find them."""
    letters = run.replace(" ", "")
    lower = letters.lower()
    if "абв" in lower or len(letters) > _MAX_RUN_LETTERS or not VOWEL.search(lower):
        return run
    is_known = _dictionary(lang)
    are_words = set(lower) <= _ONE_LETTER_WORDS and len(letters) < _MIN_UNKNOWN_CHARS + 1
    if are_words and not (letters.istitle() and len(letters) > 3 and is_known(lower)):
        return run  # «а я и в…»
    best: list[tuple[float, list[str]]] = [(0.0, [])]
    for stop in range(1, len(letters) + 1):
        ways = []
        for start in range(max(0, stop - _MAX_WORD_CHARS), stop):
            word = letters[start:stop]
            ways.append((best[start][0] + _cost(word, is_known), [*best[start][1], word]))
        best.append(min(ways))
    return " ".join(best[-1][1])


def _cost(word: str, is_known: Callable[[str], bool]) -> float:
    if len(word) == 1:
        return 1.2 if word.lower() in _ONE_LETTER_WORDS else 2 * _UNKNOWN_COST
    if not (word.islower() or word.isupper() or word.istitle()):
        return 100.0
    if is_known(word.lower()):
        return 1.0 if len(word) > 2 else 1.6  # the dictionary has many abbreviations of two
    # The longer an unknown word, the likelier that it hides known ones.
    return _UNKNOWN_COST + max(0, len(word) - 8) / 3 if len(word) >= _MIN_UNKNOWN_CHARS else 8.0
