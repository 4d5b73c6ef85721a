"""The exported homograph model in torch again, so that it can be trained further and rewritten."""

from pathlib import Path
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn

from ttsfilters.files.bundle import Bundle, write_bundle
from ttsfilters.languages.ru.accent import context
from ttsfilters.languages.ru.accent.homographs import Homograph, records
from ttsfilters.training.stress.readings import MAX_READINGS
from ttsfilters.training.stress.tune import Cases

_TRAINED_TABLES = ("tags", "lemmas", "senses", "collocations")
_FIXED_WEIGHTS = ("from_news", "capital", "codebook")
_IMPOSSIBLE = -1e4  # log odds


class ExportedModel(nn.Module):
    """It mirrors `ttsfilters.languages.ru.accent.model.HomographModel`."""

    def __init__(self, path: Path) -> None:
        super().__init__()
        bundle = Bundle(path)
        self.facts = bundle.facts
        self.arrays = {name: bundle.array(name).copy() for name in bundle.names()}
        self.homographs = list(records(bundle))
        self.vocabulary = context.WordRows(bundle.view("frequent"), bundle.view("with_vectors"))
        self.tag_names, self.lemma_names = (
            self.arrays[name].tobytes().decode().split("\n")
            for name in ("tag_names", "lemma_names")
        )
        values = {
            name: torch.from_numpy(self.arrays[name].astype(np.float32))
            * self.facts["scales"].get(name, 1)
            for name in (*self.facts["scales"], *self.facts["weights"], "priors")
        }
        values |= {name: torch.tensor(self.facts[name]) for name in ("by_case", "by_place")}
        self.fixed = {name: values.pop(name) for name in ("own", "classes", *_FIXED_WEIGHTS)}
        self.trained = nn.ParameterDict(values)
        self.links = torch.from_numpy(self.arrays["links"].astype(np.int64))  # tag, lemma, role
        self._codes = torch.from_numpy(self.arrays["codes"].astype(np.int64))
        self._codes += 256 * torch.arange(self._codes.shape[1])
        self._readings = nn.utils.rnn.pad_sequence(
            [torch.tensor(found.links) for found in self.homographs],
            batch_first=True,
            padding_value=-1,
        )
        self._first_links = torch.tensor([found.first_link for found in self.homographs])
        self._first_senses = torch.tensor(list(map(_first_sense, self.homographs)))

    def forward(self, cases: Cases, dropout: float = 0) -> Tensor:
        """The log odds of each case's readings."""
        trained, drop = self.trained, nn.functional.dropout
        states, topic = self._read(cases, dropout)
        hidden = (drop(states, dropout) @ trained["hidden"] + trained["hidden_bias"]).relu()
        filler = hidden @ trained["filler"] + trained["filler_bias"]
        sense = torch.cat([hidden @ trained["sense"], topic], 1)
        return self._by_grammar(cases, filler) + self._by_sense(cases, sense, dropout)

    def _read(self, cases: Cases, dropout: float) -> tuple[Tensor, Tensor]:
        """The two LSTMs' last states, and the topic."""
        fixed, trained = self.fixed, self.trained
        own, vector, word_class, capital = cases.rows.transpose(0, 1).unbind(-1)
        news = fixed["codebook"][self._codes[vector]].flatten(-2)
        words = fixed["own"][own] + fixed["classes"][word_class] + fixed["capital"][capital]
        words = nn.functional.dropout(words + news @ fixed["from_news"], dropout)
        inputs = words.flatten(1, 2) @ trained["input"] + trained["gate_bias"]
        distances = cases.lengths.T[:, :, None] - 1 - torch.arange(context.REACH)
        size = trained["recurrent"].shape[1]
        state = cell = torch.zeros(2, len(cases.word), size)
        for step, given in enumerate(inputs.unflatten(1, (-1, context.REACH)).unbind(2)):
            enter, forget, leave, new = (state @ trained["recurrent"] + given).tanh().chunk(4, -1)
            cell = (forget + 1) / 2 * cell + (enter + 1) / 2 * new
            is_word = distances[:, :, step, None] >= 0
            state = torch.where(is_word, (leave + 1) / 2 * cell.tanh(), state)
        nearness = torch.tensor([*context.NEARNESS, 0])[distances.clamp(min=-1)]
        return torch.cat(list(state), 1), (news * nearness[..., None]).sum((0, 2))

    def _by_grammar(self, cases: Cases, filler: Tensor) -> Tensor:
        trained, readings = self.trained, self._readings[cases.word]
        links = self._first_links[cases.word, None] + torch.arange(readings.shape[1])
        links = links * (readings >= 0)
        tag, lemma, role = self.links[links].unbind(-1)
        fits = (filler @ trained["tags"].T).gather(1, tag)
        fits = fits + (nn.functional.embedding(lemma, trained["lemmas"]) * filler[:, None]).sum(2)
        signs = trained["by_case"][cases.signs[:, 0]] + trained["by_place"][cases.signs[:, 1]]
        scores = fits + trained["priors"][links] + signs.gather(1, role)
        is_own = readings[:, :, None] == torch.arange(MAX_READINGS)
        return torch.where(is_own, scores[:, :, None], _IMPOSSIBLE).logsumexp(1)

    def _by_sense(self, cases: Cases, sense: Tensor, dropout: float) -> Tensor:
        senses, table = self.trained["senses"], self.trained["collocations"]
        first = self._first_senses[cases.word, None]
        rows = (first + torch.arange(MAX_READINGS - 1)) % len(senses)
        vectors = nn.functional.embedding(rows, senses)
        own = (vectors * nn.functional.dropout(sense, dropout)[:, None]).sum(2)
        slots = (cases.features[:, :, None] + torch.arange(MAX_READINGS)) % len(table)
        present = nn.functional.dropout((cases.features >= 0).float(), dropout)
        near = (table[slots] * present[:, :, None]).sum(1)
        return (nn.functional.pad(own, (1, 0)) + near) * (first >= 0)

    @torch.no_grad()
    def scores(self, cases: Cases) -> Tensor:
        parts = torch.arange(len(cases.word)).split(512)
        return torch.cat([self(cases.take(part)) for part in parts])

    @torch.no_grad()
    def write(self, path: Path, more_facts: dict[str, Any]) -> None:
        arrays = self.arrays | {"links": self.links.numpy().astype(np.uint16)}
        facts = self.facts | more_facts | {"scales": dict(self.facts["scales"])}
        for name, values in self.trained.items():
            if name in _TRAINED_TABLES:
                facts["scales"][name] = float(values.abs().max()) / 127
                arrays[name] = (values / facts["scales"][name]).round().char().numpy()
            elif name in arrays:
                arrays[name] = values.half().numpy()
            else:
                facts[name] = values.tolist()
        write_bundle(path, arrays, facts)


def _first_sense(found: Homograph) -> int:
    return -1 if found.first_sense is None else found.first_sense
