"""A sentence as a chain of tokens, which the rules read one by one."""

import re
from collections.abc import Iterator
from functools import cache

from ttsfilters.languages.ru.normalize import shortenings
from ttsfilters.languages.ru.normalize.grammar import Form, Parse, parses
from ttsfilters.languages.ru.normalize.letters import LETTER, VOWEL
from ttsfilters.languages.ru.normalize.numerals import MAX_DIGITS, cardinal, ordinal, roman_value
from ttsfilters.languages.ru.normalize.shortenings import UNIT, Shortening
from ttsfilters.text.rules import EMPHASIS_MARK, NOTE_MARK, WORD_MARK

AS_CARDINAL = "\ue001"  # before a number, from say-as
AS_ORDINAL = "\ue002"
DASHES = ("-", "--", "---", "–", "—", "―", "‒", "−")

_WORD = rf"(?:{LETTER}+|\+(?={VOWEL}))+"
_ENDING = (
    "(?:-(?:[аоыиь]?[йеяюмх]|[оеь]{0,2}(?:го|му)|[ыиь]{0,2}ми|ь?[еи][йемх]|у[юх]|ё[мх]|р[её]х"
    "|д?ц?а?ти|ь?ю|тью?|мя|ка|ста|ти|ух|[вт]?(?:ый|ой|ая|ое))"
    "| ?-? ?(?:ы?й|го|ти)|[ои]й|ого|о?му|ая|ое|ые|ых|ую|ом|ым|ти|м[ия]|[еяю]|[ёеу]?х(?! ?[0-9]))"
    r"(?![^\W\d_])"
)
_DOMAINS = "ru|su|com|org|net|info|io|ua|by|kz|de|uk|edu|gov|me|tv|ly|be|co|app|dev|рф"
_URL_TAIL = r"""(?:[^\s<>«»"()\ue000-\U0010ffff]*[^\s<>«»"().,;:!?…'\ue000-\U0010ffff])"""
_KINDS = {
    "address": rf"(?i:https?://|ftp://|www\.){_URL_TAIL}"
    r"|[A-Za-z0-9][\w.+-]{0,63}@[\w-]{1,63}(?:\.[\w-]+)+"
    rf"|(?:[A-Za-z0-9][A-Za-z0-9-]{{0,62}}\.){{1,5}}(?:{_DOMAINS})\b(?:/{_URL_TAIL}?)?",
    "word": rf"{_WORD}(?:['’-]{_WORD})*",
    "phone": r"(?:(?:\+[0-9]{1,3}|8)[ -]?(?:\([0-9]{3,5}\)|[0-9]{3})|\([0-9]{3,5}\))"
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
    rf"|[0-9]+(?P<ending>{_ENDING})?",
    "latin": rf"[IVX]+(?P<roman_ending>{_ENDING})|[A-Za-z]+(?:['’][A-Za-z]+)*",
    "ready": WORD_MARK,
    "foreign": r"[^\W\d_A-Za-zА-Яа-яЁё²³¹º¼-¾\u2070-\u218f]+",
    "mark": r"-{2,3}|\.{2,}|''|``|<<|>>|[⁰¹²³⁴-⁹⁻]+|\S",
}
_PLAIN = re.compile(  # most tokens; the full pattern is compiled only for a text that needs it
    rf"(?P<lead> ?)(?:(?P<word>{_KINDS['word']})|(?P<mark>[,!?:;«»—…)]|\.(?!\.)))"
)
_ROMAN_LETTERS = re.compile("[IVXLCDM]+")


@cache
def _any_token() -> re.Pattern[str]:
    lead = rf"(?P<lead>(?:\s|{NOTE_MARK}|[{EMPHASIS_MARK}{AS_CARDINAL}{AS_ORDINAL}])*+)"
    kinds = "|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _KINDS.items())
    return re.compile(f"{lead}(?:{kinds}|(?P<edge>$))")


class Token:
    """`spoken` is None until a rule has read it. The edges of a sentence link to themselves."""

    prev: "Token"
    next: "Token"
    spoken: str | None = None
    glued = False  # spoken with no space before it
    last: "Token | None" = None  # of the tokens that one rule read with this one
    short: Shortening | None = None
    # Of numbers:
    digits = ""  # of the whole part
    decimals = ""
    ending = ""  # as in 5-го
    value: int | None = None  # of a whole number, Arabic or Roman
    form: Form | None = None  # that it was read in
    is_ordinal = False
    has_clock = False  # it was read as a time of day

    def __init__(self, kind: str, text: str = "", lead: str = " ") -> None:
        self.kind = kind
        self.text = text
        self.lead = lead  # the spaces and marks before it
        self.key = text.lower().replace("+", "").replace("ё", "е") or text

    @property
    def spaced(self) -> bool:
        return " " in self.lead

    @property
    def is_dash(self) -> bool:
        return self.text in DASHES

    @property
    def is_tied(self) -> bool:
        """Whether it is a hyphen with no space on either side."""
        return self.text == "-" and not self.spaced and not self.next.spaced

    @property
    def is_unit(self) -> bool:
        return self.short is not None and self.short.kind == UNIT

    @property
    def is_capitalized(self) -> bool:
        return self.text.lstrip("+")[:1].isupper()

    def has_flag(self, flag: str) -> bool:
        return self.short is not None and flag in self.short.flags

    @property
    def parses(self) -> tuple[Parse, ...]:
        return parses(self.key) if self.kind == "word" else ()

    @property
    def lemma(self) -> str:
        """The likeliest dictionary form of a word, or of what an abbreviation stands for."""
        if self.short:
            return self.short.reading.replace("ё", "е")
        return self.parses[0].lemma if self.kind == "word" else ""

    def say(self, words: str, through: "Token | None" = None) -> bool:
        """Give the reading of this token, or of all up to `through`. True: the rule is done."""
        self.spoken, self.last = words, through
        token = self
        while through and token is not through:
            token = token.next
            token.spoken = ""
        return True

    def say_cardinal(self, form: Form) -> bool:
        self.form = form
        return self.say(cardinal(self.value or 0, form))

    def say_ordinal(self, form: Form) -> bool:
        self.form, self.is_ordinal = form, True
        return self.say(ordinal(self.value or 0, form))

    def onward(self, limit: int) -> Iterator["Token"]:
        token = self.next
        while limit and token.kind != "edge":
            yield token
            token, limit = token.next, limit - 1

    def backward(self, limit: int) -> Iterator["Token"]:
        token = self.prev
        while limit and token.kind != "edge":
            yield token
            token, limit = token.prev, limit - 1


def tokenize(text: str) -> list[Token]:
    """The tokens of mended text. The last is an edge, which holds any trailing marks."""
    tokens: list[Token] = []
    keys = shortenings.index()
    position = 0
    while not tokens or tokens[-1].kind != "edge":
        match = _PLAIN.match(text, position)
        if not match and position == len(text):
            tokens.append(Token("edge"))
            break
        match = match or _any_token().match(text, position)
        assert match and match.lastgroup  # the last two patterns leave nothing out
        kind = match.lastgroup
        token, position = Token(kind, match[kind], match["lead"]), match.end()
        if kind == "number":
            _parse_number(token, match)
        elif token.key.partition("-")[0] in keys and (
            found := shortenings.find(text, match.start(kind))
        ):
            token = Token("short", text[match.start(kind) : found[1]], token.lead)
            token.short, position = found
        elif kind == "latin" and (numeral := _ROMAN_LETTERS.match(token.text)):
            token.ending = (match["roman_ending"] or "").lstrip(" -")
            if token.ending or numeral[0] == token.text:
                token.value = roman_value(numeral[0])
        tokens.append(token)
    if tokens[-2:-1] and tokens[-2].short and tokens[-2].text.endswith("."):
        tokens.insert(-1, Token("mark", ".", ""))  # the one dot also ends the sentence
    _put_money_last(tokens)
    _link(tokens)
    return tokens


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


def _put_money_last(tokens: list[Token]) -> None:
    """`$5—7 млн` is spoken as `5—7 млн $`."""
    for index, token in enumerate(tokens):
        if token.short is None or not token.has_flag("money") or token.text[-1] in ".бр":
            continue
        if tokens[index + 1].kind != "number" or (index and tokens[index - 1].kind == "number"):
            continue
        end = index + 1
        if tokens[end + 1].is_dash and not tokens[end + 1].spaced:
            end += 2 * (tokens[end + 2].kind == "number")
        if tokens[end + 1].has_flag("scale") or is_scale_word(tokens[end + 1]):
            end += 1
        if index and tokens[index - 1].has_flag("scale"):
            continue
        tokens[index + 1].lead, token.lead = token.lead + tokens[index + 1].lead, " "
        tokens[index : end + 1] = [*tokens[index + 1 : end + 1], token]


def is_scale_word(token: Token) -> bool:
    return bool(
        re.fullmatch("(?:тысяч|миллион|миллиард|триллион)(?:[а-я]|[аео][вйм]и?|ах)?", token.key)
    )


def _link(tokens: list[Token]) -> None:
    previous = Token("edge")
    previous.prev = previous
    for token in tokens:
        previous.next, token.prev = token, previous
        previous = token
    previous.next = previous
