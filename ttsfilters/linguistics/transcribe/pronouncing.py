"""Transcription by rule files, for alphabets with marked stress (Rybin's textbook, §5.1).

A phonetic word goes through the exceptions and the letter rules, each vowel gets its degree of
reduction, and the allophone rules follow. The junction rules then run over the whole syntagm.
"""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from ttsfilters.errors import TtsError, excerpt
from ttsfilters.files.patterns import lazy_pattern
from ttsfilters.formats.fields import PAUSE
from ttsfilters.formats.sentences import SPELLED_PHONES, STRESS
from ttsfilters.formats.syntagms import CLITIC_BOND
from ttsfilters.limits import MAX_SYNTAGM_PHONES
from ttsfilters.linguistics import clitics
from ttsfilters.linguistics.phones import latin_for_cyrillic, phone_table
from ttsfilters.linguistics.registry import data_file
from ttsfilters.linguistics.transcribe.respelling import Respelling
from ttsfilters.linguistics.transcribe.rewriting import RuleSet, Symbols

FILES = ("exceptions.txt", "letters.rules", "allophones.rules", "junctions.rules", clitics.FILE)
EDGE, TIGHT_BOND, LOOSE_BOND, WORD_GAP = "#", "~", "-", "|"  # as the rule files write them
_DEGREES = "0124"  # of reduction
STRESSED, PRETONIC, EARLY, POSTTONIC = tuple(_DEGREES)
_CACHED_WORDS = 4096  # about 2 MB when full
_MAX_CHARS = 4 * MAX_SYNTAGM_PHONES  # refused unread: cluster rules take quadratic time
_ACUTE = lazy_pattern(r"\+?(.)\u0301")
_STRESSED_AGAIN = re.compile(r"\+(.)((?:-?\+\1)+)")
_AROUND_PHONES = lazy_pattern(r"_?(\{[^{}]*\})_?")

Phones = tuple[str, ...]


class _Part(NamedTuple):
    """What stands between bonds and hyphens; `stresses` has one flag for each vowel."""

    letters: str
    stresses: list[bool]
    leans: bool


class RuleTranscriber:
    def __init__(self, lang: str, rules: Path | None = None) -> None:
        """Files in the folder `rules` take the place of the language's own."""
        exceptions, letters, allophones, junctions, leaning = (
            rules / name if rules and (rules / name).is_file() else data_file(lang, name)
            for name in FILES
        )
        self._table = phone_table(lang)
        self._symbols = symbols = Symbols()
        self._letter_rules = RuleSet(letters, symbols)
        self._allophone_rules = RuleSet(allophones, symbols)
        self._junction_rules = RuleSet(junctions, symbols)
        self._clitics = clitics.Clitics(leaning)
        self._letters = frozenset(self._letter_rules.members("LETTER"))
        self._vowels = frozenset(self._letter_rules.members("VOWEL"))
        self._self_stressed = self._letter_rules.members("SELF_STRESSED", required=False)
        drawn, plain = (
            self._letter_rules.members(name, required=False)
            for name in ("DRAWN_OUT", "DRAWN_OUT_AS")
        )
        self._drawn_out = dict(zip(drawn, plain, strict=False))
        self._exceptions = Respelling(exceptions, self._letters, self._vowels)
        spelling = (*self._letters, EDGE, TIGHT_BOND, LOOSE_BOND)
        self._letter_codes = {ord(name): symbols.code(name) for name in spelling if len(name) == 1}
        self._graded = {
            symbols.code(vowel): {degree: symbols.code(vowel + degree) for degree in _DEGREES}
            for vowel in self._allophone_rules.members("VOWEL")
        }
        self._pause, self._gap = symbols.code(PAUSE), symbols.code(WORD_GAP)
        self._boundaries = dict.fromkeys(map(ord, symbols.encode(EDGE + TIGHT_BOND + LOOSE_BOND)))
        self._word = lru_cache(_CACHED_WORDS)(self._read_word)
        self._phones = lru_cache(_CACHED_WORDS)(self._name_phones)

    def transcribe(
        self, words: Sequence[str], nucleus: int, before: Sequence[str], after: Sequence[str]
    ) -> tuple[Phones, ...]:
        """The phones of each word. `before` and `after` adjoin them with no pause between."""
        before, after = before[-1:], after[:2]  # two, as the first may be a lone consonant
        spoken = [*before, *words, *after]
        centre = len(before) + nucleus
        text = "".join(spoken)
        if len(text) > _MAX_CHARS:
            raise TtsError(f"a syntagm holds at most {MAX_SYNTAGM_PHONES} phones")
        if "{" in text:
            phones = self._with_spelled_phones(spoken, centre)
        else:
            codes = list(map(self._word, spoken))
            if STRESS not in spoken[centre]:
                codes[centre] = self._word(spoken[centre], is_nucleus=True)
            phones = list(map(self._phones, self._join(codes)))
        return tuple(phones[len(before) : len(before) + len(words)])

    def _join(self, codes: list[str]) -> list[str]:
        joined = self._junction_rules.apply(f"{self._pause}{self._gap.join(codes)}{self._pause}")
        words = joined[1:-1].split(self._gap)
        if len(words) != len(codes) or not all(words):
            raise TtsError("the junction rules must keep every word and every boundary")
        return words

    def _with_spelled_phones(self, words: list[str], nucleus: int) -> list[Phones]:
        """Phones in braces act on their neighbours but stay as they are."""
        pieces = [
            (index, piece)
            for index, word in enumerate(words)
            for piece in _AROUND_PHONES.split(word)
            if piece
        ]
        codes = [
            self._symbols.encode(self._table.get(name).name for name in spelled[1].split("."))
            if (spelled := SPELLED_PHONES.fullmatch(piece))
            else self._word(piece, index == nucleus and piece == words[index])
            for index, piece in pieces
        ]
        phones: list[Phones] = [() for _ in words]
        for (index, piece), own, joined in zip(pieces, codes, self._join(codes), strict=True):
            phones[index] += self._phones(own if piece.startswith("{") else joined)
        return phones

    def _name_phones(self, codes: str) -> Phones:
        names = self._symbols.decode(codes)
        for name in names:
            if name not in self._table:
                raise TtsError(f"the rules leave {excerpt(name)}, which is not in phones.tsv")
        return names

    def _read_word(self, word: str, is_nucleus: bool = False) -> str:
        """A phonetic word's allophones, coded, as if a vowel followed it."""
        parts = self._parts(word)
        if not any(True in part.stresses for part in parts):
            self._supply_stress(parts, is_nucleus)
        spelling = EDGE
        for part, following in zip(parts, [*parts[1:], None], strict=False):
            spelling += self._exceptions.respell(part.letters)
            leans = following or not is_nucleus or not part.stresses
            if leans and part.letters in self._clitics.prepositions:
                spelling += TIGHT_BOND
            elif following:
                spelling += LOOSE_BOND
        phonemes = self._letter_rules.apply((spelling + EDGE).translate(self._letter_codes))
        graded = self._grade(phonemes, self._degrees(parts), word)
        if codes := self._allophone_rules.apply(graded).translate(self._boundaries):
            return codes
        raise TtsError(f"{excerpt(word)} has no letter that makes a sound")

    def _parts(self, word: str) -> list[_Part]:
        text = unicodedata.normalize("NFC", word.lower()).replace("’", "'").replace("ʼ", "'")
        if "\u0301" in text:
            text = _ACUTE.sub(r"+\1", text)
        text = _STRESSED_AGAIN.sub(self._draw_out, text)
        parts = []
        for member in text.split(CLITIC_BOND):
            pieces = self._exceptions.rewordings.get(member.replace(STRESS, ""), member).split("-")
            leaning = self._clitics.all if len(pieces) == 1 else self._clitics.affixes
            for piece in filter(None, pieces):
                letters = piece.replace(STRESS, "")
                leans = letters in leaning or member in self._clitics.all
                parts.append(_Part(letters, self._stresses(piece, word), leans))
        return parts

    def _draw_out(self, match: re.Match[str]) -> str:
        vowel, repeats = match.groups()
        return STRESS + vowel + repeats.replace(vowel, self._drawn_out.get(vowel, vowel))

    def _stresses(self, piece: str, word: str) -> list[bool]:
        stresses = []
        marked = False
        for letter in piece:
            if letter in self._vowels:
                stresses.append(marked)
            elif (
                letter.isascii()
                and letter.isalpha()
                and letter not in self._letters
                and (slip := latin_for_cyrillic(word))
            ):
                raise TtsError(slip)
            elif marked:
                break
            elif letter != STRESS and letter not in self._letters:
                hint = (
                    "; normalize spells out digits and other alphabets" if letter.isalnum() else ""
                )
                raise TtsError(f"cannot read {excerpt(letter)} in {excerpt(word)}{hint}")
            marked = letter == STRESS
        if marked:
            raise TtsError(f"+ must stand before a vowel, in {excerpt(word)}")
        return stresses

    def _supply_stress(self, parts: list[_Part], is_nucleus: bool) -> None:
        """With no mark to go by: on ё, else on the last vowel but one, the commonest place."""
        syllabic = [part for part in parts if part.stresses]
        hosts = [part for part in syllabic if not part.leans]
        if is_nucleus and not hosts:
            hosts = syllabic[-1:]
        for host in hosts:
            vowels = [letter for letter in host.letters if letter in self._vowels]
            sure = [place for place, vowel in enumerate(vowels) if vowel in self._self_stressed]
            host.stresses[sure[-1] if sure else max(len(vowels) - 2, 0)] = True

    def _degrees(self, parts: list[_Part]) -> list[str]:
        """Reduction is counted over the phonetic word; a part with its own stress starts anew."""
        if not any(True in part.stresses for part in parts):
            count = sum(len(part.stresses) for part in parts)
            if parts and parts[0].letters in self._clitics.enclitics:
                return [POSTTONIC] * count
            return [EARLY] * (count - 1) + [PRETONIC] if count else []
        degrees: list[str] = []
        after_stress = False
        for part in parts:
            start = len(degrees) if after_stress else 0
            for place, stressed in enumerate(part.stresses):
                if stressed:
                    if len(degrees) > start and degrees[-1] != STRESSED:
                        degrees[-1] = PRETONIC
                    degrees.append(STRESSED)
                    after_stress = True
                else:
                    early = not after_stress or True in part.stresses[place:]
                    degrees.append(EARLY if early else POSTTONIC)
        return degrees

    def _grade(self, phonemes: str, degrees: list[str], word: str) -> str:
        symbols = list(phonemes)
        places = [place for place, code in enumerate(symbols) if code in self._graded]
        if len(places) != len(degrees):
            raise TtsError(f"the letter rules change the number of vowels in {excerpt(word)}")
        for place, degree in zip(places, degrees, strict=True):
            symbols[place] = self._graded[symbols[place]][degree]
        return "".join(symbols)
