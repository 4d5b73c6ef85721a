"""Russian text as words."""

import re

_ABBREVIATIONS = {
    "т. е.": "то есть", "т. д.": "так далее", "т. п.": "тому подобное", "т. к.": "так как",
    "см.": "смотри", "др.": "другие", "ул.": "улица", "руб.": "рублей", "тыс.": "тысяч",
}  # fmt: skip
_END = re.compile(r"(?<=[.!?…])(?<!\b[А-ЯЁ]\.)([»)]*)\s+(?=[—«( ]*[+А-ЯЁ])")


def _number(match: re.Match[str]) -> str:
    from num2words import num2words

    return f" {num2words(int(match[0]), lang='ru')} "


def sentences(text: str) -> list[str]:
    text = re.sub(r"(\w)\u0301", r"+\1", text).replace("\xad", "")
    for short, full in _ABBREVIATIONS.items():
        text = re.sub(r"\b" + re.escape(short).replace(r"\ ", " ?"), full, text)
    text = re.sub(r"[0-9]{1,12}", _number, text)
    text = re.sub(r"--+|–|(?<!\w)-|-(?![\w+])", " — ", text).replace("...", "…")
    text = re.sub(r'["„“](?=[\w+])', "«", text)
    text = re.sub(r'["“”]', "»", text)
    text = re.sub(r"[^а-яёА-ЯЁ+.,!?…:;—()«»' -]|\+(?![аеёиоуыэюяАЕЁИОУЫЭЮЯ])", " ", text)
    text = re.sub(r" (?=[.,!?…:;)»])", "", " ".join(text.split()))
    parts = _END.sub("\\1\n", text).split("\n")
    return [part.lstrip("; ") for part in parts if re.search(r"\w", part)]
