"""The data files in `data/normalize`, each read when it is first needed."""

from collections.abc import Iterator
from functools import cache

from ttsfilters.errors import Origin, TtsError
from ttsfilters.languages import data_file, data_lines

CASES = ("nomn", "gent", "datv", "accs", "ablt", "loct")


def rows(name: str, least: int, most: int) -> Iterator[tuple[list[str], Origin]]:
    """The tab-separated fields of each line, padded to `most`."""
    for text, origin in data_lines(data_file("ru", f"normalize/{name}")):
        fields = [field.strip() for field in text.split("\t")]
        if not least <= len(fields) <= most:
            count = least if least == most else f"{least} to {most}"
            raise TtsError(f"expected {count} fields, split by tabs", origin)
        yield fields + [""] * (most - len(fields)), origin


@cache
def mapping(name: str) -> dict[str, str]:
    return {key: value for (key, value), _ in rows(name, 2, 2)}


@cache
def word_class(name: str) -> frozenset[str]:
    return frozenset(mapping("word-classes.tsv").get(name, "").split())


@cache
def government(kind: str) -> dict[str, tuple[str, ...]]:
    table = {}
    for (row_kind, cases, words), origin in rows("government.tsv", 3, 3):
        if not set(cases.split()) <= set(CASES):
            raise TtsError(f"the cases are {', '.join(CASES)}", origin)
        if row_kind == kind:
            table.update(dict.fromkeys(words.replace("ё", "е").split(), tuple(cases.split())))
    return table


@cache
def special_forms() -> dict[tuple[str, str], str]:
    return {(noun, case): form for (noun, case, form), _ in rows("forms.tsv", 3, 3)}


@cache
def symbols() -> dict[str, tuple[str, str]]:
    """Each symbol's reading in general and between numbers."""
    return {
        symbol: (reading.strip("-"), (between or reading).strip("-"))
        for (symbol, reading, between), _ in rows("symbols.tsv", 2, 3)
    }
