"""Rules for amounts: cardinals, decimals, fractions, money and units."""

import unicodedata

from ttsfilters.languages.ru.normalize import context, numerals
from ttsfilters.languages.ru.normalize.context import (
    asked_cases,
    first_member,
    governor,
    head_after,
    in_class,
    last_member,
    preposition,
)
from ttsfilters.languages.ru.normalize.grammar import (
    DIRECT,
    Form,
    count,
    gender_of,
    inflect,
    size_class,
)
from ttsfilters.languages.ru.normalize.tables import CASES, government, word_class
from ttsfilters.languages.ru.normalize.tokens import Token, is_scale_word

_MANY = 5
_TIME_UNITS = ("секунда", "минута", "час", "день", "сутки", "неделя", "месяц", "год")
_ACTION_NOUNS = ("ние", "тие", "ция", "ство", "овка", "пка", "йка", "жа", "ор", "уск")
_MAX_DENOMINATOR = 100


def _preferred_cases(token: Token) -> tuple[str, ...]:
    """The cases that an amount may have here, the likeliest first."""
    earlier = context.previous_member(token)
    if earlier and earlier.form and not earlier.is_ordinal:
        return (earlier.form.case, *CASES)
    if link := _earlier_amount(token):
        return (link.case, *CASES)
    key, last = preposition(token), last_member(token)
    noun = last.next.next if last.next.has_flag("scale") and last.next.next.is_unit else last.next
    if key in ("в", "во") and _is_a_place(noun):
        return ("loct", "accs")
    if key in ("с", "со") and _is_a_start(token, noun):
        return ("gent", "ablt")
    if key == "по" and size_class(token.value or 0) == "one":
        return ("datv", "accs")
    if key in ("более", "менее", "больше", "меньше") and (outer := preposition(governor(token))):
        return ("gent", *government("preposition")[outer])
    return (*(asked_cases(token) or _unprompted_cases(token)), *CASES)


def _earlier_amount(token: Token) -> Form | None:
    """«между 5 км и 7 км», «из 2 комнат и 1 кухни», «до 2 ч 30 мин»: one case for both."""
    joined = token.prev.key in ("и", "или")
    noun = token.prev.prev if joined else token.prev
    number = noun.prev
    if number.kind != "number" or number.is_ordinal or not context.is_noun(noun):
        return None
    return number.form if joined or noun.is_unit or noun.lemma in _TIME_UNITS else None


def _is_a_place(noun: Token) -> bool:
    """в 5 км от города, в 30 % случаев"""
    if noun.has_flag("length"):
        following = [word.key for word in noun.onward(3)]
        if following[:2] == ["в", "сторону"] or (following[:1] == ["на"] and "от" in following):
            return True
        return (bool(following) and following[0] in word_class("distant")) or following[:1] == ["по"]
    return noun.text == "%" and noun.next.key == "случаев"


def _is_a_start(token: Token, noun: Token) -> bool:
    """«с 5 до 7», «с 18 лет», as against «с 5 рублями»"""
    if any(word.key in ("до", "по", "на") and word.next.digits for word in token.onward(7)):
        return True
    return in_class(noun, "daytime") or noun.lemma in _TIME_UNITS or noun.has_flag("length")


def _unprompted_cases(token: Token) -> tuple[str, ...]:
    before = governor(token)
    if before.kind != "word":
        return DIRECT
    if context.is_verb(before):
        is_active = "tran" in before.parses[0].grammemes and before.parses[0].part != "PRTS"
        return ("accs", "nomn") if is_active or _is_a_duration(token) else DIRECT
    if (context.is_noun(before) and not before.is_capitalized) or before.prev.kind == "edge":
        if _takes_genitive(before, last_member(token).next):
            return ("gent",)
    for word in token.backward(4):  # купил сыну 1 книгу
        if word.kind != "word":
            break
        if word.parses[0].part in ("VERB", "INFN"):
            return ("accs", "nomn") if "tran" in word.parses[0].grammemes else DIRECT
    return DIRECT


def _is_a_duration(token: Token) -> bool:
    return last_member(token).next.lemma in _TIME_UNITS


def _takes_genitive(noun: Token, counted: Token) -> bool:
    """«гибель 5 человек» and «на высоте 300 м», but «высотой 300 м» and «в городе 5 школ»."""
    parse = noun.parses[0]
    listed = government("noun").get(parse.lemma)
    if parse.part != "NOUN" or (listed and listed[0] != "gent"):
        return False
    measures = counted.is_unit or counted.lemma in word_class("measure") or is_scale_word(counted)
    if measures:
        return bool(listed) and parse.lemma in word_class("mark") and bool(preposition(noun))
    if counted.kind != "word" or counted.lemma in ("раз",):
        return False
    return bool(listed) or (parse.lemma.endswith(_ACTION_NOUNS) and not _is_a_location(noun))


def _is_a_location(noun: Token) -> bool:
    start = noun.prev if noun.prev.kind == "word" and not preposition(noun) else noun
    return preposition(start) in ("в", "во", "на", "у")


def _form_of_amount(token: Token) -> Form:
    cases, last = _preferred_cases(token), last_member(token)
    if last.next.short and last.next.is_unit:
        animate = False
        return Form(cases[0], gender_of(last.next.short.reading), False, animate)
    head = head_after(last)
    if not head:
        return Form(cases[0])
    forms = context.count_forms(last.value, head) if last.value is not None else []
    if last is not token and first_member(last) is not first_member(token):  # от 1 до 3 недель
        return Form(cases[0], head.gender)
    if forms and not asked_cases(first_member(token)) and _is_object(token, forms):
        cases = ("accs", *cases)
    fallback = Form(cases[0], head.gender if last.value is None else "masc")
    return next((form for case in cases for form in forms if form.case == case), fallback)


def _is_object(token: Token, forms: list[Form]) -> bool:
    """«видел 1 кота»: the noun's genitive is an accusative."""
    return context.is_verb(governor(token)) and all(form.case != "nomn" for form in forms)


def cardinal(token: Token) -> bool:
    """2 чашки, к 5 часам, более 300 км"""
    if token.value is None:
        return False
    token.form = _form_of_amount(token)
    return token.say(numerals.cardinal(token.value, token.form))


def money_with_change(token: Token) -> bool:
    """$114.34, 99,90 руб."""
    unit = token.next.short
    if len(token.decimals) != 2 or not unit or "money" not in unit.flags or not unit.extra:
        return False
    case = _preferred_cases(token)[0]
    amounts = [(int(token.digits), unit.reading), (int(token.decimals), unit.extra)]
    token.form = Form(case)
    words = [
        f"{numerals.cardinal(amount, Form(case, gender_of(noun)))} {count(noun, amount, case)}"
        for amount, noun in amounts
        if amount
    ]
    return bool(words) and token.say(" ".join(words), token.next)


def decimal(token: Token) -> bool:
    """18,75"""
    if not token.decimals:
        return False
    token.form = Form(_preferred_cases(token)[0])
    return token.say(numerals.decimal(int(token.digits), token.decimals, token.form.case))


def fraction(token: Token) -> bool:
    """2/3, 1/8 финала"""
    slash, below = token.next, token.next.next
    if slash.text not in ("/", "⁄") or slash.spaced or not token.value or not below.value:
        return False
    if below.kind != "number" or below.next.text == "/" or token.prev.text == "/":
        return False
    if not token.value < below.value <= _MAX_DENOMINATOR and below.value != 1000:
        return False
    return _say_fraction(token, token.value, below.value, below)


def fraction_sign(token: Token) -> bool:
    """½"""
    above, slash, below = unicodedata.normalize("NFKC", token.text).partition("⁄")
    if not (slash and above and below):
        return False
    return _say_fraction(token, int(above), int(below), token)


def _say_fraction(token: Token, above: int, below: int, last: Token) -> bool:
    whole = token.prev.form if token.prev.kind == "number" and not token.prev.is_ordinal else None
    case = whole.case if whole else _preferred_cases(token)[0]
    if preposition(token) in ("в", "во") and last.next.key == "финала":
        case = "accs" if any(in_class(word, "motion") for word in token.backward(3)) else "loct"
    last.form, last.value = Form(case), None
    words = numerals.fraction(above, below, case)
    if whole:
        words = "с половиной" if (above, below) == (1, 2) else f"и {words}"
    return token.say(words, last)


def unit(token: Token) -> bool:
    """5 км, 2 млн руб., 100 руб./кг"""
    if not token.short or not token.is_unit:
        return False
    noun, number = token.short.reading, token.prev
    if number.is_tied:
        number = number.prev
    if number.text == "/":
        number.spoken = (
            "в" if noun in _TIME_UNITS else "за" if number.prev.has_flag("money") else "на"
        )
        return token.say(inflect("год" if token.key == "г." else noun, "accs"))
    if number.has_flag("scale") or is_scale_word(number):
        return token.say(count(noun, 1000, "nomn"))
    if number.form and number.is_ordinal:
        noun = "год" if context.is_year_word(token) else noun
        several = token.key[:2] in ("гг", "вв", "г.", "в.") and token.key.count(token.key[0]) > 1
        several |= number.form.plural or (noun == "год" and first_member(number) is not number)
        return token.say(inflect(noun, number.form.case, several))
    if number.kind == "number" or number.form:
        if token.key == "с." and number.prev.is_dash and number.prev.prev.text == ".":
            noun = "страница"  # in a bibliography
        return token.say(count(noun, number.value, number.form.case if number.form else "nomn"))
    return token.say(_uncounted(token, noun))


def _uncounted(token: Token, noun: str) -> str:
    """несколько км, в кг, за кв. м"""
    before = token.prev
    if before.kind == "word" and (before.parses[0].part == "NUMR" or in_class(before, "many")):
        few = before.key in ("два", "две", "три", "четыре", "полтора", "полторы")
        case = before.parses[0].form.case if before.parses[0].part == "NUMR" else "nomn"
        return count(noun, 2 if few else _MANY, case if case in CASES else "nomn")
    key = preposition(token)
    if key in ("в", "во") and noun not in _TIME_UNITS:
        return inflect(noun, "loct", plural=True)
    if key:
        return inflect(noun, government("preposition")[key][0])
    return (
        inflect(noun, "nomn")
        if before.kind == "edge" or noun == "процент"
        else count(noun, _MANY, "nomn")
    )
