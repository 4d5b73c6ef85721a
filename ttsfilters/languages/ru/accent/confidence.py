"""How often each stress is right, for the list of doubts. `tests/bench/doubts.py` checks it.

For each kind of doubtful word, the log odds of an error are a weighted sum of a few signs.
`ttsfilters.training.stress.calibrate` fits the weights.
"""

import math
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from ttsfilters.files.bundle import find_hashed
from ttsfilters.files.data_files import data_lines
from ttsfilters.formats.fields import parse_number
from ttsfilters.languages.ru.accent import name_lists
from ttsfilters.languages.ru.accent.context import capital_tells
from ttsfilters.languages.ru.accent.declension import declension_of, is_surname
from ttsfilters.languages.ru.accent.homographs import bundle
from ttsfilters.languages.ru.accent.letters import ALPHABET, key_of
from ttsfilters.languages.ru.accent.lexicon import WordKind
from ttsfilters.languages.ru.accent.signs import kind_of
from ttsfilters.languages.ru.accent.words import (
    GUESS_SOFTENING,
    LEXICON,
    guessers_agree,
    weighed_guesses,
)
from ttsfilters.linguistics.registry import data_file
from ttsfilters.linguistics.stress.tokens import AccentToken, confidence_in

FILE = "stress-doubts.txt"
_IN_LEXICON = 0.9995  # the confidence in a common word that raises no doubt
_HOMOGRAPH = 0.998  # the most that a homograph's odds, or a listed name, can be trusted
_UNSCORED_GUESS = 0.85  # the confidence in a guess that the guessers cannot weigh
_CLOSE = 1.0  # log odds within which the guessers' second choice disputes a word
_LISTED_GUESS = 1.5  # log odds for a guess that silero-stress lists
_MOST_ODDS = 9.0  # log odds beyond which a lead says no more
_LONGEST = 30  # letters


class Suspicion(NamedTuple):
    kind: str
    signs: Mapping[str, float]
    scores: Mapping[str, float]  # the log odds of the word's readings


def assess(tokens: Sequence[AccentToken]) -> None:
    """Give doubtful words their `rivals` and `confidence`, which marking does without."""
    for index, token in enumerate(tokens):
        if token.is_users or not token.spelled:
            continue
        if found := suspicion(tokens, index):
            weights = _weights()
            odds = sum(weights.get((found.kind, name), 0) * v for name, v in found.signs.items())
            token.confidence, token.scores = 1 / (1 + math.exp(odds)), found.scores
            token.rivals = tuple(reading for reading in found.scores if reading != token.spelled)
            if found.kind == "capital":
                token.stem = declension_of(token.key).stem
        elif token.guessed or token.scores:
            token.confidence = min(
                token.confidence, _UNSCORED_GUESS if token.guessed else _HOMOGRAPH
            )
        elif _is_from_lexicon(token):
            token.confidence = _IN_LEXICON


def suspicion(tokens: Sequence[AccentToken], index: int) -> Suspicion | None:
    """Why a word that is no homograph may be wrong."""
    token = tokens[index]
    if token.guessed or token.stem:
        return _as_guess_or_name(token)
    if token.scores or not _is_from_lexicon(token):
        return None
    if capital_tells(tokens, index) > 0:
        return _as_capital(token)
    return _as_disputed(token.spelled or "")


def _is_from_lexicon(token: AccentToken) -> bool:
    return token.reason == LEXICON and len(ALPHABET.vowel_places(token.key)) > 1


def _as_guess_or_name(token: AccentToken) -> Suspicion | None:
    spelled, is_name = token.spelled or "", token.plain != token.key
    scores = token.scores or _guesses(spelled, is_name, is_listed="listed" in token.reason)
    if not scores or len(scores) < 2:
        return None
    # A confidence under 1 is the metre's.
    sure = confidence_in(scores) if token.confidence == 1 else token.confidence
    signs = {
        "always": 1.0,
        "lead": min(math.log(sure / (1 - sure)), _MOST_ODDS) if sure < 1 else _MOST_ODDS,
        "guessers-agree": guessers_agree(spelled, is_name),
        "last-letter": spelled[-2] == "+",
    }
    if not token.guessed:
        return Suspicion("name", signs, scores)
    signs["no-surname"] = is_name and not is_surname(declension_of(token.key))
    return Suspicion("guess", signs, scores)


def _as_capital(token: AccentToken) -> Suspicion | None:
    """A common word with a capital inside a sentence may be a name with a stress of its own."""
    spelled = token.spelled or ""
    scores = _guesses(spelled, is_name=True)
    if not scores or name_lists.in_dictionary(token.key) == spelled:
        return None
    signs = {
        "always": 1.0,
        "guessers-agree": guessers_agree(spelled, name=True),
        "adjective": bool(kind_of(token) & WordKind.MODIFIER),
        "rare": _is_rare(token.key),
    }
    return Suspicion("capital", signs, scores)


@lru_cache(4_000)
def _as_disputed(spelled: str) -> Suspicion | None:
    """A common word that Wiktionary also stresses otherwise, or a rare one that the guessers do."""
    key = key_of(spelled)
    listed = name_lists.in_dictionary(key, name_lists.DISPUTED)
    if not listed and not _is_rare(key):
        return None
    scores = dict(_guesses(spelled, is_name=False) or {})
    own = scores.pop(spelled, None)
    if own is None or not scores:
        return None
    rival = listed or max(scores, key=scores.__getitem__)
    lead = min(own - scores.get(rival, -math.inf), _MOST_ODDS)
    if not listed and lead >= _CLOSE:
        return None
    signs = {"always": 1.0, "lead": lead, "has-yo": "ё" in spelled}
    return Suspicion("disputed" if listed else "rare", signs, {spelled: lead, rival: 0.0})


def _is_rare(key: str) -> bool:
    """The rare words are those that only a model has stressed for the lexicon."""
    return find_hashed(bundle().view("with_vectors"), key) is None


@cache
def _weights() -> dict[tuple[str, str], float]:
    weights = {}
    for text, origin in data_lines(data_file("ru", FILE)):
        kind, _, rest = text.partition(" ")
        sign, _, number = rest.partition(" ")
        weights[kind, sign] = parse_number(number, "a weight", -_MOST_ODDS, _MOST_ODDS, origin)
    return weights


@lru_cache(4_000)
def _guesses(spelled: str, is_name: bool, is_listed: bool = False) -> Mapping[str, float] | None:
    key = key_of(spelled)
    if len(key) > _LONGEST or "'" in key or spelled.count("+") != 1:
        return None
    scores = weighed_guesses(key, is_name)[0]
    if is_listed:
        scores[spelled] = max(scores.values()) + _LISTED_GUESS / GUESS_SOFTENING
    return {reading: GUESS_SOFTENING * score for reading, score in scores.items()}
