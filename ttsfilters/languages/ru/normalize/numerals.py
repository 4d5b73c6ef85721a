"""Numbers as words, in a given form."""

import re
from functools import lru_cache

from ttsfilters.linguistics.normalize.digits import Digits
from ttsfilters.linguistics.normalize.grammar import DIRECT, Form, size_class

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
_COMBINING = {  # where the first part of a word is not the genitive
    "ноля": "нуль", "одного": "одно", "одной": "одно", "девяноста": "девяносто", "ста": "сто",
}  # fmt: skip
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
    words = _words(number, "cardinal", Form(form.case, gender, animate=animate))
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
    """The number as the first part of a word: сорока-, двадцатиодно-, двухтысяче-, миллионо-."""
    words = _words(number, "cardinal", Form("gent")).split()
    if words[-1].startswith("тысяч"):
        words[-1] = "тысяче"
    elif number and number % 10**6 == 0:
        words[-1] = words[-1].removesuffix("ов").removesuffix("а") + "о"
        if words[:-1] == ["одного"]:
            del words[0]
    return "".join(_COMBINING.get(word, word) for word in words)


DIGITS = Digits(cardinal)
one_by_one, with_zeros, in_groups = DIGITS.one_by_one, DIGITS.with_zeros, DIGITS.in_groups
