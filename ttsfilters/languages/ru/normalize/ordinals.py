"""Rules for ordinals that nothing in the spelling marks, and for Roman numerals."""

import re

from ttsfilters.languages.cyrillic.grammar import Form, size_class
from ttsfilters.languages.cyrillic.tokens import AS_ORDINAL, could_be_year
from ttsfilters.languages.ru.normalize import context, numerals
from ttsfilters.languages.ru.normalize.context import (
    Head,
    choose_form,
    first_member,
    head_after,
    in_class,
    last_member,
)
from ttsfilters.languages.ru.normalize.grammar import gender_of, is_known
from ttsfilters.languages.ru.normalize.tables import word_class
from ttsfilters.languages.ru.normalize.tokens import Token

_MAX_REIGN = 30
_MAX_RANK = 200
_LAST_CENTURY = 22
_COMMON_ROMAN = re.compile("[IVX]+")
_ALSO_WORDS = ("MIX", "DIV", "CDI", "MMX", "DCC", "XXX")
_CENTURY = ("век", "столетие")


def century(token: Token) -> bool:
    """в XVIII—XIX вв., в конце 19 — начале 20 века"""
    if not 0 < (token.value or 0) <= _LAST_CENTURY:
        return False
    first, word = first_member(token), last_member(token).next
    before = context.governor(first)
    is_part = in_class(before, "season") or before.lemma in ("половина", "четверть", "треть")
    named_later = is_part and any(later.lemma in _CENTURY for later in token.onward(7))
    if not (word.short and word.lemma == "век") and not (named_later and word.kind != "word"):
        return False
    unprompted = "gent" if context.is_noun(before) else "nomn"
    return token.say_ordinal(Form(context.time_case(first) or unprompted))


def before_noun(token: Token) -> bool:
    """в 5 классе, 3 место, орден 2 степени"""
    last = last_member(token)
    if not token.value or last.value is None or could_be_year(token):
        return False
    if last.next.short and last.next.lemma in ("класс", "этаж", "издание"):
        return _say_before_abbreviation(token, last.next)
    head = head_after(last)
    if not head or not (AS_ORDINAL in token.lead or _ranks(last, head)):
        return False
    return _say_agreeing(token, last, head)


def place_by_measure(token: Token) -> bool:
    """2 по величине река"""
    measure = token.next.next
    if not token.value or token.next.key != "по" or not in_class(measure, "ranking"):
        return False
    head = head_after(measure)
    return token.say_ordinal((head and context.agreeing_form(token, head)) or Form())


def _say_before_abbreviation(token: Token, noun: Token) -> bool:
    first = first_member(token)
    case = context.time_case(first) or ("gent" if context.is_noun(first.prev) else "nomn")
    case = "datv" if context.preposition(first) == "по" else case
    return token.say_ordinal(Form(case, gender_of(noun.lemma)))


def _say_agreeing(token: Token, last: Token, head: Head) -> bool:
    in_series = first_member(last) is not last or last is not token
    form = context.agreeing_form(token, head, in_series)
    if form and first_member(last) is not first_member(token):  # с XV по XVII век
        form = form._replace(case=context.time_case(token) or form.case)
    return form is not None and token.say_ordinal(form)


def _ranks(last: Token, head: Head) -> bool:
    """Whether the number gives the noun's place in a row rather than counts it."""
    first, value, noun = first_member(last), last.value or 0, head.nouns[0]
    before, asked = context.governor(first), context.asked_cases(first)
    is_ranked, is_measure = in_class(head.token, "ranked"), noun.lemma in word_class("measure")
    if (
        first.prev.is_tied
        or before.kind == "latin"
        or (in_class(before, "label") and not is_ranked)
    ):
        return False
    singular = {p.form.case for p in head.nouns if not p.form.plural and "Fixd" not in p.grammemes}
    if noun.lemma in _CENTURY and 4 < value <= _LAST_CENTURY:
        lasts = head.token.next.key == "назад" or context.preposition(first) in ("через", "спустя")
        return not lasts and (bool(singular) or first is not last)
    counts = {form.case for form in context.count_forms(value, head)}
    if not singular or (noun.is_name and head.token.is_capitalized):
        return is_ranked and first is not last and noun.lemma == "класс" and bool(asked)
    if _is_determined(before, head):
        return True
    if not counts:
        is_noun = context.likely(head.token)[0].part == "NOUN" and value % 100 != 0
        is_misspelt_count = singular <= {"gent"} or (is_measure and "nomn" in singular)
        return is_ranked or (is_noun and not is_misspelt_count and not singular.isdisjoint(asked))
    if asked and counts.isdisjoint(asked):  # «до 2 класса» would be «до 2 классов»
        return not singular.isdisjoint(asked) and not is_measure and (is_ranked or first is last)
    if not is_ranked:
        key = context.preposition(first)  # на 41 минуте, в 1 корпусе
        is_inside = key == "на" or (key == "в" and value == 1 and not is_measure)
        return is_inside and "loct" in singular and counts <= {"loct", "datv"}
    if size_class(value) == "one":
        if value > 1:  # вышла 21 серия, but в 21 серии
            return noun.lemma in ("место", "этаж") or "loct" in counts & set(asked)
        return bool(asked) or noun.lemma not in ("часть", "группа")
    if head.adjectives:
        return not head.adjectives[0].form.plural
    follows_noun = context.is_noun(before) and not before.is_unit
    return size_class(value) == "few" and follows_noun and noun.lemma in word_class("graded")


def _is_determined(word: Token, head: Head) -> bool:
    """«мой 1 пост», «каждая 2 семья»: a pronoun in the singular cannot go with a count."""
    pronouns = [p.form for p in context.likely(word) if "Apro" in p.grammemes]
    if not pronouns or any(form.plural for form in pronouns):
        return False
    nouns = {(p.form.case, p.form.gender) for p in head.nouns if not p.form.plural}
    return word.key not in ("это", "то", "все") and any(f[:2] in nouns for f in pronouns)


def after_noun(token: Token) -> bool:
    """глава 5, в томе II"""
    noun, last = first_member(token).prev, last_member(token)
    if not 0 < (token.value or 0) <= _MAX_RANK or not in_class(noun, "numbered"):
        return False
    head = head_after(last)
    counts = head and not head.token.is_capitalized and context.count_forms(last.value or 0, head)
    if token.kind == "number" and (last.next.is_unit or counts):
        return False
    forms = [parse.form for parse in noun.parses if parse.part == "NOUN"]
    things = [form for form in forms if not form.animate] or forms
    form = noun.form or choose_form(noun, things) or Form()
    return token.say_ordinal(form._replace(plural=False, animate=False))


def asked_ordinal(token: Token) -> bool:
    """say-as with no noun to agree with"""
    if AS_ORDINAL not in token.lead or token.value is None:
        return False
    return token.say_ordinal(Form(context.time_case(token) or "nomn"))


def roman_before_noun(token: Token) -> bool:
    """XX век, II Всероссийский съезд"""
    last = last_member(token)
    if not token.value or token.prev.kind == "latin":
        return False
    is_common = _COMMON_ROMAN.fullmatch(token.text)
    if is_common and last.next.short and last.next.short.kind == "noun" and not _ruler(token):
        return not last.next.has_flag("number") and _say_before_abbreviation(token, last.next)
    if not (head := head_after(last)):
        return False
    is_ranked = in_class(head.token, "ranked")
    if not is_common and (len(token.text) < 3 or token.text in _ALSO_WORDS):
        return False
    if _ruler(token) and head.nouns[0].lemma not in word_class("graded"):
        return False
    is_letter = token.text in ("X", "V") and not (token.next.is_capitalized or head.adjectives)
    if not is_ranked and (is_letter or in_class(token.prev, "numbered")):
        return False
    return _say_agreeing(token, last, head)


def _ruler(token: Token) -> list[Form]:
    """The forms of the name before a regnal number."""
    name = token.prev
    if name.kind != "word" or not name.is_capitalized or (token.value or 0) > _MAX_REIGN:
        return []
    parses = [p for p in name.parses if p.part == "NOUN" and not p.form.plural]
    named = [p for p in parses if "Name" in p.grammemes] or [p for p in parses if p.is_name]
    if not is_known(name.key):
        return _forms_of_unknown_name(name)
    if not named and name.prev.kind != "edge" and not in_class(name, "numbered"):
        named = [p for p in parses if p.form.animate]
    declined = [p for p in named if "Fixd" not in p.grammemes] or named
    masculine = [p for p in declined if p.form.gender == "masc"]  # Александра I is more often he
    return [parse.form._replace(animate=True) for parse in masculine or declined]


def _forms_of_unknown_name(name: Token) -> list[Form]:
    """Most rulers are men, and their names decline alike."""
    endings = {
        "[ая]": ("gent", "accs", "nomn"),
        "[ую]": ("datv",),
        "[ое]м": ("ablt",),
        "е": ("loct",),
    }
    cases = next((c for e, c in endings.items() if re.search(f"{e}$", name.key)), ("nomn",))
    return [Form(case, animate=True) for case in cases]


def regnal_number(token: Token) -> bool:
    """Пётр I, при Екатерине II"""
    first = first_member(token)
    if not token.value or not _COMMON_ROMAN.fullmatch(token.text) or not (forms := _ruler(first)):
        return False
    start = first.prev
    while start.prev.kind == "word" and start.prev.is_capitalized:
        if context.preposition(start):
            break
        start = start.prev
    titles = {p.form.case for p in start.prev.parses if p.part == "NOUN" and p.form.animate}
    agreeing = [form for form in forms if form.case in titles]
    return token.say_ordinal(choose_form(start, agreeing or forms) or forms[0])


def roman_alone(token: Token) -> bool:
    """A chapter's number on its own line, Civilization IV"""
    if not token.value or token.text in _ALSO_WORDS[:-1]:
        return False
    if token.prev.kind == "edge" and (token.next.kind == "edge" or token.next.text in (".", ")")):
        return token.text[0] in "IVXL" and token.say(numerals.cardinal(token.value))
    in_russian = token.prev.kind == "word" and token.next.kind != "latin" and not token.next.is_tied
    if not _COMMON_ROMAN.fullmatch(token.text) or token.text == "XXX":
        return False
    if len(token.text) == 1 and not (token.text == "I" and in_russian):
        return False
    if case := context.time_case(first_member(token)):
        return token.say_ordinal(Form(case))
    earlier = (word.form for word in token.backward(3) if word.kind == "latin" and word.form)
    if form := next(earlier, None):  # в XX веке и XIX
        return token.say_ordinal(form)
    return token.say(numerals.cardinal(token.value))
