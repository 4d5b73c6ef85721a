"""The model's vocabulary, with Navec's news vectors cut down to a few bytes a word."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from ttsfilters.files.bundle import hashed
from ttsfilters.languages.ru.accent.context import EDGE, FOREIGN, WordRows
from ttsfilters.training.stress.grammar import parse_words
from ttsfilters.training.stress.workspace import Workspace

SIZE = 96
_PIECES = 24  # bytes a word: product quantization, four dimensions to a byte
_WORDS = 80_000
_FREQUENT = 2_500
_NEWS_PER_PROSE = 200  # the news corpus is that much larger


class Vectors(NamedTuple):
    frequent: np.ndarray  # sorted hashes
    with_vectors: np.ndarray  # likewise
    codes: np.ndarray  # (words + 1, pieces)
    codebook: np.ndarray  # (pieces, 256, SIZE / pieces); code 0 is zero
    of_lemmas: dict[str, np.ndarray]

    def vocabulary(self) -> WordRows:
        return WordRows(self.frequent.tolist(), self.with_vectors.tolist())

    def decoded(self) -> np.ndarray:
        return self.codebook[np.arange(_PIECES), self.codes].reshape(-1, SIZE)


def mixed_counts(work: Workspace) -> Counter[str]:
    """Prose and news with equal weight."""
    prose, news = work.load("prose_counts"), work.load("news_counts")
    return Counter({k: prose[k] + news[k] / _NEWS_PER_PROSE for k in sorted(prose | news)})


def parse_vocabulary(work: Workspace) -> None:
    """Parse the words of both corpora, and every form that may be a homograph."""
    counts = mixed_counts(work)
    words = counts.keys() | work.load("teacher_homographs").keys()
    for key, listed in work.load("wiktionary").items():
        if len({item.reading for item in listed}) > 1:
            words.add(key)
    work.save("parses", parse_words(sorted(words), counts))


def build_vectors(work: Workspace) -> None:
    from sklearn.cluster import KMeans

    rows, news = work.load("news_vectors")
    parses, counts = work.load("parses"), mixed_counts(work)
    row_of = dict(rows)
    for word, found in parses.items():
        # A form or a lemma that the news lack borrows from related words.
        lemma = max(found, key=lambda parse: parse.chance).lemma
        if word not in rows and lemma in rows:
            row_of[word] = rows[lemma]
        elif word in rows and lemma not in rows:
            row_of.setdefault(lemma, rows[word])
    words = [word for word, _ in counts.most_common() if word in row_of][:_WORDS]
    by_hash = dict(sorted((hashed(word), word) for word in words))
    news = news.astype(np.float32)
    news /= np.linalg.norm(news, axis=1, keepdims=True) + 1e-6
    kept = [row_of[word] for word in by_hash.values()]
    news -= news[kept].mean(0)
    random = np.random.default_rng(0)
    axes = np.linalg.eigh(news[kept].T @ news[kept])[1][:, -SIZE:]
    # The rotation spreads the variance evenly over the pieces.
    reduced = news @ (axes @ np.linalg.qr(random.normal(size=(SIZE, SIZE)))[0]).astype(np.float32)
    reduced /= reduced[kept].std()
    codes = np.zeros((len(kept) + 1, _PIECES), np.uint8)
    codebook = np.zeros((_PIECES, 256, SIZE // _PIECES), np.float32)
    for number, piece in enumerate(np.split(reduced[kept], _PIECES, axis=1)):
        means = KMeans(255, init="random", n_init=1, max_iter=15, random_state=0).fit(piece[::3])
        codebook[number, 1:], codes[1:, number] = means.cluster_centers_, means.predict(piece) + 1
    frequent = [word for word, _ in work.load("prose_counts").most_common(_FREQUENT)]
    frequent += [EDGE, FOREIGN, *',.!?…:;()—-"']
    lemmas = {parse.lemma for found in parses.values() for parse in found}
    vectors = Vectors(
        np.array(sorted(map(hashed, frequent)), np.uint32),
        np.array(list(by_hash), np.uint32),
        codes,
        codebook,
        {lemma: reduced[row_of[lemma]] for lemma in lemmas if lemma in row_of},
    )
    work.save("vectors", vectors)
