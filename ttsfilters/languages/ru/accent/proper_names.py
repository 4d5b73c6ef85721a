"""The stress of a name. It is settled for the stem, so that all its forms have the same."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from ttsfilters.files.patterns import lazy_pattern
from ttsfilters.languages.ru.accent import name_lists
from ttsfilters.languages.ru.accent.context import capital_tells
from ttsfilters.languages.ru.accent.declension import (
    Declension,
    as_soft,
    declension_of,
    is_surname,
)
from ttsfilters.languages.ru.accent.homographs import homograph
from ttsfilters.languages.ru.accent.letters import ALPHABET, key_of, stress_at
from ttsfilters.languages.ru.accent.lexicon import WordKind, is_sure, lexicon
from ttsfilters.languages.ru.accent.words import GUESS_SOFTENING, LEXICON, known, weighed_guesses
from ttsfilters.linguistics.stress.tokens import AccentToken, hyphen_after, hyphen_before

LISTED = "listed name"
_LONGEST = 30  # letters
_ON_ENDING = ""  # stands among a stem's readings for a stress on the ending
# The log odds that each kind of evidence gives a reading.
_IN_DICTIONARY, _IN_LEXICON, _NOMINATIVE = 7.0, 2.0, 1.8
_BY_ENDING, _AS_IN_ENGLISH, _FROM_NAME, _FROM_WORD, _WITH_YO = 2.5, 4.5, 4.0, 1.0, 2.5
_UNSTRESSED_ENDING = -4.5
_UNLIKELY_YO = -2.0  # for a reading with ё, before its evidence is counted
# These stems may pass the stress to the ending.
_MOBILE = lazy_pattern("(?:[иы]н|ич|[уюая]к|[аи][чш]|ец|ун|ар)$")
_FEMININE_STEM = lazy_pattern("(?:[бвжйлнтчшь]к|вн|иц)$")  # Миколка, Обломовка, Сысоевна
_NO_NOUN = lazy_pattern("(?:[ая]я|[оеыи]е|[ую]ю|ый|с[яь]|[тш]ь|л[аи])$")  # an adjective or a verb
_PATRONYMIC = lazy_pattern("(.{3,}?)([ое]вич|[ое]вн|[ыи]ч)")
_MAY_BE_NO_ENDING = lazy_pattern(".*(?:[аяеуюи]|ой)")  # Дюм+а, Мерим+е, Кам+ю, Сыс+ой


class NameStress(NamedTuple):
    scores: dict[str, float]  # the log odds of each reading
    reason: str
    guessed: bool
    stem: str


class _StemStress(NamedTuple):
    scores: dict[str, float]
    reason: str
    guessed: bool = False
    is_mobile: bool = False  # from its last vowel, the stress passes to any ending: Кузьмин+а


def mark_name(tokens: Sequence[AccentToken], index: int) -> bool:
    """Decide a word with a capital, if it is a name."""
    token = tokens[index]
    found = _name_stress(token.plain.lower(), _capital_marks_name(tokens, index))
    if found:
        token.spelled = max(found.scores, key=found.scores.__getitem__)
        token.scores, token.reason, token.guessed, token.stem = found
    return found is not None


def _capital_marks_name(tokens: Sequence[AccentToken], index: int) -> bool:
    """It does inside a sentence, and in a double-barrelled name."""
    if hyphen_after(tokens, index) and tokens[index + 2].plain.istitle():
        return True
    if hyphen_before(tokens, index):
        return tokens[index].plain.istitle()
    return capital_tells(tokens, index) > 0


@lru_cache(4_000)
def _name_stress(word: str, is_marked: bool) -> NameStress | None:
    key = key_of(word)
    if "ё" in word or "'" in word or len(key) > _LONGEST or len(ALPHABET.vowel_places(key)) < 2:
        return None
    if not is_marked and _is_common_word(key) and not is_surname(declension_of(key)):
        return None  # as most words that open a sentence are; the lists of names stay unread
    declension = _declension(key)
    if not _is_name(key, declension, is_marked):
        return None
    found, stem = _stem_stress(declension), declension.stem
    if found.reason != LISTED and (reading := name_lists.in_dictionary(key)):
        return NameStress({reading: 0.0}, LEXICON, guessed=False, stem=stem)
    if found.reason == "guess" and not is_surname(declension):
        own, reasons = weighed_guesses(key, name=True)
        best = max(own, key=own.__getitem__)
        if best in reasons or (best.index("+") >= len(stem) and _MAY_BE_NO_ENDING.fullmatch(key)):
            return None
    scores: dict[str, float] = {}
    for head, score in found.scores.items():
        if reading := _declined(head, stem, key[len(stem) :], found.is_mobile):
            scores[reading] = max(score, scores.get(reading, score))
    return NameStress(scores, found.reason, found.guessed, stem) if scores else None


def _declension(key: str) -> Declension:
    """What the spelling suggests, less what the lists and the lexicon rule out."""
    found, whole = declension_of(key), Declension(key, ("",))
    if (soft := as_soft(key)) and not (proper_reading(key) or "").endswith(("+и", "+е", "+ей")):
        found = soft if any(map(_is_known_name, soft.nominatives())) else found
    stem = found.stem
    if name_lists.listed_name(stem) or found.endings[0] == "ий" or found == whole:
        return found
    if key[-1] in "еиу" and (name_lists.by_ending(key) or name_lists.as_in_english(key)):
        return whole
    own = proper_reading(key)
    if not own or not is_sure(key) or any(proper_reading(stem + e) for e in ("ом", "ем", "ым")):
        return found
    others = (stem + ending for ending in ("ой", "ей", "ы") if stem + ending != key)
    if own.endswith("+е") or not any(map(proper_reading, others)):
        return whole  # Мон+е is no form of М+она
    return Declension(stem, tuple(e for e in found.endings if e not in ("", "ь", "й")))  # a woman's


def _is_known_name(key: str) -> bool:
    listed = name_lists.listed_name(declension_of(key).stem) or ""
    return key_of(listed) == key or (bool(proper_reading(key)) and is_sure(key))


def _is_common_word(key: str) -> bool:
    return bool(homograph(key)) or (is_sure(key) and not proper_reading(key))


def _is_name(key: str, declension: Declension, is_marked: bool) -> bool:
    """A common word is one only if its capital marks it, and a list or its other forms agree."""
    entry, listed = lexicon().find(key), name_lists.listed_name(declension.stem)
    if not _is_common_word(key):
        is_known = is_sure(key) or bool(listed)
        return is_known or is_marked or is_surname(declension) or not _NO_NOUN.search(key)
    if listed and key not in declension_of(key_of(listed)).forms():
        listed = None  # Леса is no form of Леся
    is_adjective = entry and lexicon().kinds[entry.word_class] & WordKind.MODIFIER  # левину
    is_listed_surname = is_surname(declension) and (is_adjective or key_of(listed or "") == key)
    if listed and (is_marked or is_listed_surname):
        return True
    is_possessive = is_surname(declension) and declension.endings[0] == ""
    return is_marked and is_possessive and any(map(proper_reading, declension.forms()))


def proper_reading(key: str) -> str | None:
    """The lexicon's reading of a word that is only a name, or of which it knows no more."""
    entry = lexicon().find(key)
    if not entry or not entry.stress:
        return None
    is_proper = not entry.word_class or lexicon().kinds[entry.word_class] & WordKind.PROPER
    return entry._replace(other_yo=0).spell(key) if is_proper else None


def _declined(head: str, stem: str, ending: str, is_mobile: bool) -> str | None:
    vowels = ALPHABET.vowel_places(ending)
    is_last = head != _ON_ENDING and head.index("+") == ALPHABET.vowel_places(stem)[-1]
    if vowels and (head == _ON_ENDING or (is_mobile and is_last)):
        return stem + stress_at(ending, vowels[0])
    return None if head == _ON_ENDING else head + ending


def _head(reading: str, stem: str) -> str:
    """The stem as a reading of one of its forms has it."""
    return reading[: len(stem) + 1] if reading.index("+") < len(stem) else _ON_ENDING


@lru_cache(4_000)
def _stem_stress(declension: Declension) -> _StemStress:
    stem = declension.stem
    if listed := name_lists.listed_name(stem):
        is_mobile = name_lists.is_end_stressed(listed)
        return _StemStress({_head(listed, stem): 0.0}, LISTED, is_mobile=is_mobile)
    readings = list(filter(None, map(proper_reading, declension.forms())))
    scores = _by_lexicon(declension, readings) if readings else _by_guessers(declension)
    reasons: dict[str, str] = {}
    for reading, weight, reason in _evidence(declension):
        head = _head(reading, stem)
        scores[head] = _starting_score(head, scores) + weight
        if weight > 0:
            reasons.setdefault(head, reason)
    best = max(scores, key=scores.__getitem__)
    heads = [_head(reading, stem) for reading in readings]
    is_attested = reasons.get(best) == LEXICON
    is_guessed = not is_attested and not any(is_sure(key_of(reading)) for reading in readings)
    reason = reasons.get(best, "guess")
    if best in heads:
        reason = "guess, listed by silero-stress" if is_guessed else LEXICON
    return _StemStress(scores, reason, is_guessed, _is_mobile(declension, heads))


def _starting_score(head: str, scores: dict[str, float]) -> float:
    """A ё is never far behind its е, since the sources often leave a name's dots out."""
    own = scores.get(head, min(scores.values()) + _UNLIKELY_YO)
    return max(own, scores.get(head.replace("ё", "е"), own) + _UNLIKELY_YO)


def _by_lexicon(declension: Declension, readings: Sequence[str]) -> dict[str, float]:
    """Its forms were stressed one by one, so they vote."""
    stem = declension.stem
    scores = {stress_at(stem, place): 0.0 for place in ALPHABET.vowel_places(stem)}
    heads = [_head(reading, stem) for reading in readings]
    if key_of(readings[0]) in (stem, stem + "ь"):  # so an ending's stress came from the last vowel
        last = stress_at(stem, ALPHABET.vowel_places(stem)[-1])
        heads = [last if head == _ON_ENDING else head for head in heads]
    for head in heads:
        scores[head] = scores.get(head, 0.0) + _IN_LEXICON / len(heads)
    is_nominative = key_of(readings[0]) in declension.nominatives()
    scores[heads[0] if is_nominative else max(scores, key=scores.__getitem__)] += _NOMINATIVE
    return scores


def _by_guessers(declension: Declension) -> dict[str, float]:
    """Their opinion on the nominative, which they know best."""
    stem, nominatives = declension.stem, declension.nominatives()
    form = nominatives[-1] if _FEMININE_STEM.search(stem) else nominatives[0]
    scores = weighed_guesses(form, name=True)[0]
    heads = {_head(reading, stem): GUESS_SOFTENING * score for reading, score in scores.items()}
    return {head: score for head, score in heads.items() if head != _ON_ENDING}


def _is_mobile(declension: Declension, heads: Sequence[str]) -> bool:
    if declension.endings[0] or not _MOBILE.search(declension.stem):
        return False
    if attested := name_lists.in_dictionary(declension.stem + "у"):
        return _head(attested, declension.stem) == _ON_ENDING
    if is_surname(declension) and proper_reading(declension.stem + "ым"):
        return _ON_ENDING in heads
    if len(heads) > 1:
        return heads[1:].count(_ON_ENDING) * 2 >= len(heads) - 1
    scores = weighed_guesses(declension.stem + "у", name=True)[0]
    return max(scores, key=scores.__getitem__).endswith("+у")


def _evidence(declension: Declension) -> Iterator[tuple[str, float, str]]:
    """Readings of the stem's forms, each with its weight and its reason."""
    stem, nominatives = declension.stem, declension.nominatives()
    nominative = nominatives[0]
    if proper_reading(nominative):  # so the next would be only its genitive
        nominatives = [nominative]
    if reading := next(filter(None, map(name_lists.in_dictionary, nominatives)), None):
        yield reading, _IN_DICTIONARY, LEXICON
    if reading := name_lists.in_dictionary(nominative, name_lists.WITH_YO):
        yield reading, _WITH_YO, "a name with ё"
    if reading := next(filter(None, map(name_lists.as_in_english, nominatives)), None):
        yield reading, _AS_IN_ENGLISH, "a Western name"
    if reading := name_lists.by_ending(nominative):
        yield reading, _BY_ENDING, "a name's suffix"
    for place in ALPHABET.vowel_places(stem)[1:]:
        if place >= name_lists.unstressed_ending(nominative):
            yield stress_at(nominative, place), _UNSTRESSED_ENDING, ""
    if match := _PATRONYMIC.fullmatch(stem):
        yield from _from_father(stem, *match.groups())
    elif is_surname(declension) and not declension.endings[0]:
        yield from _from_word(stem)


def _from_father(stem: str, root: str, suffix: str) -> Iterator[tuple[str, float, str]]:
    """Фе+одоровна is stressed as Фе+одора is."""
    is_hard = suffix[0] in "оы"
    for father in [root + "а"] if is_hard else [root + "я", root.removesuffix("ь") + "ия"]:
        found = declension_of(father)
        reading = name_lists.listed_name(found.stem) or name_lists.in_dictionary(father)
        if reading and reading.index("+") < len(root.removesuffix("ь")):
            head = reading[: reading.index("+") + 2]
            yield head + stem[len(head) - 1 :], _FROM_NAME, "patronymic"
            return


def _from_word(surname: str) -> Iterator[tuple[str, float, str]]:
    """A surname is stressed as its noun's genitive is: Сел+ёдкин, Медв+едев, Бобр+ов."""
    root, suffix = surname[:-2], surname[-2:]
    for ending in "ыи" if suffix in ("ин", "ын") else "ая":
        entry, reading = lexicon().find(root + ending), known(root + ending)
        if entry and reading and lexicon().kinds[entry.word_class] & WordKind.GENITIVE_NOUN:
            head = _head(reading, root)
            derived = head + suffix if head else f"{root}+{suffix}".replace("+е", "+ё")
            weight = _FROM_WORD + _WITH_YO if "ё" in head else _FROM_WORD
            yield derived, weight, f"a surname from {root}{ending}"
            return
