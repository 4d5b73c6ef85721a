"""The phone table: all that the stages from `prosody` on know of a language."""

from functools import cache
from typing import NamedTuple

from ttsfilters.errors import Origin, TtsError, excerpt
from ttsfilters.formats.fields import parse_number
from ttsfilters.languages import data_file, data_lines

KINDS = ("pause", "vowel", "glide", "lateral", "trill", "nasal", "fricative", "affricate", "stop")
_LOOK_ALIKES = str.maketrans("AaOoEeKkMmTtPpCcXxYy`", "АаОоЕеКкМмТтРрСсХхУу'")


class Phone(NamedTuple):
    """The numbers run from 0 to 1; a language's `phones.tsv` explains them."""

    name: str
    ipa: str
    kind: str
    voiced: float
    soft: float
    stress: float
    place: float
    height: float
    rounded: float

    @property
    def is_vowel(self) -> bool:
        return self.kind == "vowel"

    @property
    def is_stressed(self) -> bool:
        return self.stress == 1


class PhoneTable:
    def __init__(self, lang: str) -> None:
        self.lang = lang
        self.phones: list[Phone] = []
        self._by_name: dict[str, Phone] = {}
        for text, origin in data_lines(data_file(lang, "phones.tsv")):
            fields = text.split()
            if len(fields) != len(Phone._fields) or fields[2] not in KINDS:
                raise TtsError(f"expected the fields {', '.join(Phone._fields)}", origin)
            names = fields[0].split("=")
            numbers = [parse_number(f, "a feature", 0, 1, origin) for f in fields[3:]]
            phone = Phone(names[0], fields[1], fields[2], *numbers)
            self.phones.append(phone)
            self._by_name.update(dict.fromkeys(names, phone))

    def __contains__(self, name: str) -> bool:
        return name in self._by_name

    def get(self, name: str, origin: Origin | None = None) -> Phone:
        if phone := self._by_name.get(name):
            return phone
        cause = f"unknown phone {excerpt(name)}"
        if (meant := name.translate(_LOOK_ALIKES)) in self._by_name:
            cause += f": it is typed in Latin letters; the Cyrillic one is {meant}"
        raise TtsError(cause, origin)


@cache
def phone_table(lang: str) -> PhoneTable:
    return PhoneTable(lang)
