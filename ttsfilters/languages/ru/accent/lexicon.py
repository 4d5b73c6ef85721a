"""The word forms, each with its stress, its ё and its class of grammatical tags."""

from enum import IntFlag
from functools import cache
from typing import NamedTuple

from ttsfilters.files.bundle import Bundle
from ttsfilters.languages.ru.accent.letters import ALPHABET
from ttsfilters.linguistics.registry import data_file
from ttsfilters.linguistics.stress.automaton import Automaton

FILE = "stress-lexicon.bin"
COMMON_ENDING, PROPER_ENDING = "*", "^"  # before an ending that tells an unknown word's class
ENDING_SIZES = (4, 3, 2, 1)


class WordKind(IntFlag):
    """What a class of words can be, as far as the rules ask."""

    NOUN = 1
    VERB = 2
    MODIFIER = 4  # an adjective, a participle or an ordinal
    LOCATIVE_MODIFIER = 8  # one in the prepositional singular
    NUMERAL = 16
    ADVERB = 32
    PROPER = 64  # and nothing else
    GENITIVE_NOUN = 128


class Entry(NamedTuple):
    """Vowels are counted from the end of the word, from 1; 0 is none."""

    stress: int
    yo: bool  # the stressed vowel is ё
    other_yo: int  # a ё in an earlier root: трёхэтажный
    guessed: bool  # no dictionary has the word, only silero-stress's list
    word_class: int

    def pack(self) -> int:
        """The fields from the lowest bit up: 4 bits for a vowel's number, 1 for a flag."""
        fields = self.stress | self.yo << 4 | self.other_yo << 5 | self.guessed << 9
        return fields | self.word_class << 10

    @classmethod
    def unpack(cls, value: int) -> "Entry":
        return cls(value & 15, bool(value & 16), value >> 5 & 15, bool(value & 512), value >> 10)

    def spell(self, key: str) -> str:
        places = ALPHABET.vowel_places(key)
        for number, yo in ((self.stress, self.yo), (self.other_yo, True)):
            if number:
                place = places[-number]
                key = f"{key[:place]}+{'ё' if yo else key[place]}{key[place + 1 :]}"
        return key


class Lexicon:
    def __init__(self, bundle: Bundle) -> None:
        self._get = Automaton(bundle).get
        self.kinds = bundle.view("kinds")

    def find(self, key: str) -> Entry | None:
        value = self._get(key)
        return None if value is None else Entry.unpack(value)

    def class_by_ending(self, key: str, capital: bool) -> int:
        sign = PROPER_ENDING if capital else COMMON_ENDING
        found = (self.find(sign + key[-size:]) for size in ENDING_SIZES)
        return next((entry.word_class for entry in found if entry), 0)


@cache
def lexicon() -> Lexicon:
    return Lexicon(Bundle(data_file("ru", FILE)))


def is_sure(key: str) -> bool:
    """Whether some dictionary has the word."""
    entry = lexicon().find(key)
    return entry is not None and not entry.guessed
