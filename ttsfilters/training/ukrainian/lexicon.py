"""Pack the frequent words with their stress, as silero-stress has it, and their frequencies."""

import math
from collections.abc import Mapping, Sequence
from itertools import accumulate
from pathlib import Path

import numpy as np

from ttsfilters.files.bundle import hashed, write_bundle
from ttsfilters.languages.uk.accent import frequency
from ttsfilters.languages.uk.accent.lexicon import FILE, hyphenated_readings, readings_of
from ttsfilters.languages.uk.accent.readings import TAUGHT, WordReading
from ttsfilters.languages.uk.accent.source import Record
from ttsfilters.languages.uk.letters import count_vowels
from ttsfilters.linguistics.stress.automaton import build_automaton
from ttsfilters.training.ukrainian.source import WORD

_FREQUENT_WORDS = 200_000
_BATCH = 1_000

StemFrequencies = dict[tuple[str, int], float]  # released, as Kin
Source = Mapping[str, tuple[Record, ...]]


def _frequent_words(frequent: Mapping[str, float]) -> list[str]:
    words = list(frequent)[:_FREQUENT_WORDS]
    return [word for word in words if WORD.fullmatch(word) and "-" not in word]


def ask_silero(frequent: Mapping[str, float]) -> dict[str, tuple[Record, ...]]:
    """`frequent` has the most frequent word first."""
    from silero_stress import load_accentor

    words = [word for word in _frequent_words(frequent) if count_vowels(word) > 1]
    accentor = load_accentor("ukr")
    taught: dict[str, tuple[Record, ...]] = {}
    for start in range(0, len(words), _BATCH):
        batch = words[start : start + _BATCH]
        for word, marked in zip(batch, accentor(" ".join(batch)).split(), strict=True):
            if "+" in marked:
                stress = count_vowels(marked.rpartition("+")[2])
                taught[word] = (Record((stress,), frozenset({TAUGHT})),)
    return taught


def _readings(word: str, source: Source) -> Sequence[WordReading]:
    records = source.get(word, ())
    if not records:
        return ()
    if TAUGHT in records[0].tag:
        return [WordReading(records[0].stresses, (records[0].tag,))]
    if "-" in word:
        return hyphenated_readings(word, records, [_readings(p, source) for p in word.split("-")])
    return readings_of(records)


def write_lexicon(source: Source, frequent: Mapping[str, float], folder: Path) -> None:
    lines = ((word, "|".join(map(str, _readings(word, source)))) for word in source)
    entries = {word: line for word, line in lines if line}
    numbers = {line: number for number, line in enumerate(sorted(set(entries.values())))}
    states, facts = build_automaton({word: numbers[line] for word, line in entries.items()})
    arrays = {
        "states": np.frombuffer(states, np.uint8),
        "entries": np.frombuffer("".join(numbers).encode(), np.uint8),
        "starts": np.array([0, *accumulate(map(len, numbers))], np.uint32),
    }
    write_bundle(folder / FILE, arrays, facts)
    _write_frequencies(frequent, folder)
    print(f"lexicon: {len(entries):,} forms")


def _write_frequencies(frequent: Mapping[str, float], folder: Path) -> None:
    levels = {
        hashed(word): round(frequency.STEPS * math.log10(frequent[word] * 1e9))
        for word in reversed(_frequent_words(frequent))  # the commoner word keeps a shared hash
    }
    hashes = sorted(levels)
    arrays = {
        "hashes": np.array(hashes, np.uint32),
        "levels": np.array([levels[value] for value in hashes], np.uint8),
    }
    write_bundle(folder / frequency.FILE, arrays, {})
