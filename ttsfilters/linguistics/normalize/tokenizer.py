"""Cut a sentence into words, numbers, dates, abbreviations and marks."""

import re
from functools import cached_property
from typing import Generic, TypeVar

from ttsfilters.files.patterns import lazy_pattern
from ttsfilters.linguistics.normalize.digits import MAX_DIGITS, roman_value
from ttsfilters.linguistics.normalize.letters import Letters
from ttsfilters.linguistics.normalize.rules import EMPHASIS_MARK, NOTE_MARK, WORD_MARK
from ttsfilters.linguistics.normalize.shortenings import Shortening, Shortenings
from ttsfilters.linguistics.normalize.tokens import AS_CARDINAL, AS_ORDINAL, Token

T = TypeVar("T", bound=Token)

_DOMAINS = "ru|su|com|org|net|info|io|ua|by|kz|de|uk|edu|gov|me|tv|ly|be|co|app|dev|рф"
_URL_TAIL = r"""(?:[^\s<>«»"()\ue000-\U0010ffff]*[^\s<>«»"().,;:!?…'\ue000-\U0010ffff])"""
_NATIVE_MONEY_ENDS = (".", "б", "р", "н")  # руб, р and грн never stand before their number
_ROMAN_LETTERS = lazy_pattern("[IVXLCDM]+")


def _kinds(word: str, ending: str, phone: str) -> dict[str, str]:
    return {
        "address": rf"(?i:https?://|ftp://|www\.){_URL_TAIL}"
        r"|[A-Za-z0-9][\w.+-]{0,63}@[\w-]{1,63}(?:\.[\w-]+)+"
        rf"|(?:[A-Za-z0-9][A-Za-z0-9-]{{0,62}}\.){{1,5}}(?:{_DOMAINS})\b(?:/{_URL_TAIL}?)?",
        "word": word,
        "phone": rf"{phone}|"
        r"(?:(?:\+[0-9]{1,3}|8)[ -]?(?:\([0-9]{3,5}\)|[0-9]{3})|\([0-9]{3,5}\))"
        r"[ -]?[0-9]{1,3}(?P<gap>[ -]?)[0-9]{2}(?P=gap)[0-9]{2}(?![0-9])"
        r"|\+[0-9]{1,3}(?:[ -]\(?[0-9]{2,4}\)?){3,5}(?![0-9])|[0-9]{3}-[0-9]{2}-[0-9]{2}(?![0-9])",
        "date": r"(?:(?:0?[1-9]|[12][0-9]|3[01])(?P<stop>[./-])(?:0[1-9]|1[0-2]|[1-9](?=.[12]...))"
        r"(?P=stop)(?:[12][0-9]{3}|(?<!-)[0-9]{2})"
        r"|[12][0-9]{3}-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12][0-9]|3[01]))(?![0-9]|\.[0-9])",
        "clock": r"(?:[01]?[0-9]|2[0-4]):[0-5][0-9](?::[0-5][0-9])?(?![0-9])",
        "number": r"(?P<grouped>(?<!(?<![0-9]{3})[0-9] )[1-9][0-9]{0,2}"
        r"(?:(?: [0-9]{3}){1,4}(?![0-9]|(?<!00)-[а-я]{2})(?:[.,][0-9]+)?"
        r"|(?:\.[0-9]{3}){2,4}(?!\.?[0-9])|(?:,[0-9]{3}){2,4}(?!,?[0-9])|[.,']000(?![0-9])))"
        r"|(?P<dotted>[0-9]+(?:\.[0-9]+){2,})"
        r"|(?<![0-9],)(?![0-9]{4},[0-9]{4})[0-9]+,[0-9]+(?![0-9]|,[0-9])|[0-9]+\.[0-9]+"
        rf"|[0-9]+(?P<ending>{ending})?",
        "latin": rf"[IVX]+(?P<roman_ending>{ending})|[A-Za-z]+(?:['’][A-Za-z]+)*",
        "ready": WORD_MARK,
        "foreign": r"[^\W\d_A-Za-zА-Яа-яЁёЄІЇҐєіїґ²³¹º¼-¾\u2070-\u218f]+",
        "mark": r"-{2,3}|\.{2,}|''|``|<<|>>|[⁰¹²³⁴-⁹⁻]+|\S",
    }


class Tokenizer(Generic[T]):
    def __init__(
        self,
        token: type[T],
        letters: Letters,
        shortenings: Shortenings,
        ending: str,
        scale_word: str,
        phone: str = "(?!)",
    ) -> None:
        """The patterns are for what may follow digits (5-го), for the forms of thousand, million
        and so on, and for the country's own way to write a telephone number.
        """
        self._token = token
        self._shortenings = shortenings
        self._scale_word = scale_word
        # A set with characters beyond Latin-1 is slow to compile, so there are as few as can be.
        word = rf"(?=[\w+])(?:['’-]?(?:{letters.letter}+|\+(?={letters.vowel})))+"
        self._kinds = _kinds(word, ending, phone)
        self._plain = re.compile(  # most tokens; the full pattern is compiled only when needed
            rf"(?P<lead> ?)(?:(?P<word>{word})|(?P<mark>[,!?:;«»)]|—|…|\.(?!\.)))"
        )

    @cached_property
    def _any_token(self) -> re.Pattern[str]:
        lead = rf"(?P<lead>(?:\s|{NOTE_MARK}|[{EMPHASIS_MARK}{AS_CARDINAL}{AS_ORDINAL}])*+)"
        kinds = "|".join(f"(?P<{kind}>{pattern})" for kind, pattern in self._kinds.items())
        return re.compile(f"{lead}(?:{kinds}|(?P<edge>$))")

    def tokenize(self, text: str) -> list[T]:
        """The tokens of repaired text. The last is an edge, which holds any trailing marks."""
        tokens: list[T] = []
        position = 0
        while not tokens or tokens[-1].kind != "edge":
            match = self._plain.match(text, position)
            if not match and position == len(text):
                tokens.append(self._token("edge"))
                break
            match = match or self._any_token.match(text, position)
            assert match and match.lastgroup  # the last two patterns leave nothing out
            kind = match.lastgroup
            token, position = self._token(kind, match[kind], match["lead"]), match.end()
            if kind == "number":
                _parse_number(token, match)
            elif found := self._shortening_at(token, text, match.start(kind)):
                token = self._token("short", text[match.start(kind) : found[1]], token.lead)
                token.short, position = found
            elif kind == "latin" and (numeral := _ROMAN_LETTERS.match(token.text)):
                token.ending = (match["roman_ending"] or "").lstrip(" -")
                if token.ending or numeral[0] == token.text:
                    token.value = roman_value(numeral[0])
            tokens.append(token)
        if len(tokens) > 1 and tokens[-2].short and tokens[-2].text.endswith("."):
            tokens.insert(-1, self._token("mark", ".", ""))  # the one dot also ends the sentence
        self._put_money_last(tokens)
        self._link(tokens)
        return tokens

    def _shortening_at(self, token: T, text: str, start: int) -> tuple[Shortening, int] | None:
        if token.kind == "foreign" or token.key.partition("-")[0] in self._shortenings.index():
            return self._shortenings.find(text, start)
        return None

    def _put_money_last(self, tokens: list[T]) -> None:
        """`$5—7 млн` is spoken as `5—7 млн $`."""
        for index, token in enumerate(tokens):
            if token.short is None or not token.has_flag("money"):
                continue
            if token.text.endswith(_NATIVE_MONEY_ENDS):
                continue
            if tokens[index + 1].kind != "number" or (index and tokens[index - 1].kind == "number"):
                continue
            if index and self._ends_amount(tokens[index - 1], after_number=tokens[index + 2]):
                continue
            end = index + 1
            dash = tokens[end + 1]
            if dash.is_dash and not dash.spaced and tokens[end + 2].kind == "number":
                end += 2
            if self._is_scale(tokens[end + 1]):
                end += 1
                while tokens[end + 1].kind == "number" and self._is_scale(tokens[end + 2]):
                    end += 2  # $5 млн 200 тыс.
            tokens[index + 1].lead, token.lead = token.lead + tokens[index + 1].lead, " "
            tokens[index : end + 1] = [*tokens[index + 1 : end + 1], token]

    def _ends_amount(self, before: Token, after_number: Token) -> bool:
        """Whether a currency sign belongs to the amount before it, not to the number after it.

        It does in «5 миллионов $ 20 лет назад», but «5 миллионов $ 200 тысяч» is one amount.
        """
        counts_other = after_number.kind == "word" and not self.is_scale_word(after_number)
        return before.has_flag("scale") or (counts_other and self.is_scale_word(before))

    def _is_scale(self, token: Token) -> bool:
        return token.has_flag("scale") or self.is_scale_word(token)

    def is_scale_word(self, token: Token) -> bool:
        return bool(re.fullmatch(self._scale_word, token.key))

    def _link(self, tokens: list[T]) -> None:
        previous = self._token("edge")
        previous.prev = previous
        for token in tokens:
            previous.next, token.prev = token, previous
            previous = token
        previous.next = previous


def _parse_number(token: Token, match: re.Match[str]) -> None:
    if match["dotted"]:
        token.kind = "dotted"
        return
    token.ending = (match["ending"] or "").lstrip(" -")
    number = token.text.removesuffix(match["ending"] or "")
    if match["grouped"]:
        number = re.sub(" " if " " in number else "[.,']", "", number)
    token.digits, _, token.decimals = number.replace(",", ".").partition(".")
    if not token.decimals and len(token.digits) <= MAX_DIGITS:
        token.value = int(token.digits)
