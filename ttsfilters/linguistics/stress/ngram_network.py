"""A second guesser, which knows foreign names well: silero-stress's word model, run on numpy.

It averages the vectors of a word's letter n-grams and feeds them to two small networks, one for
the number of the stressed vowel and one for the number of the е that is really ё.
"""

from collections.abc import Iterable

import numpy as np

from ttsfilters.files.bundle import Bundle, hashed

_LAYERS = 4
_LONGEST_NGRAM = 20


class NgramNetwork:
    def __init__(self, bundle: Bundle, vowels: frozenset[str]) -> None:
        self._hashes, self._vectors = bundle.array("ngrams"), bundle.array("ngram_vectors")
        self._scale, self._zero = bundle.facts["ngram_scale"], bundle.facts["ngram_zero"]
        self._vowels = vowels
        self._layers = {
            head: [bundle.array(f"{head}{n}") for n in range(_LAYERS)] for head in ("stress", "yo")
        }

    def scores(self, word: str, readings: Iterable[str]) -> dict[str, float]:
        """The log odds of each of a word's readings."""
        text = f"<{word}>"
        grams = [
            hashed(text[start:end])
            for start in range(len(text))
            for end in range(start + 1, min(start + _LONGEST_NGRAM, len(text)) + 1)
        ]
        wanted = np.array(grams, np.uint32)
        rows = self._hashes.searchsorted(wanted) % len(self._hashes)
        rows = rows[self._hashes[rows] == wanted]
        bag = (self._vectors[rows].sum(0) / max(len(rows), 1) - self._zero) * self._scale
        stress, yo = (self._run(head, bag.astype(np.float32)) for head in ("stress", "yo"))
        scores = {}
        for reading in readings:
            place = reading.index("+")
            syllable = sum(letter in self._vowels for letter in word[:place])
            varied = reading[place + 1] != word[place]
            nth = word[: place + 1].count(word[place]) if varied else 0
            scores[reading] = stress[min(syllable, len(stress) - 1)] + yo[min(nth, len(yo) - 1)]
        return scores

    def _run(self, head: str, values: np.ndarray) -> list[float]:
        for number, layer in enumerate(self._layers[head]):  # the last row is the bias
            values = (np.maximum(values, 0) if number else values) @ layer[:-1] + layer[-1]
        return values.tolist()
