"""Stress for a word that no list has: a log-linear choice among its vowels.

Each candidate is scored by the letters around it and by the word's two ends. The weights are one
table of bytes, indexed by the features' hashes.
"""

from collections.abc import Iterator, Mapping
from zlib import crc32

from ttsfilters.files.bundle import Bundle
from ttsfilters.linguistics.stress.tokens import confidence_in

_WINDOWS = (
    *((0, 0), (0, 1), (0, 2), (0, 3), (0, 4), (0, 5), (1, 0), (2, 0), (3, 0), (4, 0)),
    *((1, 1), (1, 2), (2, 1), (2, 2), (1, 3), (3, 1), (2, 3), (3, 2), (1, 4), (3, 3)),
)  # letters to the left and to the right of the vowel
_LEFT_PAD, _RIGHT_PAD = "<<<<", ">>>>>"  # as wide as the widest windows
_LAST_VOWELS = 10  # the stress is never further from the end


def candidates(
    word: str, vowels: frozenset[str], variants: Mapping[str, str], name: bool | None = None
) -> Iterator[tuple[str, list[int]]]:
    """Each possible reading with its features. `variants` are letters that stress may change."""
    places = [place for place, letter in enumerate(word) if letter in vowels]
    padded = f"{_LEFT_PAD}{word}{_RIGHT_PAD}"
    for before, place in list(enumerate(places))[-_LAST_VOWELS:]:
        after, at = len(places) - before - 1, place + len(_LEFT_PAD)
        features = [f"{n}{padded[at - a : at + b + 1]}" for n, (a, b) in enumerate(_WINDOWS)]
        features += [f"e{after}{word[-size:]}" for size in (1, 2, 3, 4, 5, 6)]
        features += [f"b{before}{word[:size]}" for size in (2, 3, 4, 5)]
        features += [f"n{before},{after}", f"n{before},{after}{word[-2:]}"]
        features += [f"h{word[: place + 2]}", f"t{word[max(place - 1, 0) :]}"]
        features += [f"w{after}{padded[at - 1 : at + 2]}", f"v{after}{word[place]}{word[-2:]}"]
        if name is not None:  # names keep their stress off endings that common words stress
            features += [f"E{name}{after}{word[-size:]}" for size in (1, 2, 3, 4)]
            features += [f"N{name}{before},{after}", f"W{name}{after}{padded[at : at + 3]}"]
        encoded = [feature.encode() for feature in features]
        for seed, letter in enumerate(word[place] + variants.get(word[place], "")):
            yield f"{word[:place]}+{letter}{word[place + 1 :]}", [crc32(f, seed) for f in encoded]


class Guesser:
    def __init__(self, bundle: Bundle, vowels: frozenset[str]) -> None:
        self._weights = bundle.view("weights")
        self._scale = bundle.facts["scale"]
        self._variants = bundle.facts["variants"]
        self._vowels = vowels

    def scores(self, word: str, name: bool | None = None) -> dict[str, float]:
        """The log odds of each reading. Give `name` only if it was given in training."""
        weights, size = self._weights, len(self._weights)
        return {
            reading: self._scale * sum([weights[feature % size] for feature in features])
            for reading, features in candidates(word, self._vowels, self._variants, name)
        }

    def guess(self, word: str) -> tuple[str, float]:
        """The likeliest reading of a word that has a vowel, and its probability."""
        scores = self.scores(word)
        best = max(scores, key=scores.__getitem__)
        return best, confidence_in(scores)
