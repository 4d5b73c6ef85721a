"""The odds of a polyphone's readings, by the network of g2pM (Park and Lee, 2020).

An LSTM reads the sentence's characters in each direction, and two layers score the readings from
its two states at the polyphone.
"""

from functools import cache, cached_property

import numpy as np

from ttsfilters.files.bundle import Bundle
from ttsfilters.languages.zh import tables
from ttsfilters.languages.zh.accent.word_list import LISTS
from ttsfilters.linguistics.registry import shipped_file

FILE = "polyphones.bin"
# It learned from an encyclopedia, and is too sure of itself in speech and in short sentences.
_TRUST_IN_SPEECH = 0.25  # a factor of the log odds
_SHORT_SENTENCE = 14  # characters
_INPUT, _FORGET, _NEW, _OUTPUT = range(4)  # an LSTM's gates, in PyTorch's order


@cache
def _bundle() -> Bundle:
    return Bundle(shipped_file("zh", FILE))


@cache
def _weights(name: str) -> np.ndarray:
    return _bundle().array(name)


def readings(character: str) -> dict[str, int]:
    """Each with its row of the last layer; none for a character that is no known polyphone."""
    return _bundle().facts["polyphones"].get(character, {})


class SentenceOdds:
    """The network runs when it is first asked, so a sentence of listed words costs nothing."""

    def __init__(self, text: str) -> None:
        self._text = text
        is_speech = not tables.word_set(LISTS, "speech").isdisjoint(text)
        self._trust = _TRUST_IN_SPEECH if is_speech or len(text) <= _SHORT_SENTENCE else 1.0

    def at(self, place: int) -> dict[str, float]:
        """The log probability of each reading of the character there."""
        rows = readings(self._text[place])
        if not rows:
            return {}
        hidden = np.maximum(_weights("hidden") @ self._states[place] + _weights("hidden_bias"), 0)
        own = list(rows.values())
        scores = _weights("output")[own] @ hidden + _weights("output_bias")[own]
        scores *= self._trust
        return dict(zip(rows, (scores - np.logaddexp.reduce(scores)).tolist(), strict=True))

    @cached_property
    def _states(self) -> np.ndarray:
        """(characters, 2 × width): the forward state, then the backward one."""
        facts = _bundle().facts
        rows = [facts["rows"].get(character, facts["unknown"]) for character in self._text]
        vectors = _weights("embeddings")[[facts["start"], *rows, facts["end"]]].astype(np.float32)
        inputs = np.stack([vectors, vectors[::-1]]) @ _weights("input")
        forward, backward = _lstm(inputs + _weights("gate_bias")[:, None])
        return np.hstack([forward, backward[::-1]])[1:-1]


def _lstm(inputs: np.ndarray) -> np.ndarray:
    """From (directions, steps, 4 × width) to (directions, steps, width)."""
    recurrent = _weights("recurrent")
    directions, width, _ = recurrent.shape
    state = cell = np.zeros((directions, 1, width), np.float32)
    states = []
    for step in range(inputs.shape[1]):
        gates = (inputs[:, step, None] + state @ recurrent).reshape(directions, 4, 1, width)
        opened = 0.5 + 0.5 * np.tanh(0.5 * gates)  # the sigmoid, in a form that cannot overflow
        cell = opened[:, _FORGET] * cell + opened[:, _INPUT] * np.tanh(gates[:, _NEW])
        state = opened[:, _OUTPUT] * np.tanh(cell)
        states.append(state)
    return np.concatenate(states, axis=1)
