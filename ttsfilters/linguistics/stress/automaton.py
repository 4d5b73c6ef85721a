"""A map from millions of word forms to 24-bit values, as a minimal acyclic automaton.

A state is its number of arcs (one byte), their labels (a byte each), and their targets (three
bytes each, counted from the start of the table). The arc with label 0 holds the word's value in
place of a target. Words that inflect alike share their endings, so a form costs under two bytes.
The construction is that of Daciuk, Mihov, Watson and Watson (2000) for sorted input.
"""

from collections.abc import Mapping
from typing import Any

from ttsfilters.files.bundle import Bundle

_WIDTH = 3  # bytes of an arc's target or of a value
_BYTES = [bytes([label]) for label in range(256)]


class Automaton:
    def __init__(self, bundle: Bundle) -> None:
        self._data = bundle.data
        self._base = bundle.span("states")[0]
        self._root = bundle.facts["root"]
        self._labels = {c: _BYTES[i] for i, c in enumerate("\0" + bundle.facts["letters"])}

    def get(self, word: str) -> int | None:
        if "\0" in word:
            return None
        data, base, labels, target = self._data, self._base, self._labels, self._root
        for letter in word + "\0":
            first = base + target + 1
            end = first + data[first - 1]
            if letter not in labels or (arc := data.find(labels[letter], first, end)) < 0:
                return None
            place = end + (arc - first) * _WIDTH
            target = data[place] | data[place + 1] << 8 | data[place + 2] << 16
        return target


def build_automaton(values: Mapping[str, int]) -> tuple[bytes, dict[str, Any]]:
    """The array `states` and the facts that `Automaton` needs in a bundle."""
    letters = "".join(sorted({letter for word in values for letter in word}))
    labels = {letter: label for label, letter in enumerate(letters, 1)}
    table = bytearray()
    known: dict[bytes, int] = {}
    path = [(bytearray(), bytearray())]  # labels and targets of the states along the last word

    def close() -> int:
        arcs, targets = path.pop()
        state = _BYTES[len(arcs)] + arcs + targets
        if state not in known:
            known[state] = len(table)
            table.extend(state)
        return known[state]

    def close_below(depth: int) -> None:
        while len(path) > depth + 1:
            target = close()
            path[-1][1].extend(target.to_bytes(_WIDTH, "little"))

    last = ""
    for word in sorted(values):
        shared = 0
        while shared < len(last) and word[shared] == last[shared]:
            shared += 1
        close_below(shared)
        for letter in word[shared:]:
            path[-1][0].append(labels[letter])
            path.append((bytearray(), bytearray()))
        path[-1][0].append(0)
        path[-1][1].extend(values[word].to_bytes(_WIDTH, "little"))
        last = word
    close_below(0)
    root = close()
    return bytes(table), {"letters": letters, "root": root}
