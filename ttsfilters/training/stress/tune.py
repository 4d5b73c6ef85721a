"""Fit the homograph model: the pretrained grammar, plus what labelled examples add for each word.

A reading's score is the log of its parses' summed chances in the context, plus a term of its own
for the sense (замок) and one for its collocations. Before training, the teacher's labels are
multiplied by the grammar's own opinion, so that its slips of case and number are outvoted.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import torch
from torch import Tensor, nn

from ttsfilters.languages import data_lines
from ttsfilters.languages.ru.accent import context
from ttsfilters.languages.ru.accent.letters import ALPHABET, key_of
from ttsfilters.languages.ru.accent.signs import Role, signs_at
from ttsfilters.training.stress.grammar import PROPER, Parse
from ttsfilters.training.stress.network import HEAD, WIDTH, Network
from ttsfilters.training.stress.pretrain import is_held_out
from ttsfilters.training.stress.readings import MAX_PARSES, MAX_READINGS, Homograph
from ttsfilters.training.stress.teacher import OWN, PHRASES, Example
from ttsfilters.training.stress.workspace import Workspace

SENSE = 24
COLLOCATIONS = 1_048_573  # weights; a prime
_FEATURES = 21
_OWN_SENTENCES = Path(__file__).with_name("sentences.txt")


class Recipe(NamedTuple):
    epochs: int = 4
    rate: float = 3e-3
    encoder_rate: float = 0.0
    collocation_rate: float = 0.15
    grammar_vote: float = 0.7
    flatten: float = 0.3  # how much a word's rarer reading is weighted up
    phrase_weight: float = 0.7
    own_weight: float = 4.0
    decay: float = 0.1
    dropout: float = 0.2


class Cases(NamedTuple):
    """Examples as tensors."""

    word: Tensor
    rows: Tensor
    lengths: Tensor
    signs: Tensor
    features: Tensor  # -1 where there is none
    labels: Tensor

    def take(self, chosen: Any) -> "Cases":
        return Cases(*(field[chosen] for field in self))


def marked_examples(path: Path) -> Iterator[Example]:
    """Every word with a + in a file of sentences."""
    for line, _ in data_lines(path):
        for match in re.finditer(r"[а-яё]*\+[а-яё]+", line, re.IGNORECASE):
            parts = line[: match.start()], match[0], line[match.end() :]
            before, word, after = (part.replace("+", "") for part in parts)
            yield Example(before, word, after, {match[0].lower(): 1.0}, OWN)


def encode(
    examples: Sequence[Example], homographs: Sequence[Homograph], vocabulary: context.Vocabulary
) -> tuple[Cases, list[Example]]:
    numbers = {homograph.key: number for number, homograph in enumerate(homographs)}
    kept = [
        example
        for example in examples
        if (number := numbers.get(key_of(example.word.lower()))) is not None
        and example.readings.keys() <= set(homographs[number].readings)
    ]
    shapes = [(), (2, context.REACH, 4), (2,), (2,), (_FEATURES,)]
    word, rows, lengths, signs, features = (np.zeros((len(kept), *s), np.int64) for s in shapes)
    labels = np.zeros((len(kept), MAX_READINGS), np.float32)
    features -= 1
    for n, example in enumerate(kept):
        before, after = example.before[-200:], example.after[:200]
        index = len(ALPHABET.split(before))
        tokens = ALPHABET.split(before + example.word + after)
        key, whole = key_of(example.word.lower()), example.source != PHRASES
        index = min(index, len(tokens) - 1)
        around = context.window(tokens, index, whole)
        word[n], signs[n] = numbers[key], signs_at(tokens, index)
        signs[n, 0] = signs[n, 0] if whole else 1
        for side, words in enumerate(around):
            lengths[n, side] = len(words)
            if words:
                rows[n, side, : len(words)] = [vocabulary.rows(w) for w in reversed(words)]
        hashes = context.collocations(key, around)
        features[n, : len(hashes)] = hashes
        readings = homographs[word[n]].readings
        labels[n, : len(readings)] = [example.readings.get(reading, 0) for reading in readings]
    return Cases(*map(torch.from_numpy, (word, rows, lengths, signs, features, labels))), kept


def _role(parse: Parse, parses: Sequence[Parse]) -> Role:
    if parse.tag & PROPER:
        return Role.NAME
    if "loc2" in parse.tag:
        return Role.SECOND_LOCATIVE
    both = any("loc2" in other.tag and other.lemma == parse.lemma for other in parses)
    return Role.FIRST_LOCATIVE if both and "loct" in parse.tag else Role.PLAIN


class Model(nn.Module):
    def __init__(self, network: Network, homographs: Sequence[Homograph]) -> None:
        super().__init__()
        self.network = network
        count = len(homographs)
        numbers = np.zeros((3, count, MAX_PARSES), np.int64)
        priors = np.full((count, MAX_PARSES, MAX_READINGS), -50.0, np.float32)
        for n, homograph in enumerate(homographs):
            for p, (parse, links) in enumerate(zip(homograph.parses, homograph.links, strict=True)):
                tag = network.tag_numbers.get(parse.tag, 0)
                lemma = network.lemma_numbers.get(parse.lemma, len(network.lemma_numbers) - 1)
                numbers[:, n, p] = tag, lemma, _role(parse, homograph.parses)
                floor = 0.004 if homograph.taught else 0.0002
                priors[n, p, : len(links)] = np.log((parse.chance + floor) * np.array(links))
        self.tags, self.lemmas, self.roles = torch.from_numpy(numbers)
        self.priors = torch.from_numpy(priors)
        self.by_case = torch.zeros(3, len(Role))
        self.by_case[:, Role.NAME] = torch.tensor([-6.0, -0.5, 4.5])
        self.by_place = torch.zeros(2, len(Role))
        self.by_place[:, Role.SECOND_LOCATIVE] = torch.tensor([-3.5, 3.0])
        self.by_place[:, Role.FIRST_LOCATIVE] = torch.tensor([0.5, -3.0])
        self.trust = nn.Parameter(torch.ones(2))  # in the tags, and in the lemmas
        self.link_shift = nn.Parameter(torch.zeros(priors.shape))
        self.bias = nn.Parameter(torch.zeros(count, MAX_READINGS))
        self.senses = nn.Parameter(torch.zeros(count, MAX_READINGS, SENSE))
        self.to_sense = nn.Linear(HEAD + WIDTH, SENSE, bias=False)
        self.collocations = nn.Embedding(COLLOCATIONS, 1, sparse=True)
        nn.init.zeros_(self.collocations.weight)

    def states(self, cases: Cases) -> Tensor:
        """The network's hidden layer, and the mean news vector of the words around."""
        hidden = self.network.head[:2](self.network.windows(cases.rows, cases.lengths))
        topic = self.network.news[cases.rows[..., 1]].sum((1, 2)) / context.REACH
        return torch.cat([hidden, topic], 1)

    def forward(self, cases: Cases, states: Tensor, dropout: float = 0.0) -> tuple[Tensor, Tensor]:
        """Log chances of the readings by grammar alone, and by everything."""
        network, word = self.network, cases.word
        vectors = self.trust[0] * network.tag_vectors(self.tags[word])
        vectors = vectors + self.trust[1] * network.lemma_vectors(self.lemmas[word])
        scores = (vectors * network.head[2](states[:, :HEAD])[:, None]).sum(2)
        signs = self.by_case[cases.signs[:, 0]] + self.by_place[cases.signs[:, 1]]
        scores = scores + signs.gather(1, self.roles[word])
        links = self.priors[word] + self.link_shift.index_select(0, word)
        grammar = (scores[:, :, None] + links).logsumexp(1) + self.bias.index_select(0, word)
        sense = self.to_sense(nn.functional.dropout(states, dropout))
        own = (self.senses.index_select(0, word) * sense[:, None]).sum(2)
        slots = (cases.features[:, :, None] + torch.arange(MAX_READINGS)) % COLLOCATIONS
        present = (cases.features >= 0) & (torch.rand(cases.features.shape) >= dropout)
        near = (self.collocations(slots)[..., 0] * present[:, :, None]).sum(1) / (1 - dropout)
        return grammar.log_softmax(1), (grammar + own + near).log_softmax(1)


@torch.no_grad()
def all_states(model: Model, cases: Cases) -> Tensor:
    model.eval()
    parts = torch.arange(len(cases.word)).split(512)
    return torch.cat([model.states(cases.take(part)) for part in parts])


@torch.no_grad()
def predict(model: Model, cases: Cases, states: Tensor) -> tuple[Tensor, Tensor]:
    parts = torch.arange(len(cases.word)).split(2048)
    grammar, full = zip(*(model(cases.take(part), states[part]) for part in parts), strict=True)
    return torch.cat(grammar), torch.cat(full)


def _targets(
    cases: Cases, examples: Sequence[Example], grammar: Tensor, recipe: Recipe
) -> tuple[Tensor, Tensor]:
    """The labels after grammar's vote, and each example's weight."""
    certain = torch.tensor([len(example.readings) == 1 for example in examples])
    # The teacher is overconfident: about one in fifty of its surest answers is wrong.
    voted = (0.8 * (cases.labels + 0.005).log() + recipe.grammar_vote * grammar).softmax(1)
    labels = torch.where(certain[:, None], cases.labels, voted)
    best = labels.argmax(1).tolist()
    per_word, per_reading = (
        Counter(cases.word.tolist()),
        Counter(zip(cases.word.tolist(), best, strict=True)),
    )
    by_source = {PHRASES: recipe.phrase_weight, OWN: recipe.own_weight}
    weights = [
        by_source.get(example.source, 1)
        * (per_word[word] / per_reading[word, reading]) ** recipe.flatten
        * min(1, (1500 / per_word[word]) ** 0.3)
        for example, word, reading in zip(examples, cases.word.tolist(), best, strict=True)
    ]
    return labels, torch.tensor(weights)


def fit(
    model: Model, cases: Cases, examples: Sequence[Example], states: Tensor, recipe: Recipe
) -> None:
    torch.manual_seed(0)
    labels, weights = _targets(cases, examples, predict(model, cases, states)[0], recipe)
    model.network.requires_grad_(recipe.encoder_rate > 0)
    groups = [
        {"params": [model.bias, model.link_shift], "lr": 3 * recipe.rate},
        {"params": [model.senses], "lr": recipe.rate},
        {"params": [model.to_sense.weight, model.trust], "lr": recipe.rate / 3},
    ]
    if recipe.encoder_rate:
        shared = [*model.network.sides.parameters(), *model.network.head.parameters()]
        model.network.requires_grad_(False)
        groups.append({"params": [p.requires_grad_() for p in shared], "lr": recipe.encoder_rate})
    dense = torch.optim.AdamW(groups, weight_decay=recipe.decay, eps=1e-5, fused=True)
    sparse = torch.optim.Adagrad(
        model.collocations.parameters(), recipe.collocation_rate, initial_accumulator_value=0.3
    )
    steps = recipe.epochs * -(-len(labels) // 256)
    schedule = torch.optim.lr_scheduler.LinearLR(dense, 1, 0.05, steps)
    for _ in range(recipe.epochs):
        for part in torch.randperm(len(labels)).split(256):
            batch = cases.take(part)
            state = model.states(batch) if recipe.encoder_rate else states[part]
            grammar, full = model(batch, state, recipe.dropout)
            loss = -(labels[part] * (full + 0.3 * grammar).clamp(min=-30)).sum(1) @ weights[part]
            dense.zero_grad()
            sparse.zero_grad()
            (loss / 256).backward()
            model.collocations.weight.grad *= 256
            dense.step()
            with torch.sparse.check_sparse_tensor_invariants(enable=False):
                sparse.step()
            schedule.step()


def tune(work: Workspace) -> None:
    homographs, vocabulary = work.load("homographs"), work.load("vectors").vocabulary()
    labelled = [*work.load("examples"), *marked_examples(_OWN_SENTENCES)]
    held_out = [e for e in labelled if e.source.endswith(".txt") and is_held_out(e.source)]
    rest = [e for e in labelled if not (e.source.endswith(".txt") and is_held_out(e.source))]
    model = Model(work.load("network"), homographs)
    cases, examples = encode(rest, homographs, vocabulary)
    fit(model, cases, examples, all_states(model, cases), Recipe())
    test, _ = encode(held_out, homographs, vocabulary)
    agreed = predict(model, test, all_states(model, test))[1].argmax(1) == test.labels.argmax(1)
    print(
        f"agrees with the labels of held-out prose: {agreed.float().mean():.1%} of {len(agreed):,}"
    )
    work.save("model", model)
