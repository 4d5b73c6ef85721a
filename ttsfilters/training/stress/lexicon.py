"""Build the lexicon: the sources vote on each form's stress, and OpenCorpora settles its ё."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from ttsfilters.files.bundle import write_bundle
from ttsfilters.languages.ru.accent import lexicon as runtime
from ttsfilters.languages.ru.accent.letters import ALPHABET, stress_at
from ttsfilters.languages.ru.accent.lexicon import Entry, WordKind
from ttsfilters.linguistics.stress.automaton import build_automaton
from ttsfilters.training.stress.grammar import PROPER, GrammarReading, Tag, word_class
from ttsfilters.training.stress.sources import Listed
from ttsfilters.training.stress.workspace import Workspace

# Votes. Two sources beat one; alone, Wiktionary beats silero-stress, and so do festvox's names.
_WIKTIONARY, _WIKTIONARY_NAME = 1.1, 0.05  # the second is for a name that spells a common word
_SILERO_SURE, _SILERO_UNSURE = 1.0, 0.6
_FESTVOX, _FESTVOX_NAME = 0.5, 1.05
_YO_IN_OPENCORPORA = 3.0
_SURE_CHANCE = 0.9  # above which silero-stress counts as sure
_MOSTLY_NAME = 0.7  # the share of a word's uses above which it counts as a name
_FEWEST_FOR_ENDING = 5  # words
_ADJECTIVE = re.compile("(.+?)(?:[ыи](?:й|е|х|м|ми)|[ое](?:е|го|му|м|й|ю)|ая|яя|ую|юю)(с[яь])?")
_NAME = re.compile("(.{3,}[бвгджзклмнпрстфхцчшщ])(?:а|у|е|ом|ем|ым|ой|ы|ых)")
_YO_IN_FIRST_ROOT = re.compile("(?:тр|четыр)ёх")


def build_lexicon(work: Workspace) -> None:
    opencorpora, silero = work.load("opencorpora"), work.load("teacher_words")
    wiktionary, festvox = work.load("wiktionary"), work.load("festvox")
    counts = work.load("prose_counts") + work.load("news_counts")
    listed = opencorpora.keys() | wiktionary.keys() | festvox.keys()
    parses = work.load("parses")
    readings = {}
    for key in listed | (silero.keys() & work.load("teacher_exceptions")):
        if ALPHABET.vowels & set(key):
            spellings = opencorpora[key][0] if key in opencorpora else ()
            sources = wiktionary.get(key, ()), festvox.get(key, ()), silero.get(key)
            readings[key] = vote(key, spellings, parses.get(key, ()), *sources)
    class_of_tags = {tags: word_class(tags) for tags in {tags for _, tags in opencorpora.values()}}
    classes = sorted({frozenset(), *class_of_tags.values()}, key=lambda c: sorted(map(sorted, c)))
    numbers = {tags: number for number, tags in enumerate(classes)}
    class_of = {key: numbers[class_of_tags[tags]] for key, (_, tags) in opencorpora.items()}
    adjectival = [bool(c) and all(tag & {"ADJF", "PRTF"} for tag in c) for c in classes]
    attested = wiktionary.keys() | festvox.keys()
    _level_adjectives(readings, [k for k, n in class_of.items() if adjectival[n]], wiktionary)
    kinds = [_kind(tags) for tags in classes]
    for key in sorted(readings.keys() - attested):
        if key not in class_of or kinds[class_of[key]] & WordKind.PROPER:
            _follow_nominative(readings, key)
    values = {
        key: entry_for(reading, key not in listed, class_of.get(key, 0)).pack()
        for key, reading in readings.items()
    }
    values |= {
        key: _class_only(number, guessed=False)
        for key, number in class_of.items()
        if key not in values
    }
    values |= _endings({key: class_of[key] for key in counts if key in class_of}, kinds)
    states, facts = build_automaton(values)
    arrays = {"states": np.frombuffer(states, np.uint8), "kinds": np.array(kinds, np.uint8)}
    write_bundle(work.output / runtime.FILE, arrays, facts | {"forms": len(readings)})
    work.save("classes", classes)
    print(f"{len(readings):,} forms, {len(classes):,} classes, {len(states):,} bytes")


def vote(
    key: str,
    spellings: Sequence[str],
    parses: Sequence[GrammarReading],
    wiktionary: Sequence[Listed],
    festvox: Sequence[Listed],
    teacher: tuple[str, float] | None,
) -> str:
    """The reading with the most support. Only its main stress has a +."""
    mostly_name = sum(parse.chance for parse in parses if parse.tag & PROPER) > _MOSTLY_NAME
    common = [entry for entry in wiktionary if entry.proper == mostly_name]
    votes = [(r, _WIKTIONARY) for r in {entry.reading for entry in common or wiktionary}]
    votes += [(r, _WIKTIONARY_NAME) for r in {entry.reading for entry in wiktionary}]
    only_names = not wiktionary and all(entry.proper for entry in festvox)
    for place in {entry.reading.index("+") for entry in festvox}:
        same = max(entry.reading for entry in festvox if entry.reading.index("+") == place)
        votes.append((same, _FESTVOX_NAME if only_names else _FESTVOX))
    if teacher:
        votes.append((teacher[0], _SILERO_SURE if teacher[1] > _SURE_CHANCE else _SILERO_UNSURE))
    if len(spellings) == 1 and "ё" in _YO_IN_FIRST_ROOT.sub("", spellings[0]):
        yo_reading = stress_at(spellings[0], spellings[0].rindex("ё"))
        # A ё early in a long word may belong to a first root that has only a secondary stress.
        early = len(ALPHABET.vowel_places(yo_reading.partition("+")[2])) > 3
        lone_name = any(e.proper and "ё" not in e.reading for e in wiktionary)  # Берез+овский
        votes.append((yo_reading, _FESTVOX if early or lone_name else _YO_IN_OPENCORPORA))
    if len(votes) == 1 and len(spellings) < 2 and "ё" not in "".join(spellings) + votes[0][0]:
        return votes[0][0]
    by_place: dict[int, float] = defaultdict(float)
    for reading, weight in sorted(votes) or [(stress_at(key, ALPHABET.vowel_places(key)[0]), 1)]:
        on_first_root = len(key) > 6 and reading.startswith(("тр+ёх", "четыр+ёх"))
        by_place[reading.index("+")] += 0 if on_first_root else weight
    place = max(by_place, key=by_place.__getitem__)
    support: dict[str, float] = defaultdict(float)
    for spelling in spellings:
        share = sum(parse.chance for parse in parses if parse.spelling == spelling)
        support[spelling] += _YO_IN_OPENCORPORA * (share if parses else 1)
    for reading, weight in votes:
        if reading.index("+") == place:
            # Sources often leave the dots out, but seldom add them.
            support[reading.replace("+", "")] += weight * (2.5 if "ё" in reading else 1)
    # An unstressed ё can only be in the first root of a compound.
    fitting = sorted(s for s in support if "ё" not in s[place + 1 :] + s[:place][-1:]) or [key]
    if not _YO_IN_FIRST_ROOT.match(max(fitting)) and len(key) - place < 4:
        fitting = [s for s in fitting if "ё" not in s[:place]] or [key]
    return stress_at(max(fitting, key=lambda spelling: support[spelling]), place)


def _level_adjectives(readings: dict[str, str], keys: list[str], trusted: dict) -> None:
    """A full adjective or participle keeps its stress in every form."""
    groups = defaultdict(list)
    for key in keys:
        if key in readings and (match := _ADJECTIVE.fullmatch(key)):
            groups[match[1], match[2]].append(key)
    for (stem, _), forms in groups.items():
        heads = {key: _head(readings[key], len(stem)) for key in forms}
        tally = Counter(h for key, h in heads.items() for _ in range(3 if key in trusted else 1))
        head, support = tally.most_common(1)[0]
        if len(tally) > 1 and support > 0.6 * tally.total():
            for key in forms:
                if key not in trusted and heads[key] != head:
                    readings[key] = head + key[len(stem) :]


def _head(reading: str, stem_size: int) -> str:
    """The stem with its mark, or with the mark that stands right after it."""
    if reading.index("+") <= stem_size:
        return reading[: stem_size + 1]
    return reading[:stem_size] + "+"


def _follow_nominative(readings: dict[str, str], key: str) -> None:
    """A name's other cases keep its stress, unless that is on the last syllable: Кузьм+ин."""
    if (match := _NAME.fullmatch(key)) and (nominative := readings.get(match[1])):
        after = len(ALPHABET.vowel_places(nominative.partition("+")[2]))
        if re.search("(ов|[её]в|ин|ич|ман|сон|ер)$", match[1]) and (
            after > 1 or key.endswith("в", 0, match.end(1))
        ):
            readings[key] = nominative + key[match.end(1) :]


def entry_for(reading: str, guessed: bool, class_number: int) -> Entry:
    def from_end(place: int) -> int:
        return len(ALPHABET.vowel_places(reading[place:]))

    place = reading.index("+")
    other = reading.rfind("ё", 0, place)
    other_yo = from_end(other) if other >= 0 else 0
    if other_yo >= 16:  # too far from the end for the entry's four bits
        other_yo = 0
    return Entry(from_end(place), "+ё" in reading, other_yo, guessed, class_number)


def _class_only(number: int, guessed: bool) -> int:
    """A packed entry that tells no stress."""
    return Entry(stress=0, yo=False, other_yo=0, guessed=guessed, word_class=number).pack()


def _kind(tags: frozenset[Tag]) -> int:
    def has(*wanted: str) -> bool:
        return any(tag.issuperset(wanted) for tag in tags)

    tests = {
        WordKind.NOUN: has("NOUN"),
        WordKind.VERB: has("VERB") or has("INFN") or has("GRND"),
        WordKind.MODIFIER: has("ADJF") or has("PRTF"),
        WordKind.LOCATIVE_MODIFIER: has("ADJF", "loct", "sing") or has("PRTF", "loct", "sing"),
        WordKind.NUMERAL: has("NUMR"),
        WordKind.ADVERB: has("ADVB"),
        WordKind.PROPER: bool(tags) and all(tag & PROPER for tag in tags),
        WordKind.GENITIVE_NOUN: has("NOUN", "gent"),
    }
    return sum(kind for kind, holds in tests.items() if holds)


def _endings(class_of: dict[str, int], kinds: list[int]) -> dict[str, int]:
    """The usual class of the common words and of the names that end in the same letters."""
    tallies: dict[str, Counter[int]] = defaultdict(Counter)
    for key, number in class_of.items():
        sign = runtime.PROPER_ENDING if kinds[number] & WordKind.PROPER else runtime.COMMON_ENDING
        for size in runtime.ENDING_SIZES:
            if len(key) > size + 1:
                tallies[sign + key[-size:]][number] += 1
    return {
        ending: _class_only(tally.most_common(1)[0][0], guessed=True)
        for ending, tally in tallies.items()
        if tally.total() >= _FEWEST_FOR_ENDING
    }
