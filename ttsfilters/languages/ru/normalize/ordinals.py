"""Rules for ordinals, Roman numerals, and numbers written with an ending or inside a word."""

import re

from ttsfilters.languages.ru.normalize import context, numerals
from ttsfilters.languages.ru.normalize.context import (
    agreeing_form,
    choose_form,
    first_member,
    head_after,
    in_class,
    last_member,
)
from ttsfilters.languages.ru.normalize.dates import is_month, say_ordinal
from ttsfilters.languages.ru.normalize.grammar import (
    ADJECTIVES,
    Form,
    agree,
    gender_of,
    is_known,
    size_class,
)
from ttsfilters.languages.ru.normalize.tables import CASES, word_class
from ttsfilters.languages.ru.normalize.tokens import AS_CARDINAL, AS_ORDINAL, Token

_ORDINAL_FORMS = [
    Form(case, gender, plural)
    for gender, plural in (("masc", False), ("femn", False), ("neut", False), ("masc", True))
    for case in ("nomn", "gent", "loct", "datv", "accs", "ablt")
]
_CARDINAL_ENDING = re.compile(r"(?:д?ц?а?т|м)и|[уеё]х|р[её]х|мя|ка|ста|тью")
_JOINING_ENDING = re.compile(r"(?:[тм]и|[уеё]?х)-?")
_MAX_REIGN = 30
_COMMON_ROMAN = re.compile("[IVX]+")


def _ends_in(token: Token, ending: str, form: Form) -> bool:
    word = numerals.ordinal(token.value or 0, form)
    return word.replace("ё", "е").endswith(ending.replace("ё", "е"))


def ending_cardinal(token: Token) -> bool:
    """20-ти, 2-х, 3-мя"""
    value, ending = token.value or 0, token.ending
    few = size_class(value) == "few"
    head = head_after(token)
    is_decade = context.is_year_word(token.next) or value % 10 == 0
    counts = head and not is_decade and not in_class(head.token, "ranked") and value < 100
    if ending == "х" and (few or (counts and head and head.nouns[0].form.plural)):
        ending = "ух"
    elif ending == "м" and few and head and all(p.form.plural for p in head.nouns):
        return _say_cardinal(token, Form("datv"))
    if token.kind != "number" or token.value is None or not _CARDINAL_ENDING.fullmatch(ending):
        return False
    if ending == "ми" and is_decade:
        return False
    if ending in ("мя", "тью"):
        return _say_cardinal(token, Form("ablt"))
    oblique = [case for case in context.asked_cases(token) if case in ("gent", "datv", "loct")]
    return _say_cardinal(token, Form(oblique[0] if oblique else "gent"))


def _say_cardinal(token: Token, form: Form) -> bool:
    token.form = form
    return token.say(numerals.cardinal(token.value or 0, form))


def ending_ordinal(token: Token) -> bool:
    """5-й, в 90-х, 2-го; also the first of «60—70-е»"""
    last = last_member(token)
    ending = token.ending or (last.ending if first_member(last) is first_member(token) else "")
    if (
        not ending
        or token.value is None
        or (_CARDINAL_ENDING.fullmatch(ending) and not token.ending)
    ):
        return False
    if not token.ending and ending == "х" and size_class(last.value or 0) == "few":
        return False
    forms = [
        form
        for form in _ORDINAL_FORMS
        if _ends_in(last if not token.ending else token, ending, form)
    ]
    forms = forms or [form for form in _ORDINAL_FORMS if _ends_in(token, ending[-1], form)]
    if not forms:
        return _say_cardinal(token, Form("gent"))
    return say_ordinal(token, _fitting(token, last, forms))


def _fitting(token: Token, last: Token, forms: list[Form]) -> Form:
    """Among the forms that an ending allows, the one that agrees with a noun beside it."""
    word = last.next
    if context.is_year_word(word) and word.short:
        masculine = [form for form in forms if form.gender == "masc"] or forms
        case = context.time_case(first_member(token)) or "gent"
        return next((form for form in masculine if form.case == case), masculine[0])
    head = head_after(last)
    if is_month(word) and word.key.endswith(("а", "я")):
        nouns = [Form(case, "neut") for case in CASES]
    elif word.short and context.is_noun(word):
        nouns = [Form(case, gender_of(word.short.reading)) for case in CASES]
    else:
        nouns = [parse.form for parse in head.nouns] if head else []
    if first_member(last) is not last:
        nouns += [noun._replace(plural=False) for noun in nouns]
    before = [parse.form for parse in token.prev.parses if parse.part == "NOUN"]
    value = token.value or 0
    if value % 10 == 0 and value >= 20 and not any(_agreeing(forms, nouns)):
        if (plural := [form for form in forms if form.plural]) and forms[0].case != "loct":
            return choose_form(token, plural) or plural[0]
    for candidates in (nouns, before):
        if agreeing := _agreeing(forms, candidates):
            return choose_form(token, agreeing) or agreeing[0]
    asked = context.asked_cases(first_member(token))
    singular = [form for form in forms if not form.plural] or forms
    if not asked and len(token.ending) == 1 and context.is_verb(token.prev):  # финишировал 2-м
        asked = ("ablt",)
    return next((form for case in asked for form in singular if form.case == case), singular[0])


def _agreeing(forms: list[Form], nouns: list[Form]) -> list[Form]:
    def key(form: Form) -> tuple[str, str]:
        is_like_genitive = form.case == "accs" and form.animate and form.gender == "masc"
        return "gent" if is_like_genitive else form.case, "plur" if form.plural else form.gender

    wanted = [key(noun) for noun in nouns]
    return sorted((f for f in forms if key(f) in wanted), key=lambda f: wanted.index(key(f)))


def compound(token: Token) -> bool:
    """40-летний, 5-ти этажный, 1,5-литровый, 2- и 3-комнатные"""
    word = token.next.next if token.next.text == "-" else token.next
    tied = token.next.is_tied
    if word.key in (",", "и", "или") and not token.next.spaced and token.next.text == "-":
        return token.value is not None and token.say(numerals.combining(token.value), token.next)
    if word.kind != "word" or (token.ending and not _JOINING_ENDING.fullmatch(token.ending)):
        return False
    stems = tuple(word_class("compound"))
    rest = word.text
    if not word.key.startswith(stems) and (joint := _JOINING_ENDING.match(rest)):
        rest = rest[joint.end() :] if rest[joint.end() :].startswith(stems) else rest
    known = rest.lower().replace("ё", "е").startswith(stems)
    is_adjective = word.parses[0].part in ADJECTIVES
    if tied and not (known or (is_adjective and len(rest) > 4) or rest.endswith("ник")):
        return False
    if not tied and not (known and _is_split_compound(token, word)):
        return False
    start = _combining(token)
    return start is not None and token.say(start + rest.lower(), word)


def _is_split_compound(token: Token, word: Token) -> bool:
    """«20 летний» is one word, but «20 летних дней» is a count."""
    if word.key.startswith("лети"):
        return word.parses[0].part == "NOUN"
    if word.parses[0].part not in ADJECTIVES and not word.key.endswith(("ый", "ая", "ой", "ую")):
        return False
    if word.key in ("часов", "метров", "километров", "сантиметров", "литров", "тонн", "граммов"):
        return False
    counts = (
        word.key.endswith(("ых", "их"))
        or (size_class(token.value or 0) == "one"
        and token.value == 1)
    )
    return bool(token.ending) or not word.spaced or not counts


def _combining(token: Token) -> str | None:
    if token.value is not None:
        return numerals.combining(token.value)
    if len(token.digits) > numerals.MAX_DIGITS:
        return None
    if token.decimals == "5":
        whole = int(token.digits)
        return "полутора" if whole == 1 else f"{numerals.combining(whole)} с половиной "
    return numerals.decimal(int(token.digits), token.decimals) + " "


def unit_adjective(token: Token) -> bool:
    """76-мм пушка, 10%-ный раствор, 5% раствора is not one"""
    unit = token.next.next if token.next.is_tied else token.next
    if not unit.short or not unit.is_unit or not unit.short.extra or unit.has_flag("money"):
        return False
    start = _combining(token)
    if start is None or token.ending or (unit.short.spelling == "г" and context.could_be_year(token)):
        return False
    adjective = unit.short.extra + ("ой" if unit.short.extra == "часов" else "ый")
    written = unit.next.next if unit.next.is_tied else unit.next
    if written.kind == "word" and not written.spaced and len(written.text) <= 4:
        ending = written.key.removeprefix("н")
        forms = [form for form in _ORDINAL_FORMS if agree(adjective, form).endswith(ending)]
        if forms:
            return token.say(start + agree(adjective, _fitting(token, written, forms)), written)
    head = head_after(unit)
    if not token.next.is_tied:
        qualifies = unit.short.spelling in ("%", "мм") and head and not head.token.is_capitalized
        if not qualifies or not head or not _is_only_noun_phrase(token, head):
            return False
    form = agreeing_form(token, head) if head else Form()
    return token.say(start + agree(adjective, form or Form()), unit)


def _is_only_noun_phrase(token: Token, head: context.Head) -> bool:
    """Whether the noun cannot be what is measured, nor the start of another phrase."""
    if any(parse.form.case == "gent" for parse in head.nouns):
        return False
    return context.preposition(token) not in ("на", "до", "от") and token.prev.kind != "mark"


def before_noun(token: Token) -> bool:
    """в 5 классе, 3 место, орден 2 степени, в 19 в."""
    last = last_member(token)
    if token.value is None or last.value is None or AS_CARDINAL in token.lead:
        return False
    if last.next.short and last.next.lemma == "век":
        return _say_century(token)
    if last.next.short and last.next.lemma in ("класс", "этаж"):
        return say_ordinal(token, Form(context.time_case(first_member(token)) or "nomn"))
    head = head_after(last)
    if not head or token.value == 0 or context.could_be_year(token):
        return False
    if AS_ORDINAL not in token.lead and not _ranks(token, last, head):
        return False
    form = agreeing_form(token, head, in_series=first_member(last) is not last or last is not token)
    return form is not None and say_ordinal(token, form)


def _ranks(token: Token, last: Token, head: context.Head) -> bool:
    first = first_member(last)
    before, asked = context.governor(first), context.asked_cases(first)
    is_ranked = in_class(head.token, "ranked")
    if (
        first.prev.is_tied
        or (in_class(before, "label") and not is_ranked)
        or before.kind == "latin"
    ):
        return False
    singular = [p.form for p in head.nouns if not p.form.plural and "Fixd" not in p.grammemes]
    if head.nouns[0].lemma in ("век", "столетие") and (last.value or 0) <= 21:
        lasts = head.token.next.key == "назад" or context.preposition(first) in ("через", "спустя")
        if first is not last or (last.value or 0) > 4:
            return not lasts and (bool(singular) or first is not last)
    if not singular or (head.nouns[0].is_name and head.token.is_capitalized):
        return False
    counts = [form.case for form in context.count_forms(last.value or 0, head)]
    if not counts:
        cases = {form.case for form in singular}
        fits = not asked or not cases.isdisjoint(asked)
        is_noun = head.nouns[0].part == "NOUN" and context.likely(head.token)[0].part == "NOUN"
        return is_ranked or (fits and is_noun and (last.value or 0) <= 200 and bool(asked))
    if asked and not set(asked) & set(counts):
        return any(form.case in asked for form in singular)
    if not is_ranked:
        return False
    if size_class(last.value or 0) == "one":
        return head.nouns[0].lemma not in ("часть", "группа") or bool(asked)
    if head.adjectives:
        return not head.adjectives[0].form.plural
    return (
        size_class(last.value or 0) == "few"
        and context.is_noun(before)
        and not before.is_unit
        and (head.nouns[0].lemma in word_class("graded"))
    )


def _say_century(token: Token) -> bool:
    first = first_member(token)
    after_noun = context.is_noun(context.governor(first))
    return say_ordinal(token, Form(context.time_case(first) or ("gent" if after_noun else "nomn")))


def after_noun(token: Token) -> bool:
    """глава 5, в томе II"""
    first = first_member(token)
    noun = first.prev
    if not token.value or token.value > 200 or not in_class(noun, "numbered"):
        return False
    last = last_member(token)
    head = head_after(last)
    if token.kind == "number" and (last.next.is_unit or (head and not head.token.is_capitalized)):
        if not head or context.count_forms(last.value or 0, head):
            return False
    return say_ordinal(token, _form_of(noun)._replace(plural=False))


def _form_of(noun: Token) -> Form:
    if noun.form:
        return noun.form
    parses = [parse for parse in noun.parses if parse.part == "NOUN"]
    forms = [parse.form._replace(animate=False) for parse in parses if not parse.form.animate]
    return choose_form(noun, forms or [parse.form for parse in parses]) or Form()


def asked_ordinal(token: Token) -> bool:
    """say-as with no noun to agree with"""
    if AS_ORDINAL not in token.lead or token.value is None:
        return False
    return say_ordinal(token, Form(context.time_case(token) or "nomn"))


def roman_before_noun(token: Token) -> bool:
    """XX век, в XVIII—XIX вв., II Всероссийский съезд"""
    last = last_member(token)
    if not token.value:
        return False
    if last.next.short and last.next.lemma == "век":
        return _say_century(token)
    head = head_after(last)
    if not head or token.prev.kind == "latin":
        return False
    is_ranked = in_class(head.token, "ranked")
    if not _COMMON_ROMAN.fullmatch(token.text) and not (len(token.text) > 2 and is_ranked):
        if len(token.text) < 3 or token.text in ("MIX", "DIV", "CDI", "MMX", "DCC"):
            return False
    if not is_ranked and (_ruler(token) or in_class(token.prev, "numbered")):
        return False
    if not is_ranked and token.text in ("X", "V") and not head.token.next.is_capitalized:
        if not (token.next.is_capitalized or head.adjectives):
            return False
    if is_ranked and _ruler(token) and head.nouns[0].lemma not in word_class("graded"):
        return False
    form = agreeing_form(token, head, in_series=first_member(last) is not last or last is not token)
    if form and first_member(last) is not first_member(token):  # с XV по XVII век
        form = form._replace(case=context.time_case(token) or form.case)
    return form is not None and say_ordinal(token, form)


def _ruler(token: Token) -> list[Form]:
    """The forms of the name before a regnal number."""
    name = token.prev
    if name.kind != "word" or not name.is_capitalized or (token.value or 0) > _MAX_REIGN:
        return []
    parses = [p for p in name.parses if p.part == "NOUN" and not p.form.plural]
    named = [p for p in parses if "Name" in p.grammemes] or [p for p in parses if p.is_name]
    if not named and name.prev.kind != "edge" and not in_class(name, "numbered"):
        named = [p for p in parses if p.form.animate or not is_known(name.key)]
    declined = [p for p in named if "Fixd" not in p.grammemes] or named
    masculine = [p for p in declined if p.form.gender == "masc"]  # Александра I is more often he
    return [parse.form._replace(animate=True) for parse in masculine or declined]


def regnal_number(token: Token) -> bool:
    """Пётр I, при Екатерине II"""
    if not token.value or not _COMMON_ROMAN.fullmatch(token.text):
        return False
    if not (forms := _ruler(first_member(token))):
        return False
    start = first_member(token).prev
    while (
        start.prev.is_capitalized and start.prev.kind == "word" and not context.preposition(start)
    ):
        start = start.prev
    titles = {p.form.case for p in start.prev.parses if p.part == "NOUN" and p.form.animate}
    agreeing = [form for form in forms if form.case in titles]
    return say_ordinal(token, choose_form(start, agreeing or forms) or forms[0])


def roman_alone(token: Token) -> bool:
    """A chapter's number on its own line, Civilization IV"""
    if not token.value:
        return False
    alone = token.prev.kind == "edge" and (token.next.kind == "edge" or token.next.text in ".)")
    is_usual = _COMMON_ROMAN.fullmatch(token.text) and token.text != "XXX"
    if alone and (is_usual or (token.text[0] in "XL" and token.text != "XL")):
        return token.say(numerals.cardinal(token.value))
    in_russian = token.prev.kind == "word" and token.next.kind != "latin" and not token.next.is_tied
    if not is_usual or (len(token.text) == 1 and not (token.text == "I" and in_russian)):
        return False
    if case := context.time_case(first_member(token)):
        return say_ordinal(token, Form(case))
    return token.say(numerals.cardinal(token.value))
