"""Train the guesser, and measure it on words whose first five letters it has not seen."""

from array import array
from collections.abc import Mapping, Sequence
from pathlib import Path
from zlib import crc32

import numpy as np

from ttsfilters.files.bundle import Bundle, write_bundle
from ttsfilters.languages.uk.accent.lexicon import GUESSER_FILE
from ttsfilters.languages.uk.accent.readings import WordReading
from ttsfilters.languages.uk.accent.source import Record
from ttsfilters.languages.uk.letters import VOWELS
from ttsfilters.linguistics.stress.guesser import Guesser, candidates
from ttsfilters.training.held_out import split_by_stem

_SIZE = 524_287  # weights; a prime
_FORMS_PER_STEM = 4


def train_guesser(
    source: Mapping[str, tuple[Record, ...]], frequent: Sequence[str], folder: Path
) -> None:
    """Unknown words are like the rare words of real texts, so each stem counts about the same."""
    by_stem: dict[str, list[str]] = {}
    for word in sorted(frequent, key=lambda word: crc32(word.encode())):
        stresses = {stress for record in source.get(word, ()) for stress in record.stresses}
        if len(stresses) == 1 and "-" not in word:
            stem = word[:-2][:7]
            by_stem.setdefault(stem, []).append(WordReading((*stresses,)).spell(word))
    train, test = split_by_stem(by_stem, _FORMS_PER_STEM)
    weights = _fit(train)
    scale = float(np.abs(weights).max()) / 127
    table = np.round(weights / scale).astype(np.int8)
    write_bundle(folder / GUESSER_FILE, {"weights": table}, {"scale": scale, "variants": {}})
    guesser = Guesser(Bundle(folder / GUESSER_FILE), frozenset(VOWELS))
    right = sum(guesser.guess(word.replace("+", ""))[0] == word for word in test)
    print(f"guesser: {right / len(test):.1%} of {len(test):,} held-out words")


def _fit(readings: Sequence[str]) -> np.ndarray:
    """Logistic regression on pairs: the right vowel's features less those of each wrong one."""
    from scipy.sparse import csr_array
    from sklearn.linear_model import LogisticRegression

    hashes, pairs, vowels = array("I"), 0, frozenset(VOWELS)
    for reading in readings:
        features = dict(candidates(reading.replace("+", ""), vowels, {}))
        if right := features.pop(reading, None):
            for wrong in features.values():
                hashes.extend(right + wrong)
                pairs += 1
    width = len(hashes) // pairs
    sides = np.resize([1.0, -1.0], pairs)  # every other pair is turned round, to make two classes
    signs = np.outer(sides, np.repeat([1.0, -1.0], width // 2)).ravel()
    starts = np.arange(0, len(hashes) + 1, width, dtype=np.int32)
    table = csr_array((signs, (np.array(hashes) % _SIZE).astype(np.int32), starts), (pairs, _SIZE))
    table.sum_duplicates()
    model = LogisticRegression(
        C=0.1, solver="liblinear", dual=True, fit_intercept=False, tol=0.1, random_state=0
    )
    return model.fit(table, sides).coef_[0]
