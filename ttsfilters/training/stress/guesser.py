"""Train the guesser on the lexicon, and measure it on words whose stems it has not seen."""

from array import array
from collections.abc import Sequence
from zlib import crc32

import numpy as np

from ttsfilters.files.bundle import Bundle, write_bundle
from ttsfilters.languages.ru.accent.letters import ALPHABET, key_of
from ttsfilters.languages.ru.accent.lexicon import WordKind, lexicon
from ttsfilters.languages.ru.accent.words import GUESSER_FILE
from ttsfilters.linguistics.stress.guesser import Guesser, candidates
from ttsfilters.training.held_out import split_by_stem
from ttsfilters.training.stress import teacher
from ttsfilters.training.stress.vectors import mixed_counts
from ttsfilters.training.stress.workspace import Workspace

_SIZE = 393_209  # weights; a prime
_VARIANTS = {"е": "ё"}
_EPOCHS = 4
_BATCH = 256
_RATE = 0.1
_DROPOUT = 0.3  # of the features
_FORMS_PER_STEM = 6
_NAMES = 60_000  # forms of names that no text has, to show how names decline


def train_guesser(work: Workspace) -> None:
    """Unknown words are like the rare words of real texts, so each stem counts about the same."""
    by_stem: dict[str, list[str]] = {}
    words = mixed_counts(work).keys() | work.load("festvox").keys()
    names = sorted(filter(_is_name, work.load("teacher_words")), key=lambda w: crc32(w.encode()))
    words.update(names[:_NAMES])
    for key in sorted(words, key=lambda word: crc32(word.encode())):
        entry = lexicon().find(key)
        if entry and entry.stress and not entry.guessed and len(ALPHABET.vowel_places(key)) > 1:
            stem = key[: max(ALPHABET.vowel_places(key)[-1], 4)][:7]
            by_stem.setdefault(stem, []).append(entry._replace(other_yo=0).spell(key))
    train, test = split_by_stem(by_stem, _FORMS_PER_STEM)
    weights = _fit(train)
    scale = float(np.quantile(np.abs(weights), 0.99999)) / 127
    table = np.clip(np.round(weights / scale), -127, 127).astype(np.int8)
    path = work.output / GUESSER_FILE
    arrays, facts = teacher.word_model()
    write_bundle(path, arrays | {"weights": table}, facts | {"scale": scale, "variants": _VARIANTS})
    guesser = Guesser(Bundle(path), ALPHABET.vowels)
    for label, name in (("names", True), ("common words", False)):
        group = [word for word in test if _is_name(key_of(word)) == name]
        scores = {word: guesser.scores(key_of(word), name) for word in group}
        right = sum(
            odds[word] == max(odds.values()) for word, odds in scores.items() if word in odds
        )
        print(f"held-out {label}: {right / len(group):.1%} of {len(group):,}")
    work.save("guesser_test", test)


def _is_name(key: str) -> bool:
    entry = lexicon().find(key)
    return bool(entry and lexicon().kinds[entry.word_class] & WordKind.PROPER)


def _fit(readings: Sequence[str]) -> np.ndarray:
    """Softmax regression by AdaGrad, with features dropped at random so that short ones learn."""
    random = np.random.default_rng(0)
    order = random.permutation(len(readings))
    batches = []
    for start in range(0, len(order), _BATCH):
        hashes, words, right = array("I"), [], []
        for number, index in enumerate(order[start : start + _BATCH]):
            key = key_of(readings[index])
            for reading, features in candidates(key, ALPHABET.vowels, _VARIANTS, _is_name(key)):
                hashes.extend(features)
                words.append(number)
                right.append(reading == readings[index])
        slots, places = np.unique(np.array(hashes) % _SIZE, return_inverse=True)
        batches.append((slots, places.reshape(len(words), -1), np.array(words), np.array(right)))
    weights, squares = np.zeros(_SIZE), np.full(_SIZE, 0.1)
    for _ in range(_EPOCHS):
        for slots, places, word_of, is_right in batches:
            kept = (random.random(places.shape) > _DROPOUT) / (1 - _DROPOUT)
            odds = np.exp((weights[slots][places] * kept).sum(1))
            errors = odds / np.bincount(word_of, odds)[word_of] - is_right
            gradient = np.bincount(places.ravel(), (errors[:, None] * kept).ravel(), len(slots))
            squares[slots] += gradient**2
            weights[slots] -= _RATE * gradient / np.sqrt(squares[slots])
    return weights
