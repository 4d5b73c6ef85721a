"""Letters: mending words typed in mixed scripts, stress marks, and the names of letters."""

import re
import unicodedata

from ttsfilters.languages.ru.normalize.numerals import roman_value
from ttsfilters.languages.ru.normalize.tables import mapping

VOWELS = "аеёиоуыэюя"
VOWEL = f"[{VOWELS}{VOWELS.upper()}]"
LETTER = "[А-Яа-яЁё]"

_ACUTE = "\u0301"
_TO_CYRILLIC = str.maketrans("AaBCcEeHKkMOoPpTXxYyëËi", "АаВСсЕеНКкМОоРрТХхУуёЁи")
_TO_LATIN = str.maketrans("АаВСсЕеНКМОоРрТХхУуІі", "AaBCcEeHKMOoPpTXxYyIi")
_NEAREST = {  # other Cyrillic alphabets, the old spelling, and accented Latin in Russian words
    "і": "и", "ї": "йи", "є": "е", "ґ": "г", "ў": "у", "ѣ": "е", "ѳ": "ф", "ѵ": "и", "ј": "й",
    "љ": "ль", "њ": "нь", "ћ": "ч", "ђ": "дж", "џ": "дж", "ѕ": "дз", "ә": "э", "ғ": "г", "қ": "к",
    "ң": "н", "ө": "ё", "ұ": "у", "ү": "у", "һ": "х", "ҳ": "х", "җ": "ж", "ҷ": "ч", "ѐ": "е",
    "ѝ": "и", "ѓ": "г", "ќ": "к", "ö": "ё", "ø": "ё", "ü": "ю", "ä": "э", "á": "+а", "é": "+е",
    "ó": "+о", "ý": "+у", "ò": "+о", "à": "+а", "è": "+е",
}  # fmt: skip
_PLAIN_LATIN = {
    "ß": "ss", "æ": "ae", "œ": "oe", "ø": "o", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "ı": "i",
    "š": "sh", "č": "ch", "ž": "zh", "ç": "s", "ñ": "ny",
}  # fmt: skip
_ODD = re.compile("[^ -@А-яЁё«»—…]")
_WORD = re.compile(r"(?:[^\W\d_²³¹º¼-¾\u2070-\u218f]|[\u0300-\u036f\u0483-\u0489])+")
_CYRILLIC = re.compile("[\u0400-\u04ff]")
_LONE_LOOK_ALIKE = re.compile(r"(?:(?<=[а-яё,] )|^)[acoyACOB](?= [а-яё]{2})")
_ROMAN_CONTEXT = re.compile(r"\b[ХСМ]{0,2}Х[ХСІ]*\b(?=\s*(?:[-–—]+\s*[IVXХ]|вв?\b|век|съезд|стол))")
_OTHER_FORM = re.compile(
    r"[^\D0-9]|[\u2080-\u2089\u2160-\u217f\u2460-\u2473\u3380-\u33df\ufb00-\ufb06\uff01-\uff5e]"
)


def mend(text: str) -> str:
    """Give each word one script and Russian letters only; U+0301 becomes +."""
    if "Х" in text:
        text = _ROMAN_CONTEXT.sub(lambda numeral: numeral[0].translate(_TO_LATIN), text)
    if not _ODD.search(text):
        return text
    text = _OTHER_FORM.sub(_plain_form, text.replace("ʼ", "'"))
    text = _LONE_LOOK_ALIKE.sub(_lone_letter, text)
    return _WORD.sub(lambda word: _mend_word(word[0]) if _ODD.search(word[0]) else word[0], text)


def _plain_form(match: re.Match[str]) -> str:
    char = match[0]
    return str(int(char)) if char.isdecimal() else unicodedata.normalize("NFKC", char)


def _lone_letter(match: re.Match[str]) -> str:
    """«Он c нами»; but in «витамин C полезен» the capital is a letter's name."""
    return match[0].translate(_TO_CYRILLIC) if match[0].islower() or not match.start() else match[0]


def _mend_word(word: str) -> str:
    word = unicodedata.normalize("NFKC", word)
    cyrillic = len(_CYRILLIC.findall(word))
    if not cyrillic:
        return "".join(map(_plain_latin, word))
    as_latin = word.translate(_TO_LATIN)
    as_cyrillic = word.translate(_TO_CYRILLIC)
    if len(word) > 1 and roman_value(as_latin):
        return as_latin
    if not re.search("[A-Za-z]", as_cyrillic):
        if not (as_latin.isascii() and len(word) > 2 * cyrillic):
            return _russian(as_cyrillic)
        return as_latin
    if as_latin.isascii() and re.search("[A-Za-z]$|^[^A-Za-z]", word):
        return as_latin
    return re.sub(  # two scripts side by side, as in iPhoneом
        "[\u0400-\u04ff\u0300-\u036f]+|[^\u0400-\u04ff]+", lambda run: _mend_word(run[0]), word
    )


def _russian(word: str) -> str:
    letters: list[str] = []
    for char in word:
        if char == _ACUTE and letters and letters[-1].lower() in tuple(VOWELS):
            letters[-1] = "+" + letters[-1]
        elif nearest := _NEAREST.get(char.lower()):
            letters.append(nearest if char.islower() else nearest.title())
        elif not unicodedata.combining(char):
            letters.append(_plain_latin(char))
    return "".join(letters)


def _plain_latin(char: str) -> str:
    if plain := _PLAIN_LATIN.get(char.lower()):
        return plain if char.islower() else plain.capitalize()
    base = unicodedata.normalize("NFD", char)[0]
    return base if base.isascii() else "" if unicodedata.combining(char) else char


def spell(letters: str) -> str:
    """The letters' names as one word. Each keeps its stress, or it would be reduced: +эм-г+э-+у."""
    return "-".join(mapping("letters.tsv").get(letter, letter) for letter in letters.lower())


def count_vowels(word: str) -> int:
    return sum(letter in VOWELS for letter in word.lower())


def capitalized(words: str) -> str:
    return re.sub(r"\w", lambda letter: letter[0].upper(), words, count=1)
