"""Compare `transcribe --ipa` with a pronouncing dictionary.

    python tests/bench/ipa.py WORDS.tsv [--list]

Each line holds a word, a tab and its IPA, with no stress marks. To measure transcription and not
stress, every place of stress is tried (in long words two, and ё for е) and the nearest
result counts. The kinds of difference are then set aside one after another.
"""

import argparse
import re
from difflib import SequenceMatcher
from itertools import combinations
from pathlib import Path

from ttsfilters.formats.syntagms import Syntagm
from ttsfilters.stages.transcribe import transcribe

_SOFT_U = "(?:(?<=[ʲjɕ])|(?<=[ɕʑ]ː))[uʊ]"
# Each step rewrites both sides, so that one more kind of difference no longer counts.
STEPS = [
    (
        "vowel shades that have no phone here (æ ɵ ʉ ɛ)",
        {"æ": "a", "ɵ": "o", "ɛ": "e", _SOFT_U: "ʉ"},
    ),
    ("consonant length", {"ː": "", r"(.ʲ?)\1": r"\1"}),
    ("final unstressed е: e or ɪ", {r"(?<=[ʲjɕ])e$": "ɪ"}),
    ("softness before a consonant", {r"(?<=[^l])ʲ(?=[^aeiouʉɪɨəɐʊj])": ""}),
    ("ə or ɐ", {"ɐ": "ə"}),
    ("ə, ɪ, ɨ or e out of stress", {"[ɪɨ]": "ə", "^e": "ə"}),
]


def spellings(word):
    """The word with every plausible choice of stress."""
    vowels = [place for place, letter in enumerate(word) if letter in "аеёиоуыэюя"]
    compounds = [(a, b) for a, b in combinations(vowels, 2) if len(vowels) > 3 and b - a > 3]
    for places in [*combinations(vowels, 1), *compounds] or [()]:
        marked = "".join("+" * (i in places) + letter for i, letter in enumerate(word))
        yield marked
        if "+е" in marked:
            yield "+ё".join(marked.rsplit("+е", 1))


def readings(words):
    lines = (Syntagm("ИК1", 400, (word,), 0) for word in words)
    return (line.text.replace("ˈ", "") for line in transcribe(lines, ipa=True))


def variants(ipa):
    """The dictionary puts optional sounds in brackets."""
    for choice in ipa.split(","):
        yield re.sub("[⁽⁾()]", "", choice.strip())
        yield re.sub(r"[⁽(].*?[⁾)]", "", choice.strip())


def blur(ipa, steps):
    for _, changes in STEPS[:steps]:
        for pattern, replacement in changes.items():
            ipa = re.sub(pattern, replacement, ipa)
    return ipa


def steps_to_agree(ours, theirs):
    for steps in range(len(STEPS) + 1):
        if {blur(ipa, steps) for ipa in ours} & {blur(ipa, steps) for ipa in theirs}:
            return steps
    return None


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("dictionary", type=Path)
    parser.add_argument("--list", action="store_true", help="show the words past the first kinds")
    arguments = parser.parse_args()
    rows = [line.split("\t") for line in arguments.dictionary.read_text("utf-8").splitlines()]
    choices = [list(spellings(word)) for word, _ in rows]
    results = readings(word for choice in choices for word in choice)
    needed = []
    for (word, ipa), choice in zip(rows, choices, strict=True):
        ours, theirs = [next(results) for _ in choice], list(variants(ipa))
        needed.append(steps := steps_to_agree(ours, theirs))
        if arguments.list and (steps is None or steps > 3):
            nearest = max(ours, key=lambda o: SequenceMatcher(None, o, blur(theirs[0], 1)).ratio())
            print(steps or "-", word, ipa, nearest, sep="\t")
    agreeing = 0
    for steps, name in enumerate(["identical", *(f"but for {name}" for name, _ in STEPS)]):
        agreeing += needed.count(steps)
        print(f"{needed.count(steps):4} {agreeing / len(rows):6.1%}  {name}")
    print(f"{needed.count(None):4}         other")


if __name__ == "__main__":
    main()
