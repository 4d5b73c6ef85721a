"""Labels from silero-stress: its word model and its homograph model, run in large batches."""

import random
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
import torch

from ttsfilters.files.bundle import hashed
from ttsfilters.languages.ru.accent.letters import ALPHABET, key_of, stress_at
from ttsfilters.training.stress.sources import Text
from ttsfilters.training.stress.workspace import Workspace

_CAP = 1200  # sentences per homograph
_CAPS = {"все": 6000, "уже": 2500, "чем": 2500, "всем": 2500}
_REACH = 80  # characters of context on each side


class HomographExample(NamedTuple):
    """A homograph in its context, with the probability of each reading."""

    before: str
    word: str
    after: str
    readings: dict[str, float]
    source: str  # the text's name, or PHRASES or OWN


PHRASES = "<phrases>"
OWN = "<own>"


def teach(work: Workspace) -> None:
    """Have silero-stress mark every form in the sources, and label the prose's homographs."""
    work.save("teacher_homographs", homographs())
    work.save("teacher_exceptions", exceptions())
    words: set[str] = set()
    for name in ("opencorpora", "wiktionary", "festvox"):
        words.update(work.load(name))
    asked = [
        word
        for word in sorted(words.union(exceptions()))
        if re.fullmatch("[а-я]{2,32}", word) and len(ALPHABET.vowel_places(word)) > 1
    ]
    work.save("teacher_words", dict(zip(asked, stress_words(asked), strict=True)))
    work.save("examples", [*label_prose(work.load("prose")), *phrases()])


@cache
def _silero() -> Any:
    from silero_stress import load_accentor

    with torch.no_grad():
        return load_accentor()


def homographs() -> dict[str, list[str]]:
    return {word: sorted(readings) for word, readings in _silero().homosolver.homodict.items()}


def exceptions() -> list[str]:
    """The words that silero-stress lists because its network gets them wrong; many are names."""
    return list(_silero().accentor.exceptions)


@torch.no_grad()
def stress_words(words: Sequence[str]) -> Iterator[tuple[str, float]]:
    """The reading of each word of two or more syllables, and silero-stress's confidence.

    The n-grams are looked up here because silero-stress's own loop is ten times slower.
    """
    accentor = _silero().accentor
    model, row = accentor.model, dict(accentor.model.embedding.ngram_dict).get
    cuts = [[slice(i, j) for i in range(n) for j in range(i + 1, n + 1)] for n in range(40)]
    for start in range(0, len(words), 4096):
        batch = words[start : start + 4096]
        rows: list[int] = []
        offsets = []
        for word in batch:
            offsets.append(len(rows))
            grams = map(f"<{word}>".__getitem__, cuts[len(word) + 2])
            rows += [found for found in map(row, grams) if found is not None]
        bags = torch.nn.functional.embedding_bag(
            torch.from_numpy(np.array(rows)), model.embedding.weight, torch.tensor(offsets)
        )
        stress = model.stress_clf(bags).softmax(1).tolist()
        yo = model.yo_clf(bags).argmax(1).tolist()
        for word, chances, nth_e in zip(batch, stress, yo, strict=True):
            if word in accentor.exceptions:
                (place, yo_place), chance = accentor.exceptions[word], 1.0
            else:
                chance, place = max(zip(chances, ALPHABET.vowel_places(word), strict=False))
                yo_place = place if word[: place + 1].count("е") == nth_e else -1
            reading = stress_at(word, place)
            yield reading.replace("+е", "+ё") if yo_place == place else reading, chance


@torch.no_grad()
def word_model() -> tuple[dict[str, np.ndarray], dict[str, float]]:
    """The word model's weights, as the arrays and facts that `NgramNetwork` reads."""
    model = _silero().accentor.model
    rows = dict(sorted((hashed(gram), row) for gram, row in model.embedding.ngram_dict.items()))
    scale, zero = float(model.scale), float(model.zero_point)
    vectors = (model.embedding.weight[list(rows.values())] / scale + zero).round()
    arrays = {"ngrams": np.array(list(rows), np.uint32), "ngram_vectors": vectors.char().numpy()}
    for head, layers in (("stress", model.stress_clf), ("yo", model.yo_clf)):
        weights = list(layers.parameters())
        for number, (weight, bias) in enumerate(zip(weights[::2], weights[1::2], strict=True)):
            arrays[f"{head}{number}"] = torch.cat([weight.T, bias[None]]).contiguous().numpy()
    return arrays, {"ngram_scale": scale, "ngram_zero": zero}


def phrases() -> Iterator[HomographExample]:
    """The collocations that silero-stress consults before its network."""
    for word, pattern in _silero().homosolver.compiled_phrases.items():
        for name, body in re.findall(r"\(\?P<(\w+)>.*?\(\?:(.*?)\)\(\?!", pattern.pattern):
            reading = re.sub("([А-ЯЁ])", r"+\1", name).lower()
            for phrase in body.replace("\\", "").split("|"):
                parts = re.split(r"\[/?HOMO\]", phrase)
                if len(parts) == 3:
                    yield HomographExample(parts[0], word, parts[2], {reading: 1.0}, PHRASES)


def label_prose(texts: list[Text]) -> list[HomographExample]:
    """Homographs in the prose. Where a text writes ё, that is the label."""
    known = homographs()
    found = defaultdict(list)
    examples = []
    for text in texts:
        for sentence in text.sentences:
            for match in re.finditer("[А-Яа-яЁё]+", sentence):
                word = match[0].lower()
                if (key := key_of(word)) not in known:
                    continue
                before, after = sentence[: match.start()], sentence[match.end() :]
                example = HomographExample(before, match[0], after, {}, text.name)
                written = [r for r in known[key] if r.replace("+", "") == word]
                trusted = text.writes_yo or (key == "все" and text.writes_vsyo)
                if len(written) == 1 and trusted:
                    examples.append(example._replace(readings={written[0]: 1.0}))
                else:
                    found[key].append(example)
    chosen = []
    for key, group in found.items():
        chosen += random.Random(0).sample(group, min(len(group), _CAPS.get(key, _CAP)))
    return examples + label(chosen)


@torch.no_grad()
def label(examples: list[HomographExample]) -> list[HomographExample]:
    solver, known = _silero().homosolver, homographs()
    tokenizer = solver.tokenizer
    model = solver.model
    torch.set_float32_matmul_precision("medium")
    pending = defaultdict(list)  # by length, because the model does not mask padding
    for example in examples:
        before, after = example.before, example.after
        before = before[-_REACH:].partition(" ")[2] if len(before) > _REACH else before
        after = after[:_REACH].rpartition(" ")[0] if len(after) > _REACH else after
        before, after = (side.replace("ё", "е") for side in (before, after))
        ids = tokenizer(
            f"{solver._clean_text(before, True)} [HOMO] {key_of(example.word.lower())} [/HOMO] "
            f"{solver._clean_text(after, False)}".strip()
        )
        pending[len(ids)].append((example, ids))
    labelled = []
    for group in pending.values():
        for start in range(0, len(group), 32):
            batch = group[start : start + 32]
            rows = torch.tensor([ids for _, ids in batch])
            ends = (tokenizer.homo_start_id, tokenizer.homo_end_id)
            logits = model(rows, *((rows == end).int().argmax(1) for end in ends))
            for (example, _), chance in zip(batch, logits.float().sigmoid()[:, 0], strict=True):
                first, second = known[key_of(example.word.lower())][:2]
                readings = {first: 1 - float(chance), second: float(chance)}
                labelled.append(example._replace(readings=readings))
    return labelled
