"""A fair sample of the prose's homographs, with labels that can be trusted.

A place is labelled by the author's ё, or by `audited.txt`, or else by the exported model where it
is sure and silero-stress agrees. The other places are contested, and are written out to be read.
"""

import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ttsfilters.files.bundle import hashed
from ttsfilters.files.data_files import data_lines
from ttsfilters.languages.ru.accent.homographs import homograph
from ttsfilters.languages.ru.accent.letters import key_of
from ttsfilters.training.stress import teacher
from ttsfilters.training.stress.sources import Text
from ttsfilters.training.stress.teacher import HomographExample
from ttsfilters.training.stress.workspace import Workspace

AUDITED = Path(__file__).with_name("audited.txt")
_SAMPLE_SIZE, _SAMPLE_GROWTH = 4, 0.55  # a word that occurs n times gives 4 × n^0.55 places
_LARGER_SAMPLES = {"все": 7000}
_REACH = 200  # characters kept on each side


class Place(NamedTuple):
    name: str  # a hash of the text around it, by which `audited.txt` knows it
    example: HomographExample  # with silero-stress's opinion, if it knows the word
    written: str  # the reading that the author's spelling shows, if any


def sample_prose(work: Workspace) -> None:
    places: list[Place] = []
    for key, found in _occurrences(work.load("prose")).items():
        size = _LARGER_SAMPLES.get(key, math.ceil(_SAMPLE_SIZE * len(found) ** _SAMPLE_GROWTH))
        places += [place for place in found if place.written]
        unspelt = (place for place in found if not place.written)
        places += sorted(unspelt, key=lambda place: place.name)[:size]
    known = teacher.homographs()
    asked = [p.example for p in places if not p.written and _key(p.example) in known]
    answers = {answer[:3]: answer for answer in teacher.label(asked)}
    work.save("sample", [p._replace(example=answers.get(p.example[:3], p.example)) for p in places])


def audited_readings() -> dict[tuple[str, str], str]:
    """The reading of each place that was read, by its word and its name."""
    lines = (line.split() for line, _ in data_lines(AUDITED))
    return {(key_of(reading), name): reading for reading, *names in lines for name in names}


def _key(example: HomographExample) -> str:
    return key_of(example.word.lower())


def _occurrences(texts: Sequence[Text]) -> dict[str, list[Place]]:
    found = defaultdict(list)
    for text in texts:
        for sentence in text.sentences:
            for key, place in _places_in(sentence, text):
                found[key].append(place)
    return found


def _places_in(sentence: str, text: Text) -> Iterator[tuple[str, Place]]:
    for match in re.finditer("[А-Яа-яЁё]+", sentence):
        word = match[0].lower()
        key = key_of(word)
        if not (found := homograph(key)):
            continue
        before, after = sentence[: match.start()][-_REACH:], sentence[match.end() :][:_REACH]
        spelt = [reading for reading in found.readings if reading.replace("+", "") == word]
        is_telling = text.writes_yo or (key == "все" and text.writes_vsyo)
        written = spelt[0] if is_telling and len(spelt) == 1 else ""
        example = HomographExample(before, match[0], after, {}, text.name)
        yield key, Place(f"{hashed(before + after):08x}", example, written)
