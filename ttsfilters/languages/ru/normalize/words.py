"""Rules for words: acronyms, capitals, initials, misspellings and other scripts."""

import re

from ttsfilters.languages.ru.normalize.english import read_latin
from ttsfilters.languages.ru.normalize.grammar import is_known, parses
from ttsfilters.languages.ru.normalize.letters import VOWELS, capitalized, count_vowels, spell
from ttsfilters.languages.ru.normalize.tables import mapping, word_class
from ttsfilters.languages.ru.normalize.tokens import Token

_MAX_WORD_CHARS = 60  # a longer run of letters is cut up, for the stages that follow
_ORDINARY = re.compile(rf"\+?[А-ЯЁа-яё][а-яё+]{{0,{_MAX_WORD_CHARS - 1}}}")
_HAS_VOWEL = re.compile(f"[{VOWELS}]")
_ACRONYM = re.compile("([А-ЯЁ]{2,})([а-яё]{0,4})")
_CASE_ENDING = re.compile("[аеуы]|о[мвй]|а[мх]|ами")
_ONSET = "(?:[^V]|[бвгкпфхтд][рл]|[сз][вклмнпт]|[кдтх]в|[шж][клмнт]|[гк]н|с[кпт]р)?"
_SAYABLE = re.compile(
    f"{_ONSET}[V](?:[^V]{{0,2}}[V])*(?:[^V]|[рлнмсй][^V]|[кп][ст])?".replace("V", VOWELS)
)
_ONE_LETTER_WORDS = "авикосуяжбэ"


def is_ordinary(token: Token) -> bool:
    """Whether no rule can change the word: most are so, and this test is quick."""
    return (
        token.kind == "word"
        and _ORDINARY.fullmatch(token.text) is not None
        and (len(token.text) > 1 or (token.next.kind == "word" and token.text in "авикосуя"))
        and (_HAS_VOWEL.search(token.key) is not None or len(token.text) == 1)
        and token.key not in mapping("replacements.tsv")
        and token.key[-1] != "ъ"
        and token.prev.kind != "latin"
        and (token.spaced or (token.prev.prev.kind != "latin" and not token.prev.digits))
    )


def listed_word(token: Token) -> bool:
    """США, вообщем"""
    table = mapping("replacements.tsv")
    if "+" in token.text or (
        token.text.isupper() and _among_capitals(token) and is_known(token.key)
    ):
        return False
    if reading := table.get(token.text):
        return token.say(reading)
    reading = table.get(token.key, "")
    return bool(reading) and token.say(capitalized(reading) if token.is_capitalized else reading)


def letter(token: Token) -> bool:
    """А. С. Пушкин, пункт б), витамин С, 5 «Б», 3 х 4"""
    if len(token.text) != 1:
        return False
    before, after = token.prev, token.next
    if token.key in "хx" and before.digits and after.digits:
        return token.say("на")
    if token.text.isupper() and after.text == "." and not after.spaced and _is_initial(token):
        ends = after.next.kind == "edge"
        return token.say(capitalized(spell(token.text)), None if ends else after)
    if token.kind == "latin" or (token.key in _ONE_LETTER_WORDS and not _names_itself(token)):
        return False
    stutters = after.text in ("…", "...", "..") and token.text.islower()
    return not stutters and token.say(spell(token.text))


def _is_initial(token: Token) -> bool:
    return token.text != "Я" or token.next.next.is_capitalized or token.prev.text == "."


def _names_itself(token: Token) -> bool:
    """Whether a letter that could be a word stands as a letter."""
    before, after = token.prev, token.next
    if (before.digits and not token.spaced) or (after.is_tied and after.next.digits):
        return after.kind != "word" or token.key not in "вксуои"
    if token.key in VOWELS:
        return False
    if after.text == ")" or (before.text in '«"' and after.text in '»"' and after.text != ""):
        return True
    ends_phrase = after.kind == "edge" or after.text in (",", ".", ";", "!", "?")
    if token.text.isupper() and before.kind == "word" and not before.text.isupper():
        return (
            ends_phrase
            or token.text in "БЖ"
            or after.key == "и"
            or (after.digits != "" and not after.spaced)
        )
    return (
        token.text.isupper() and after.digits != "" and not after.spaced and before.kind != "edge"
    )


def ending_of_latin(token: Token) -> bool:
    """iPhone'ом, Google-а"""
    joint = token.prev
    latin = joint if joint.kind == "latin" else joint.prev
    if latin.kind != "latin" or token.spaced or not _CASE_ENDING.fullmatch(token.text):
        return False
    if joint is not latin:
        if joint.text not in ("'", "’", "-") or joint.spaced:
            return False
        joint.spoken = ""
    token.glued = True
    return token.say(token.text)


def capitals_and_acronyms(token: Token) -> bool:
    """МГУ, ВАЗа, ВНИМАНИЕ, ВИЧ-инфекция, смс"""
    text = token.text.replace("’", "'")
    parts = text.split("-")
    shouted = text.isupper() and (
        _among_capitals(token) or (len(parts) > 1 and is_known(token.key))
    )
    read = [_read_part(part, shouted, len(parts) > 1) for part in parts]
    # `accent` leaves a word alone if any part of it is marked.
    newly_marked = any("+" in new and "+" not in old for old, new in zip(parts, read, strict=True))
    words = (" " if newly_marked or len(text) > _MAX_WORD_CHARS else "-").join(read)
    return token.say(words)


def _among_capitals(token: Token) -> bool:
    near = [word for word in (*token.backward(2), *token.onward(2)) if word.kind == "word"]
    return any(word.text.isupper() and len(word.text) > 3 and is_known(word.key) for word in near)


def _read_part(part: str, shouted: bool, hyphenated: bool) -> str:
    part = re.sub("(?<=[бвгджзклмнпрстфхцчшщБВГДЖЗКЛМНПРСТФХЦЧШЩ])[ъЪ]$", "", part)  # old spelling
    lower = part.lower()
    if len(part) > _MAX_WORD_CHARS:
        return " ".join(re.findall(rf"(?:\+?[^+]){{1,{_MAX_WORD_CHARS // 2}}}", lower))
    if "+" in part or len(part) == 1:
        return lower if part.isupper() and (shouted or len(part) > 2) else part
    if not count_vowels(part) and not part.isupper():
        return part if hyphenated or "'" in part or _is_sound(lower) else spell(lower)
    if not (acronym := _ACRONYM.fullmatch(part)):
        return part
    letters, ending = acronym.groups()
    if ending and is_known(lower) and not _CASE_ENDING.fullmatch(ending):
        return part.capitalize()  # ПРивет
    if (listed := mapping("replacements.tsv").get(letters)) and not (shouted and is_known(lower)):
        return listed + ending
    if _is_word(letters.lower(), shouted):
        return lower if is_known(lower) and not parses(lower)[0].is_name else part.capitalize()
    return spell(letters) + ending


def _is_sound(letters: str) -> bool:
    """хм, тссс, ррр"""
    short = re.sub(r"(.)\1+", r"\1", letters).rstrip("ьъ")
    return (len(short) <= 1 and len(letters) > 2) or not word_class("sound").isdisjoint(
        (short, letters)
    )


def _is_word(letters: str, shouted: bool) -> bool:
    """Whether capitals are said as a word (ВАЗ, СТОП), not letter by letter (МГУ, АТС)."""
    if not count_vowels(letters):
        return letters in word_class("sound")
    if is_known(letters):
        best = parses(letters)[0]
        doubtful = {"Abbr", "Orgn"} if shouted else {"Abbr", "Orgn", "Fixd", "Arch"}
        if len(letters) > 4 or best.grammemes.isdisjoint(doubtful):
            return True
    if len(letters) <= 3:
        return len(letters) == 3 and [letter in VOWELS for letter in letters] == [
            False,
            True,
            False,
        ]
    return count_vowels(letters) > 2 or bool(_SAYABLE.fullmatch(letters))


def latin_word(token: Token) -> bool:
    """Windows, IBM, Wi-Fi"""
    if token.next.is_tied:
        whole = f"{token.key}-{token.next.next.key}"
        if reading := mapping("replacements.tsv").get(whole):
            return token.say(reading, token.next.next)
    among_english = "latin" in (token.prev.kind, token.next.kind)
    if (token.text == "a" and among_english) or (token.text == "A" and token.next.kind == "latin"):
        return token.say("э")
    if token.key in ("c", "f") and token.next.text in ("#", "+") and not token.next.spaced:
        token.next.spoken = "ш+арп" if token.next.text == "#" else "плюс"
    word = token.text.removesuffix(token.ending).rstrip("-") if token.ending else token.text
    return token.say(read_latin(word.replace("’", "'")))


def greek_letter(token: Token) -> bool:
    """α, π"""
    name = mapping("letters.tsv").get(token.key)
    return name is not None and token.say(name)
