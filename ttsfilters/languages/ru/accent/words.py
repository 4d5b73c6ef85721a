"""The stress of one word with no context: by the lexicon, by its parts, or by a guess."""

from collections.abc import Iterator
from functools import cache, lru_cache
from typing import TYPE_CHECKING, NamedTuple

from ttsfilters.files.bundle import Bundle
from ttsfilters.files.patterns import lazy_pattern
from ttsfilters.languages.ru.accent.drawl import DRAWN_OUT, drawn_out
from ttsfilters.languages.ru.accent.letters import ALPHABET, key_of, stress_at
from ttsfilters.languages.ru.accent.lexicon import WordKind, lexicon
from ttsfilters.languages.ru.accent.word_lists import word_lists
from ttsfilters.linguistics.registry import data_file

if TYPE_CHECKING:
    from ttsfilters.linguistics.stress.guesser import Guesser
    from ttsfilters.linguistics.stress.ngram_network import NgramNetwork

GUESSER_FILE = "stress-guesser.bin"
LEXICON, NO_VOWEL, ONE_VOWEL, WRITTEN_YO = "lexicon", "no vowel", "one vowel", "written ё"
GUESS_SOFTENING = 0.4  # of the guessers' log odds, for them to be right as often as they say
_LONGEST = 60  # letters; only so much of a word's end is looked at
_SHORTEST_REST = 5  # after a prefix; shorter words turn up inside others by chance
_SHORTEST_FIRST_ROOT, _SHORTEST_LAST_ROOT = 4, 6  # letters, in a compound
_PREFIX_SIZES = range(2, 14)  # letters
_LONGEST_SHORT_PREFIX = 3
_MOST_PREFIXES = 3
_NETWORK_WEIGHT, _NETWORK_RANGE = 0.4, 18.0  # it is far too sure of itself
# Log odds for a reading that the word's parts suggest: enough to lose only to a very sure guess.
_LONG_PREFIX, _SHORT_PREFIX, _COMPOUND, _OTHER_CASE = 12.0, 4.0, 3.0, 6.0
_OLD_ENDING = 20.0  # в+ажностию
_CASE_ENDING = lazy_pattern("(.{3,}[^аеиоуыэюя])(?:[аяуюеыи]|[ое][мй]|ым)")
_NUMERAL_ROOTS = {"трех": "тр+ёх", "четырех": "четыр+ёх"}
# A foreign name keeps its stress in every case (Кейном); Slavic ones like Полищук do not.
_UNSTRESSED_ENDING = lazy_pattern(
    "(?<![уюая]к|ун|ач|ец|ин|ар|[ое]в|[сц]к|.[аеиоуыэюяцй])(?:[ауы]|о[мй])$"
)
_ELIDED = lazy_pattern("(?:д|о|л|дель|сент)'")  # д'Арк, О'Генри

_Suggestion = tuple[str, float, str]  # a reading, its log odds and its reason


class Stress(NamedTuple):
    spelled: str
    reason: str
    guessed: bool = False


@cache
def _guessers() -> tuple["Guesser", "NgramNetwork"]:
    from ttsfilters.linguistics.stress.guesser import Guesser
    from ttsfilters.linguistics.stress.ngram_network import NgramNetwork

    bundle = Bundle(data_file("ru", GUESSER_FILE))
    return Guesser(bundle, ALPHABET.vowels), NgramNetwork(bundle, ALPHABET.vowels)


def stress_of(word: str, name: bool = False) -> Stress:
    """For a word in lower case. `name` tells that it was written with a capital."""
    if len(word) <= _LONGEST:
        return _stress_of(word, name)
    end = _stress_of(word[-_LONGEST:], name)
    if "+" not in end.spelled and (places := ALPHABET.vowel_places(word)):
        return Stress(stress_at(word, places[-1]), "guess", guessed=True)
    return end._replace(spelled=word[:-_LONGEST] + end.spelled)


@lru_cache(4_000)
def _stress_of(word: str, name: bool) -> Stress:
    key = word.replace("ё", "е")
    entry = lexicon().find(key)
    if entry and entry.stress:
        spelled = entry.spell(key)
        if key == word or all(
            a == b or b != "ё" for a, b in zip(spelled.replace("+", ""), word, strict=True)
        ):
            if entry.guessed:
                return Stress(spelled, "guess, listed by silero-stress", guessed=key == word)
            return Stress(spelled, LEXICON)
    places = ALPHABET.vowel_places(word)
    if len(places) < 2:
        return Stress(stress_at(word, places[0]), ONE_VOWEL) if places else Stress(word, NO_VOWEL)
    if reading := drawn_out(word):
        return Stress(reading, DRAWN_OUT)
    if "'" in word:
        return _with_apostrophe(word, name)
    for root, marked in _NUMERAL_ROOTS.items():
        if key.startswith(root) and len(ALPHABET.vowel_places(key[len(root) :])) > 1:
            rest = _stress_of(word[len(root) :], name=False).spelled
            is_guessed = known(key[len(root) :]) is None
            return Stress(marked + rest, f"prefix {root}-", is_guessed)
    if "ё" in word:
        return Stress(word.replace("ё", "+ё"), WRITTEN_YO)
    return guess(word, name)


def guess(key: str, name: bool) -> Stress:
    """The likeliest reading of an unknown word."""
    scores, reasons = weighed_guesses(key, name)
    best = max(scores, key=scores.__getitem__)
    return Stress(best, reasons.get(best, "guess"), guessed=True)


def weighed_guesses(key: str, name: bool) -> tuple[dict[str, float], dict[str, str]]:
    """The log odds of each reading, by the two guessers, and what the word's parts say for some.

    Metre asks for these too, for a word whose token has no `scores`.
    """
    by_letters, network = _guessers()
    scores = by_letters.scores(key, name)
    opinion = network.scores(key, scores)
    floor = max(opinion.values()) - _NETWORK_RANGE
    ending = name and _UNSTRESSED_ENDING.search(key)
    for reading, score in opinion.items():
        scores[reading] += _NETWORK_WEIGHT * max(score, floor)
        if ending and reading.index("+") >= ending.start():
            scores[reading] -= _OTHER_CASE
    reasons: dict[str, str] = {}
    for reading, weight, reason in _by_parts(key, name):
        if reading in scores and reading not in reasons:
            scores[reading] += weight
            reasons[reading] = reason
    return scores, reasons


@lru_cache(4_000)
def guessers_agree(spelled: str, name: bool) -> bool:
    """Whether each of the two guessers, alone, would give this reading."""
    by_letters, network = _guessers()
    key = key_of(spelled)
    scores = by_letters.scores(key, name)
    opinions = (scores, network.scores(key, scores))
    return all(max(opinion, key=opinion.__getitem__) == spelled for opinion in opinions)


def _with_apostrophe(word: str, name: bool) -> Stress:
    """A foreign particle is unstressed; any other apostrophe stands for ъ."""
    if (elided := _ELIDED.match(word)) and ALPHABET.vowel_places(word[elided.end() :]):
        found = _stress_of(word[elided.end() :], name=True)
        return found._replace(spelled=elided[0] + found.spelled)
    found = _stress_of(word.replace("'", "ъ"), name)
    letters = iter(word)
    spelled = (c if c == "+" or next(letters) != "'" else "'" for c in found.spelled)
    return found._replace(spelled="".join(spelled))


def known(key: str) -> str | None:
    """The reading of a common word that a dictionary has."""
    entry = lexicon().find(key)
    if not entry or not entry.stress or entry.guessed:
        return None
    return None if lexicon().kinds[entry.word_class] & WordKind.PROPER else entry.spell(key)


def _by_parts(key: str, name: bool) -> Iterator[_Suggestion]:
    """Readings of an unknown word that rest on a known one."""
    if key.endswith("ию") and not name and (found := known(key[:-2] + "ью")):
        yield found[:-2] + "ию", _OLD_ENDING, f"an old form of {key[:-2]}ью"
    for rule in (_with_prefix, _as_compound, _as_form_of_name):
        if suggestion := rule(key, name):
            yield suggestion


def _with_prefix(key: str, name: bool) -> _Suggestion | None:
    for size in sorted(_prefix_sizes(key, _MOST_PREFIXES)):
        head, rest = key[:size], key[size:]
        # A name seldom has a prefix, though it may begin like one.
        is_long = size > _LONGEST_SHORT_PREFIX
        shortest_rest = _SHORTEST_REST - 1 if is_long else _SHORTEST_REST
        possible = len(rest) >= shortest_rest and (is_long or not name)
        if possible and (found := known(rest)):
            weight = _LONG_PREFIX if is_long and not name else _SHORT_PREFIX
            return head + found, weight, f"prefix {head}- and {rest}"
    return None


def _as_compound(key: str, name: bool) -> _Suggestion | None:
    shortest_last = _SHORTEST_LAST_ROOT + 1 if name else _SHORTEST_LAST_ROOT
    for cut in range(_SHORTEST_FIRST_ROOT, len(key) - shortest_last + 1):
        if key[cut - 1] in "ое" and (found := known(key[cut:])):
            return key[:cut] + found, _COMPOUND, f"compound with {key[cut:]}"
    return None


def _as_form_of_name(key: str, name: bool) -> _Suggestion | None:
    match = _CASE_ENDING.fullmatch(key) if name else None
    if not match:
        return None
    stem = match[1]
    for base in (stem, stem + "а", stem + "я", stem + "ь"):
        entry = lexicon().find(base)
        if entry and entry.stress and not lexicon().kinds[entry.word_class] & WordKind.VERB:
            head = entry.spell(base)[: len(stem) + 1]
            if "+" in head[:-1]:
                return head + key[len(stem) :], _OTHER_CASE, f"a form of {base}"
    return None


def _prefix_sizes(key: str, depth: int) -> set[int]:
    """Where a word can be cut after one to `depth` prefixes."""
    prefixes = word_lists("word-parts.txt")["prefixes"]
    sizes = {size for size in _PREFIX_SIZES if size < len(key) - 2 and key[:size] in prefixes}
    if depth == 1:
        return sizes
    return sizes | {size + more for size in sizes for more in _prefix_sizes(key[size:], depth - 1)}
