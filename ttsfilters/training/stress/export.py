"""Write the tuned model in the form that `ttsfilters.languages.ru.accent.model` reads."""

import json
from collections.abc import Sequence
from typing import Any

import numpy as np
import torch
from torch import Tensor

from ttsfilters.files.bundle import hashed, write_bundle
from ttsfilters.languages.ru.accent.homographs import FILE
from ttsfilters.languages.ru.accent.homographs import Homograph as Record
from ttsfilters.training.stress.grammar import CASES, NUMBERS, PARTS, Tag
from ttsfilters.training.stress.network import ContextNetwork
from ttsfilters.training.stress.readings import HomographReadings
from ttsfilters.training.stress.tune import SENSE, TunedModel
from ttsfilters.training.stress.vectors import SIZE
from ttsfilters.training.stress.workspace import Workspace

_FAINT = 9.0  # a link this far below its reading's best, in log odds, is left out
_FOREGONE = 0.985  # the usual reading's chance with no context, above which it is foregone


@torch.no_grad()
def export(work: Workspace) -> None:
    model, vectors = work.load("model").eval(), work.load("vectors")
    network = model.network
    arrays, tags, lemmas, senses = _homographs(model, work.load("homographs"))
    tables = {
        "own": network.own,
        "classes": network.class_features @ network.class_weights,
        "tags": model.trust[0] * network.tag_vectors(torch.tensor(tags)),
        "lemmas": model.trust[1] * network.lemma_vectors(torch.tensor(lemmas)),
        "senses": senses,
        "collocations": model.collocations.weight[:, 0],
    }
    scales = {name: float(table.abs().max()) / 127 for name, table in tables.items()}
    arrays |= {n: (table / scales[n]).round().to(torch.int8).numpy() for n, table in tables.items()}
    weights = _weights(network) | {"sense": model.to_sense.weight.T}
    weights["codebook"] = torch.from_numpy(vectors.codebook).flatten(0, 1)
    arrays |= {name: weight.half().contiguous().numpy() for name, weight in weights.items()}
    tag_list, lemma_list = list(network.tag_numbers), list(network.lemma_numbers)
    arrays |= {
        "codes": vectors.codes,
        "frequent": vectors.frequent,
        "with_vectors": vectors.with_vectors,
        "tag_names": _text("\n".join(_name(tag_list[tag]) for tag in tags)),
        "lemma_names": _text("\n".join(lemma_list[lemma] for lemma in lemmas)),
    }
    facts = {
        "scales": scales,
        "weights": list(weights),
        "tables": [*tables, "codes", "links", "priors"],
        "by_case": model.by_case.tolist(),
        "by_place": model.by_place.tolist(),
    }
    write_bundle(work.output / FILE, arrays, facts)


def _text(text: str) -> np.ndarray:
    return np.frombuffer(text.encode(), np.uint8)


def _name(tag: Tag) -> str:
    groups = (PARTS, CASES | {"impr", "past"}, NUMBERS)
    return " ".join(grammeme for group in groups for grammeme in sorted(tag & group))


def _weights(network: ContextNetwork) -> dict[str, Tensor]:
    def gates(name: str) -> Tensor:
        both = torch.stack([getattr(lstm, f"{name}_l0") for lstm in network.sides])
        enter, forget, new, leave = both.chunk(4, 1)
        return torch.cat([enter / 2, forget / 2, leave / 2, new], 1)

    hidden, _, filler = network.head
    return {
        "from_news": 0.5 * network.from_news.weight.T,
        "capital": network.capital,
        "input": gates("weight_ih").mT,
        "recurrent": gates("weight_hh").mT,
        "gate_bias": (gates("bias_ih") + gates("bias_hh"))[:, None],
        "hidden": hidden.weight.T,
        "hidden_bias": hidden.bias,
        "filler": filler.weight.T,
        "filler_bias": filler.bias,
    }


def _homographs(
    model: TunedModel, homographs: Sequence[HomographReadings]
) -> tuple[dict[str, Any], list[int], list[int], Tensor]:
    """The records and links, the tags and lemmas that those use, and the sense vectors."""
    tags: dict[int, int] = {}
    lemmas: dict[int, int] = {}
    records: dict[int, bytes] = {}
    links: list[tuple[int, int, int]] = []
    priors: list[float] = []
    senses: list[Tensor] = []
    strengths = model.links(torch.arange(len(homographs)))
    scales = torch.tensor([1.0] * SENSE + [model.topic_scale] * SIZE)
    vectors = model.senses.weight.view(len(homographs), -1, len(scales)) * scales
    for n, homograph in enumerate(homographs):
        count = len(homograph.readings)
        strength = strengths[n, : len(homograph.parses), :count]
        kept = (strength > strength.max(0).values - _FAINT).nonzero().tolist()
        learnt = bool(vectors[n].any())
        foregone = bool(strength.logsumexp(0).softmax(0)[0] > _FOREGONE)
        first_sense = len(senses) if learnt else None
        record = Record(homograph.readings, first_sense, len(links), [r for _, r in kept], foregone)
        if hashed(homograph.key) in records:
            raise ValueError(f"{homograph.key} has the same hash as another homograph")
        text = json.dumps(record, ensure_ascii=False, separators=(",", ":"))
        records[hashed(homograph.key)] = text.encode()
        senses += list(vectors[n, : count - 1]) if learnt else []
        for parse, reading in kept:
            tag = tags.setdefault(int(model.tags[n, parse]), len(tags))
            lemma = lemmas.setdefault(int(model.lemmas[n, parse]), len(lemmas))
            links.append((tag, lemma, int(model.roles[n, parse])))
            priors.append(float(strength[parse, reading]))
    keys = sorted(records)
    arrays = {
        "keys": np.array(keys, np.uint32),
        "records": np.frombuffer(b"".join(records[key] for key in keys), np.uint8),
        "record_starts": np.cumsum([0, *(len(records[key]) for key in keys)]).astype(np.uint32),
        "links": np.array(links, np.uint16),
        "priors": np.array(priors, np.float16),
    }
    return arrays, list(tags), list(lemmas), torch.stack(senses)
