"""The homograph model on numpy. It mirrors `ttsfilters.training.stress.tune.TunedModel`."""

import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from ttsfilters.files.bundle import Bundle
from ttsfilters.languages.ru.accent import context
from ttsfilters.languages.ru.accent.homographs import Homograph, bundle
from ttsfilters.languages.ru.accent.signs import Role, signs_at
from ttsfilters.linguistics.stress.tokens import AccentToken

_NO_WORD = (0, 0, 0, 0)  # the `WordRows` that pad a short side
_CODES = 256  # rows of the codebook for each piece of a news vector
_NEARNESS = np.array(context.NEARNESS[::-1], np.float32)


class Opinion(NamedTuple):
    """On one reading: its log odds, and its likeliest parse."""

    score: float
    role: Role
    parse: str


class HomographModel:
    def __init__(self, data: Bundle) -> None:
        self._vocabulary = context.WordRows(data.view("frequent"), data.view("with_vectors"))
        self._facts = data.facts
        self._arrays = {name: data.array(name) for name in data.facts["tables"]}
        self._weights = {
            name: data.array(name).astype(np.float32) for name in data.facts["weights"]
        }
        self._collocations = data.view("collocations")
        self._tag_names, self._lemma_names = (
            bytes(data.view(name)).decode().split("\n") for name in ("tag_names", "lemma_names")
        )
        self._piece_starts = np.arange(self._arrays["codes"].shape[1]) * _CODES

    def _rows(self, table: str, rows: np.ndarray | slice) -> np.ndarray:
        """Rows of a table that is stored as bytes."""
        return self._arrays[table][rows] * np.float32(self._facts["scales"][table])

    def judge(
        self, tokens: Sequence[AccentToken], found: Sequence[tuple[int, Homograph]]
    ) -> list[list[Opinion]]:
        """For each homograph, given with its place in the line, an opinion on each reading."""
        windows = [context.window(tokens, index) for index, _ in found]
        fillers, senses = self._read(windows)
        return [
            self._opinions(tokens, index, homograph, windows[n], fillers[n], senses[n])
            for n, (index, homograph) in enumerate(found)
        ]

    def _read(self, windows: Sequence[context.Window]) -> tuple[np.ndarray, np.ndarray]:
        """For each gap, the vector of the parse that would fill it, and that of its sense."""
        weights, rows_of = self._weights, self._vocabulary.rows
        sides = [window[side] for side in (0, 1) for window in windows]
        steps = max(map(len, sides))
        padded = [
            [_NO_WORD] * (steps - len(side)) + [rows_of(word) for word in reversed(side)]
            for side in sides
        ]
        own, vector, word_class, capital = np.array(padded).reshape(-1, 4).T
        codes = self._arrays["codes"][vector] + self._piece_starts
        news = weights["codebook"].take(codes, 0).reshape(len(own), -1)
        words = self._rows("own", own) + self._rows("classes", word_class)
        words += news @ weights["from_news"] + weights["capital"][capital]
        gates = words.reshape(2, -1, words.shape[1]) @ weights["input"] + weights["gate_bias"]
        gates = gates.reshape(len(sides), steps, -1)
        for number, side in enumerate(sides):
            gates[number, : steps - len(side)] = 0  # which keeps the state at zero
        states = self._run(gates.reshape(2, len(windows), steps, -1))
        hidden = np.maximum(np.hstack(list(states)) @ weights["hidden"] + weights["hidden_bias"], 0)
        topic = (_NEARNESS[-steps:] @ news.reshape(2, len(windows), steps, -1)).sum(0)
        fillers = hidden @ weights["filler"] + weights["filler_bias"]
        return fillers, np.hstack([hidden @ weights["sense"], topic])

    def _run(self, inputs: np.ndarray) -> np.ndarray:
        """Both LSTMs at once. The three sigmoid gates come first, halved so that tanh serves."""
        recurrent = self._weights["recurrent"]
        size = recurrent.shape[1]
        state = cell = np.zeros((*inputs.shape[:2], size), np.float32)
        for step in range(inputs.shape[2]):
            gates = np.tanh(state @ recurrent + inputs[:, :, step] if step else inputs[:, :, 0])
            opened = gates[..., : 3 * size] * 0.5 + 0.5
            cell = opened[..., size : 2 * size] * cell + opened[..., :size] * gates[..., 3 * size :]
            state = opened[..., 2 * size :] * np.tanh(cell)
        return state

    def _opinions(
        self,
        tokens: Sequence[AccentToken],
        index: int,
        homograph: Homograph,
        window: context.Window,
        filler: np.ndarray,
        sense: np.ndarray,
    ) -> list[Opinion]:
        span = slice(homograph.first_link, homograph.first_link + len(homograph.links))
        links = self._arrays["links"][span]  # tag, lemma, role
        fits = (self._rows("tags", links[:, 0]) + self._rows("lemmas", links[:, 1])) @ filler
        case, governed = signs_at(tokens, index)
        by_case, by_place = self._facts["by_case"][case], self._facts["by_place"][governed]
        parses: list[list[tuple[float, int, int, int]]] = [[] for _ in homograph.readings]
        fits = (fits + self._arrays["priors"][span]).tolist()
        for reading, fit, (tag, lemma, role) in zip(
            homograph.links, fits, links.tolist(), strict=True
        ):
            parses[reading].append((fit + by_case[role] + by_place[role], tag, lemma, role))
        own = [0.0] * len(parses)
        if (first := homograph.first_sense) is not None:
            own[1:] = (self._rows("senses", slice(first, first + len(parses) - 1)) @ sense).tolist()
            table, scale = self._collocations, self._facts["scales"]["collocations"]
            features, size = context.collocations(tokens[index].key, window), len(table)
            for reading in range(len(own)):
                own[reading] += scale * sum([table[(f + reading) % size] for f in features])
        opinions = []
        for extra, group in zip(own, parses, strict=True):
            best, tag, lemma, role = max(group)
            score = best + math.log(sum([math.exp(parse[0] - best) for parse in group])) + extra
            gloss = f"{self._lemma_names[lemma]} {self._tag_names[tag]}"
            opinions.append(Opinion(score, Role(role), gloss.strip()))
        return opinions


@cache
def model() -> HomographModel:
    return HomographModel(bundle())
