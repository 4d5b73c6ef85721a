"""Numbers as words, in a given form."""

import re
from functools import lru_cache

from ttsfilters.languages.ru.normalize.grammar import DIRECT, Form, size_class

MAX_DIGITS = 15  # trillions; a longer number is read in groups
NOMINATIVE = Form()
GROUPS = {  # collective numerals: the nominative and the genitive
    2: ("двое", "двоих"), 3: ("трое", "троих"), 4: ("четверо", "четверых"),
    5: ("пятеро", "пятерых"), 6: ("шестеро", "шестерых"), 7: ("семеро", "семерых"),
}  # fmt: skip

_CASES = {"nomn": "n", "gent": "g", "datv": "d", "accs": "a", "ablt": "i", "loct": "p"}
_RESPELLED = {  # words whose stress a dictionary could not choose, and the usual forms of zero
    "сорока": "сорок+а", "семью": "семь+ю", "пятью": "пять+ю", "шестью": "шесть+ю",
    "восемью": "восемь+ю", "девятью": "девять+ю", "десятью": "десять+ю",
    "ноля": "нуля", "нолю": "нулю", "нолём": "нулём", "ноле": "нуле",
}  # fmt: skip
_ROMAN = re.compile("M{0,3}(CM|CD|D?C{0,3})(XC|XL|L?X{0,3})(IX|IV|V?I{0,3})")
_ROMAN_DIGITS = {"I": 1, "V": 5, "X": 10, "L": 50, "C": 100, "D": 500, "M": 1000}
_MAX_DECIMALS = 4


@lru_cache(4096)
def _words(number: int, kind: str, form: Form) -> str:
    from num2words import num2words

    words: str = num2words(
        number,
        lang="ru",
        to=kind,
        case=_CASES[form.case],
        gender=form.gender[0],
        plural=form.plural,
        animate=form.animate,
    )
    return re.sub(r"^одн\w+ (?=тысяч)", "", words)


def cardinal(number: int, form: Form = NOMINATIVE) -> str:
    # Only the simple numerals show animacy: вижу двух котов, but вижу двадцать два кота.
    animate = form.animate and number < 1000 and (number < 5 or size_class(number) == "one")
    gender = form.gender if number % 1000 else "masc"
    words = _words(number, "cardinal", Form(form.case, gender, False, animate))
    if gender != "masc" and number >= 10**6:  # num2words would give the millions this gender too
        words = f"{cardinal(number - number % 1000, form)} {cardinal(number % 1000, form)}"
    return " ".join(_RESPELLED.get(word, word) for word in words.split())


def ordinal(number: int, form: Form = NOMINATIVE) -> str:
    return _words(number, "ordinal", form._replace(gender="masc") if form.plural else form)


def fraction(numerator: int, denominator: int, case: str = "nomn") -> str:
    if size_class(numerator) == "one":
        parts = ordinal(denominator, Form(case, "femn"))
    else:
        parts = ordinal(denominator, Form("gent" if case in DIRECT else case, plural=True))
    return f"{cardinal(numerator, Form(case, 'femn'))} {parts}"


def decimal(whole: int, decimals: str, case: str = "nomn") -> str:
    if len(decimals) > _MAX_DECIMALS:
        return f"{cardinal(whole, Form(case))} запятая {in_groups(decimals)}"
    if size_class(whole) == "one":
        wholes = {"nomn": "целая", "accs": "целую"}.get(case, "целой")
    else:
        wholes = {"datv": "целым", "ablt": "целыми"}.get(case, "целых")
    parts = fraction(int(decimals), 10 ** len(decimals), case)
    return f"{cardinal(whole, Form(case, 'femn'))} {wholes} {parts}"


def combining(number: int) -> str:
    """The number as the first part of a word: сорока-, двадцатиодно-, сто-."""
    words = _words(number, "cardinal", Form("gent")).split()
    special = {"одного": "одно", "одной": "одно", "ста": "сто", "девяноста": "девяносто"}
    if number == 1000:
        return "тысяче"
    return "".join(special.get(word, word) for word in words)


def one_by_one(digits: str) -> str:
    return " ".join(cardinal(int(digit)) for digit in digits)


def with_zeros(digits: str) -> str:
    """`007` as ноль ноль семь."""
    rest = digits.lstrip("0")
    if len(rest) > MAX_DIGITS:
        return in_groups(digits)
    return " ".join(["ноль"] * (len(digits) - len(rest)) + ([cardinal(int(rest))] if rest else []))


def in_groups(digits: str) -> str:
    """A long string of digits in threes, and in twos at its end, as people dictate it."""
    groups = []
    while digits:
        size = 2 if len(digits) in (2, 4) else 3
        groups.append(with_zeros(digits[:size]))
        digits = digits[size:]
    return (", " if len(groups) > 2 else " ").join(groups)


def roman_value(text: str) -> int | None:
    if not text or not _ROMAN.fullmatch(text):
        return None
    values = [_ROMAN_DIGITS[letter] for letter in text]
    following = [*values[1:], 0]
    return sum(-v if v < after else v for v, after in zip(values, following, strict=True))
