"""Refit the exported homograph model to the readings' real frequencies.

`tune` learns from silero-stress's phrases, which give every reading the same room, and keeps the
context network fixed. Here the whole model moves a little, on a fair sample of prose.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

import torch
from torch import Tensor

from ttsfilters.errors import TtsError
from ttsfilters.files.bundle import hashed
from ttsfilters.languages.ru.accent.homographs import FILE, homograph
from ttsfilters.languages.ru.accent.letters import ALPHABET, key_of
from ttsfilters.languages.ru.accent.phrases import phrases
from ttsfilters.training.stress.audit import Place, audited_readings
from ttsfilters.training.stress.exported import ExportedModel
from ttsfilters.training.stress.priors import correct_priors, demote_rare
from ttsfilters.training.stress.readings import MAX_READINGS, HomographReadings
from ttsfilters.training.stress.teacher import HomographExample
from ttsfilters.training.stress.tune import OWN_SENTENCES, Cases, encode, marked_examples
from ttsfilters.training.stress.workspace import Workspace

_HELD_OUT = 8  # one place in so many
_SURE = 0.8  # a less sure reading is contested
_AGREED, _CONTESTED, _KNOWN, _OWN = 1.0, 0.3, 2.0, 4.0  # the weights of the kinds of label
_AFTER_VSYO = re.compile(r"(?:-таки| равно| это| время| более| больше)\b")
_USUAL_DOTS = 9  # written for each that is left out, in a text too short to tell
_FLATTEN = 0.25  # how much a word's rarer reading is weighted up, as in `tune`
_EPOCHS, _BATCH, _DROPOUT = 3, 256, 0.1
_NETWORK_RATE = 3e-4
_KEPT = 0.6  # of each weight's change: the mean of the two models does better than either
# These have a row for each word, and AdaGrad moves a rare word's as readily as a common one's.
_TABLE_RATES = {"priors": 0.5, "lemmas": 0.02, "senses": 0.03, "collocations": 0.1}


class _Labelled(NamedTuple):
    cases: Cases
    labels: Tensor
    weights: Tensor


def refit(work: Workspace) -> None:
    model = ExportedModel(work.output / FILE)
    if "is_refitted" in model.facts:
        raise TtsError(f"{FILE} is refitted already; run the export step first")
    places = [p for p in work.load("sample") if p.example.readings.keys() <= _readings(p)]
    own = list(marked_examples(OWN_SENTENCES))
    cases, examples = _encoded(model, [*(place.example for place in places), *own])
    correct_priors(model, work.load("prose_counts"), cases, [e.source for e in examples])
    labelled = _label(model, cases, places)
    held_out = torch.zeros(len(examples), dtype=torch.bool)
    held_out[: len(places)] = torch.tensor([hashed(p.name) % _HELD_OUT == 0 for p in places])
    _fit(model, labelled, (~held_out).nonzero()[:, 0])
    demote_rare(model)
    trusted = held_out & (labelled.weights != _CONTESTED)
    agreed = model.scores(cases.take(trusted)).argmax(1) == labelled.labels[trusted].argmax(1)
    print(f"agrees with the held-out labels: {agreed.float().mean():.1%} of {len(agreed):,}")
    model.write(work.output / FILE, {"is_refitted": True})


def _readings(place: Place) -> set[str]:
    found = homograph(key_of(place.example.word.lower()))
    return set(found.readings if found else ())


def _encoded(
    model: ExportedModel, examples: Sequence[HomographExample]
) -> tuple[Cases, list[HomographExample]]:
    homographs = [
        HomographReadings(key_of(found.readings[0]), found.readings, [], [], taught=False)
        for found in model.homographs
    ]
    return encode(examples, homographs, model.vocabulary)


def _label(model: ExportedModel, cases: Cases, places: Sequence[Place]) -> _Labelled:
    """The cases after the `places` are the project's own sentences, which have their labels."""
    audited, opinions = audited_readings(), model.scores(cases).softmax(1)
    labels, weights = cases.labels.clone(), torch.full((len(cases.word),), _OWN)
    omissions = _omitted_dots(places)
    for row, place in enumerate(places):
        readings = model.homographs[cases.word[row]].readings
        word = place.example.word.lower()
        known = _by_rule(place) or audited.get((key_of(word), place.name))
        confidence, best = opinions[row].max(0)
        by_silero = labels[row] if place.example.readings else opinions[row]
        if known in readings:
            labels[row], weights[row] = torch.eye(MAX_READINGS)[readings.index(known)], _KNOWN
        elif place.written:  # an е, which may be a ё that the author left out
            omitted = omissions[place.example.source]
            likelihoods = torch.tensor([1 if r == place.written else omitted for r in readings])
            labels[row] = 0
            labels[row, : len(readings)] = opinions[row, : len(readings)] * likelihoods
            labels[row], weights[row] = labels[row] / labels[row].sum(), _KNOWN
        elif confidence >= _SURE and by_silero.argmax() == best:
            labels[row], weights[row] = torch.eye(MAX_READINGS)[best], _AGREED
        else:
            labels[row], weights[row] = (by_silero + opinions[row]) / 2, _CONTESTED
    return _Labelled(cases, labels, weights)


def _omitted_dots(places: Sequence[Place]) -> dict[str, float]:
    """How often each text that writes «всё» leaves its dots out, judging by «всё-таки»."""
    omitted: dict[str, list[bool]] = {}
    for place in places:
        _, word, after, _, source = place.example
        if place.written:
            found = omitted.setdefault(source, [True, *[False] * _USUAL_DOTS])
            if key_of(word.lower()) == "все" and _AFTER_VSYO.match(after):
                found.append("ё" not in word)
    return {source: sum(found) / len(found) for source, found in omitted.items()}


def _by_rule(place: Place) -> str | None:
    """The reading that a written ё or a set phrase gives."""
    before, word, after, *_ = place.example
    if "ё" in word:
        return word.lower().replace("ё", "+ё")
    tokens = ALPHABET.split(before + word + after)
    phrases().apply(tokens)
    return tokens[min(len(ALPHABET.split(before)), len(tokens) - 1)].spelled


def _fit(model: ExportedModel, labelled: _Labelled, rows: Tensor) -> None:
    torch.manual_seed(0)
    before = {name: values.detach().clone() for name, values in model.trained.items()}
    tables = [{"params": [model.trained[name]], "lr": r} for name, r in _TABLE_RATES.items()]
    network = [values for name, values in model.trained.items() if name not in _TABLE_RATES]
    optimizers = (
        torch.optim.Adagrad(tables, initial_accumulator_value=1.0),
        torch.optim.Adam(network, _NETWORK_RATE),
    )
    weights = labelled.weights * _rarity(labelled) ** _FLATTEN
    steps = _EPOCHS * len(rows.split(_BATCH))
    schedules = [torch.optim.lr_scheduler.LinearLR(o, 1, 0.1, steps) for o in optimizers]
    for _ in range(_EPOCHS):
        for part in rows[torch.randperm(len(rows))].split(_BATCH):
            chances = model(labelled.cases.take(part), _DROPOUT).log_softmax(1).clamp(min=-30)
            loss = -(labelled.labels[part] * chances).sum(1) @ weights[part]
            model.zero_grad()
            loss.backward()
            for optimizer, schedule in zip(optimizers, schedules, strict=True):
                optimizer.step()
                schedule.step()
    for name, values in model.trained.items():
        values.data = before[name].lerp(values.data, _KEPT)


def _rarity(labelled: _Labelled) -> Tensor:
    """For each case, its word's cases for each one that has its reading."""
    word, labels = labelled.cases.word, labelled.labels
    counts = torch.zeros(int(word.max()) + 1, MAX_READINGS).index_add(0, word, labels)[word]
    return (counts.sum(1) + 1) / ((counts * labels).sum(1) + 1)
