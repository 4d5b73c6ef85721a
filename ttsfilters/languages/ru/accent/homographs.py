"""Which words are homographs. The model that reads them, and numpy, load only when one is met."""

import json
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from ttsfilters.files.bundle import Bundle, find_hashed
from ttsfilters.languages.ru.accent.letters import key_of
from ttsfilters.linguistics.registry import data_file

FILE = "homographs.bin"


class Homograph(NamedTuple):
    readings: list[str]
    first_sense: int | None  # its row in that table, if there were examples to learn from
    first_link: int  # a link ties a reading to a parse
    links: list[int]  # each one's reading
    foregone: bool  # the first reading is nearly always the right one


@cache
def bundle() -> Bundle:
    return Bundle(data_file("ru", FILE))


@cache
def _hashes() -> Sequence[int]:
    return bundle().view("keys")


@lru_cache(4_000)
def homograph(key: str) -> Homograph | None:
    place = find_hashed(_hashes(), key)
    if place is None:
        return None
    found = _parsed(bundle(), place)
    # Another word may only share its hash with a homograph.
    return found if key_of(found.readings[0]) == key else None


def records(data: Bundle) -> Iterator[Homograph]:
    return (_parsed(data, place) for place in range(len(data.view("keys"))))


def _parsed(data: Bundle, place: int) -> Homograph:
    start, end = data.view("record_starts")[place : place + 2]
    return Homograph(*json.loads(bytes(data.view("records")[start:end])))
