"""Read a sentence: each token goes down its kind's list of rules until one takes it."""

from collections.abc import Callable

from ttsfilters.languages.ru.normalize import (
    abbreviations,
    codes,
    dates,
    endings,
    marks,
    ordinals,
    quantities,
    words,
)
from ttsfilters.languages.ru.normalize.letters import capitalized, mend
from ttsfilters.languages.ru.normalize.tokens import AS_CARDINAL, AS_ORDINAL, Token, tokenize
from ttsfilters.text.rules import EMPHASIS_MARK, Decision, Reading

Rule = Callable[[Token], bool]

RULES: dict[str, tuple[Rule, ...]] = {
    "number": (
        codes.long_digits,
        codes.list_item,
        codes.score,
        endings.compound,
        endings.unit_adjective,
        endings.cardinal_with_ending,
        endings.ordinal_with_ending,
        dates.day_of_month,
        dates.year,
        codes.version,
        dates.short_date,
        dates.dotted_time,
        dates.bare_year,
        codes.leading_zero,
        ordinals.century,
        ordinals.after_noun,
        ordinals.before_noun,
        ordinals.place_by_measure,
        ordinals.asked_ordinal,
        codes.label,
        quantities.fraction,
        quantities.money_with_change,
        quantities.one_and_a_half,
        quantities.decimal,
        quantities.collective,
        quantities.cardinal,
    ),
    "date": (dates.numeric_date,),
    "clock": (codes.score, dates.clock_time),
    "phone": (codes.telephone,),
    "dotted": (codes.dotted_number,),
    "address": (codes.address,),
    "short": (
        quantities.unit,
        abbreviations.fixed_abbreviation,
        abbreviations.title,
        abbreviations.noun_abbreviation,
        abbreviations.adjective_abbreviation,
    ),
    "word": (
        words.ending_of_latin,
        words.listed_word,
        abbreviations.contraction,
        abbreviations.weekdays,
        words.letter,
        words.capitals_and_acronyms,
    ),
    "latin": (
        endings.ordinal_with_ending,
        ordinals.century,
        ordinals.roman_before_noun,
        ordinals.after_noun,
        ordinals.regnal_number,
        ordinals.roman_alone,
        words.letter,
        words.latin_word,
    ),
    "foreign": (words.greek_letter,),
    "mark": (
        marks.stop,
        marks.footnote,
        marks.smiley,
        marks.punctuation,
        marks.minus,
        marks.dash,
        marks.quote,
        marks.power,
        quantities.fraction_sign,
        marks.symbol,
    ),
}
_FORCED_CARDINAL = (codes.long_digits, quantities.decimal, quantities.cardinal)
_ROUTINE = (marks.stop, marks.punctuation, marks.dash, marks.quote)  # not worth explaining
_NOT_SPOKEN = str.maketrans("", "", f" {AS_CARDINAL}{AS_ORDINAL}{EMPHASIS_MARK}")


def read(sentence: str) -> Reading:
    tokens = tokenize(mend(sentence))
    decisions: list[Decision] = []
    unspoken: list[str] = []
    for token in tokens:
        if token.spoken is not None:
            continue
        if words.is_ordinary(token) or token.text in marks.PLAIN or token.kind in ("ready", "edge"):
            token.spoken = token.text
            continue
        if token.digits:
            endings.restore_ending(token)
        rules = (
            _FORCED_CARDINAL if token.digits and AS_CARDINAL in token.lead else RULES[token.kind]
        )
        rule = next((rule for rule in rules if rule(token)), None)
        if rule is None:
            unspoken.append(token.text)
        elif rule not in _ROUTINE and token.spoken != token.text:
            decisions.append(Decision(rule.__name__, _written(token), token.spoken or ""))
    return Reading(_joined(tokens), decisions, unspoken)


def _written(token: Token) -> str:
    text, last = token.text, token.last or token
    while token is not last:
        token = token.next
        text += " " * token.spaced + token.text
    return text


def _joined(tokens: list[Token]) -> str:
    parts = []
    emphasis, is_first = False, True
    for token in tokens:
        spoken = token.spoken or ""
        if token.lead not in ("", " "):
            parts.append(" " + token.lead.translate(_NOT_SPOKEN))
            emphasis |= EMPHASIS_MARK in token.lead
        if not spoken:
            continue
        if is_first and token.kind != "mark":
            is_first = False
            if not token.text.lstrip("+")[0].islower():
                spoken = capitalized(spoken)
        if emphasis and token.kind != "mark":  # on the last word of a long reading
            start = spoken.rstrip(" :").rfind(" ") + 1
            spoken, emphasis = spoken[:start] + EMPHASIS_MARK + spoken[start:], False
        parts.append(spoken if token.glued else " " + spoken)
    return "".join(parts).strip()
