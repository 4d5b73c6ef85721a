"""From a sentence's text to its words, and from those to phonetic words."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from ttsfilters.errors import TtsError, excerpt
from ttsfilters.files.patterns import lazy_pattern
from ttsfilters.formats.sentences import EMPHASIS, SPELLED_PHONES, STRESS, Sentence
from ttsfilters.formats.syntagms import CLITIC_BOND
from ttsfilters.linguistics.phones import latin_for_cyrillic
from ttsfilters.linguistics.phrasing.vocabulary import Vocabulary
from ttsfilters.quick_dataclass import quick_dataclass

_CACHED_CHUNKS = 4096  # about 2 MB when full
_MAX_MARKS = 12  # after one word; more add no meaning
_MAX_BOUND = 6  # words in a phonetic word
_MARKS = ".,!?…:;—()«»"
_AS_TYPED = str.maketrans('–―[]“”„"’ʼ', "——()»»«»''")
_PIECE = re.compile(rf"(\*?)((?:\{{[^\s{{}}]*\}}|[^{_MARKS}*])+)|(.)")
_ACUTE = lazy_pattern(r"\+?(.)\u0301")


@quick_dataclass(slots=True)
class Word:
    """A written word or, once its clitics are bound to it, a phonetic word."""

    text: str  # lower case, with stress marks
    key: str  # the host as the word lists spell it
    kind: str  # the host's word class
    syllables: int
    bare: bool  # of a stress mark
    capital: bool
    emphatic: bool
    keys: tuple[str, ...]  # of the host and its clitics, in order
    marks: str = ""  # the punctuation that follows
    piece: int = 0  # which of the sentence's lines it stands in
    lead: str = "none"  # the class of its first proclitic
    aside: bool = False  # a parenthetical word, or an address after the start
    glued: bool = False  # no pause may follow
    ends_verse_line: bool = False


# Those of `Word` up to `keys`. They are cached in place of the word, which phrasing changes.
_Fields = tuple[str, str, str, int, bool, bool, bool, tuple[str, ...]]


class WordReader:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._allowed = vocabulary.letters.union(STRESS, CLITIC_BOND, "-'")
        self._plain = str.maketrans({**vocabulary.self_stressed, STRESS: ""})
        self._chunk = lru_cache(_CACHED_CHUNKS)(self._read_chunk)

    def read(self, pieces: Sequence[Sentence]) -> list[Word]:
        words: list[Word] = []
        for number, piece in enumerate(pieces):
            try:
                for chunk in piece.text.split():
                    opening, found = self._chunk(chunk)
                    if opening and words:
                        words[-1].marks = (words[-1].marks + opening)[-_MAX_MARKS:]
                    for fields, marks in found:
                        words.append(Word(*fields, marks, number))
            except TtsError as error:
                error.origin = piece.origin
                raise
            if words and piece.text.endswith("\n"):
                words[-1].ends_verse_line = True
        return words

    def needs_stress(self, word: Word) -> bool:
        """Whether only a mark can tell how to read it."""
        return (
            word.bare
            and any(self._count_vowels(part) > 1 for part in word.text.split("-"))
            and word.key not in self._vocabulary.clitics.all
            and self._vocabulary.self_stressed.keys().isdisjoint(word.text)
        )

    def stress(self, word: Word) -> None:
        """Keep a word from leaning; one vowel leaves no doubt where its stress is."""
        if word.bare and word.syllables == 1:
            vowels = self._vocabulary.vowels
            word.text = "".join(STRESS + sign if sign in vowels else sign for sign in word.text)
        word.bare = False

    def _count_vowels(self, text: str) -> int:
        return sum(map(self._vocabulary.vowels.__contains__, text))

    def _read_chunk(self, chunk: str) -> tuple[str, list[tuple[_Fields, str]]]:
        """The marks that open what stands between two spaces, and each word with its marks."""
        chunk = unicodedata.normalize("NFC", chunk).translate(_AS_TYPED).replace("...", "…")
        if "\u0301" in chunk:
            chunk = _ACUTE.sub(r"+\1", chunk)
        opening = ""
        found: list[tuple[_Fields, str]] = []
        emphatic = False
        for star, text, mark in _PIECE.findall(chunk):
            emphatic = emphatic or EMPHASIS in (star, mark)
            if text.strip("-'_"):
                found.append((self._describe(text.strip("-'_"), emphatic), ""))
                emphatic = False
            elif mark != EMPHASIS:
                if not mark and "-" in text:
                    mark = "—"
                if found:
                    fields, marks = found[-1]
                    found[-1] = fields, (marks + mark)[-_MAX_MARKS:]
                else:
                    opening += mark
        if emphatic:
            raise TtsError(f"* must stand just before a word, in {excerpt(chunk)}")
        return opening, found

    def _describe(self, written: str, emphatic: bool) -> _Fields:
        if SPELLED_PHONES.fullmatch(written) and "|" not in written and EMPHASIS not in written:
            syllables = self._count_vowels(written.lower())
            bare = capital = False
            return written, written, "noun", syllables, bare, capital, emphatic, (written,)
        text = written.lower()
        if not self._allowed.issuperset(text):
            sign = next(sign for sign in text if sign not in self._allowed)
            raise TtsError(
                latin_for_cyrillic(written)
                or f"cannot read {excerpt(sign)} in {excerpt(written)}; "
                "missing before syntagm: normalize | accent"
            )
        for after_mark in text.split(STRESS)[1:]:
            if after_mark[:1] not in self._vocabulary.vowels:
                raise TtsError(f"+ must stand before a vowel, in {excerpt(written)}")
        key = text.translate(self._plain)
        kind = self._vocabulary.word_class(key)
        capital = written.lstrip(STRESS)[0].isupper()
        syllables = self._count_vowels(text)
        bare = STRESS not in text
        return text, key, kind, syllables, bare, capital, emphatic, (key,)


def bind_clitics(words: list[Word], vocabulary: Vocabulary) -> list[Word]:
    """Join each bare clitic to its host; punctuation other than quotes keeps words apart."""
    clitics = vocabulary.clitics
    bound: list[Word] = []
    hostless = False  # the last of `bound` is only clitics so far
    for word in words:
        leans = word.bare and (word.key in clitics.all or not word.syllables)
        last = bound[-1] if bound else None
        if not last or not (hostless or word.bare) or not _adjoins(last, word):
            bound.append(word)
            hostless = leans
        elif hostless:
            word.lead = last.kind if last.lead == "none" else last.lead
            word.text = last.text + CLITIC_BOND + word.text
            word.keys = last.keys + word.keys
            word.syllables += last.syllables
            if word.key in clitics.enclitics:
                word.key, word.kind = last.key, last.kind
            bound[-1] = word
            hostless = leans
        elif word.key in clitics.enclitics or _takes_stress(last, word, vocabulary):
            if not leans:
                last.lead, last.key, last.kind = last.kind, word.key, word.kind
            last.text += CLITIC_BOND + word.text
            last.keys += word.keys
            last.syllables += word.syllables
            last.marks, last.glued = word.marks, word.glued
            last.ends_verse_line = word.ends_verse_line
        else:
            bound.append(word)
            hostless = leans
    return bound


def _adjoins(left: Word, right: Word) -> bool:
    return left.piece == right.piece and not left.marks.strip("«»") and len(left.keys) < _MAX_BOUND


def _takes_stress(left: Word, right: Word, vocabulary: Vocabulary) -> bool:
    """`н+а пол`, `н+е с кем`: a stressed preposition or negation, then words with no mark."""
    return (
        left.key in vocabulary.stress_takers
        and not left.emphatic
        and (right.key not in vocabulary.linking or left.keys[-1] != left.key)
    )
