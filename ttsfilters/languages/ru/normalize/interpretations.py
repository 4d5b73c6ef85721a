"""SSML's say-as, as text that the rules then read in the way asked."""

import re

from ttsfilters.languages.ru.normalize import numerals
from ttsfilters.languages.ru.normalize.codes import telephone_words
from ttsfilters.languages.ru.normalize.dates import MONTHS
from ttsfilters.languages.ru.normalize.grammar import Form
from ttsfilters.languages.ru.normalize.letters import spell
from ttsfilters.languages.ru.normalize.tokens import AS_CARDINAL, AS_ORDINAL

_AS_WRITTEN = ("currency", "unit", "measure", "fraction", "address", "url", "net", "name")
_SIGNS = {".": "точка", ",": "запятая", "-": "дефис", "/": "слэш", "_": "подчёркивание"}
_MONTH_NAMES = "январь февраль март апрель май июнь июль август сентябрь октябрь ноябрь декабрь"


def say_as(text: str, kind: str, layout: str) -> str | None:
    kind = kind.removeprefix("vxml:")
    if kind in ("characters", "spell-out", "letters", "verbatim", "digits", "tts:char"):
        return " ".join(_character(char) for char in text)
    if kind in ("cardinal", "number", "ordinal"):
        number = str(numerals.roman_value(text) or text)
        if not (found := re.fullmatch(r"([-+−]?)([0-9][0-9 .,]*)", number)):
            return None
        sign = {"": "", "+": "плюс "}.get(found[1], "минус ")
        return sign + (AS_ORDINAL if kind == "ordinal" else AS_CARDINAL) + found[2]
    if kind in ("telephone", "phone"):
        return telephone_words(text) if re.fullmatch(r"[0-9 ()+.-]*[0-9]", text) else None
    if kind == "date":
        return _date(re.split(r"[\s./-]+", text), layout)
    if kind == "time":
        return re.sub("[.-]", ":", text) if re.fullmatch(r"\d\d?([:.-]\d\d){1,2}", text) else None
    return text if kind in _AS_WRITTEN else None


def _character(char: str) -> str:
    if char.isdecimal():
        return numerals.one_by_one(char)
    return spell(char) if char.isalpha() else _SIGNS.get(char, char)


def _date(parts: list[str], layout: str) -> str | None:
    if not all(re.fullmatch("[0-9]{1,4}", part) for part in parts):
        return None
    usual = {1: "y", 2: "my" if len(parts[-1]) == 4 else "dm"}.get(len(parts))
    layout = "".join(dict.fromkeys(re.findall("[dmy]", layout.lower())))
    layout = layout or usual or ("ymd" if len(parts[0]) == 4 else "dmy")
    if len(layout) != len(parts):
        return None
    fields = dict(zip(layout, map(int, parts), strict=True))
    day, month, year = fields.get("d"), fields.get("m"), fields.get("y")
    if not 1 <= fields.get("d", 1) <= 31 or not 1 <= fields.get("m", 1) <= 12:
        return None
    if month is None:
        return f"{AS_ORDINAL}{year}" if day is None else numerals.ordinal(day, Form(gender="neut"))
    words = f"{day} {MONTHS[month - 1]}" if day else _MONTH_NAMES.split()[month - 1]
    return words if year is None else f"{words} {year} г+ода"
