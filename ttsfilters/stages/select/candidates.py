"""The target cost of each candidate half-phone."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ttsfilters.linguistics.phones import OBSTRUENTS, Phone
from ttsfilters.signal.arrays import Floats, Ints
from ttsfilters.stages.select.preselection import Preselection
from ttsfilters.stages.select.request import Request
from ttsfilters.voice.description import Costs
from ttsfilters.voice.index import (
    CEPSTRA,
    DURATION,
    END_PITCH,
    ENERGY,
    PITCH,
    ROUGHNESS,
    STEP,
    VOICING,
    ZERO,
)
from ttsfilters.voice.models import TARGETS_FILE, TargetModel, model_path
from ttsfilters.voice.units import Units

_FEWEST_TO_BORROW = 40  # units; of fewer, none is likely to fit another language's contexts
_STEPS_AT_ONCE = 16  # whose rows, as floats, stay in the processor's cache
# A pinned unit is modified all the way to its target, so it must start nearer.
_PINNED_PITCH, _PINNED_DURATION, _PINNED_VOICING = 4.0, 6.0, 6.0
_PINNED_ROUGHNESS = 4.0  # added to the weight: only clean periods bear being moved
_PINNED_SPARE = 0.08  # of its length, since skipping a period does less harm than repeating one


class Candidates:
    def __init__(self, units: Units, costs: Costs) -> None:
        self.units, self.costs = units, costs
        has_model = model_path(units.voice, TARGETS_FILE).is_file()  # a small pack has none
        self._model = TargetModel(units.voice) if has_model else None
        recorded = {p for p, n in zip(units.inventory.phones, units.pool_sizes, strict=True) if n}
        self.unrecorded = set(self._model.inventory.phones if self._model else ()) - recorded
        self._preselect = Preselection(units, costs)
        self.lacks = lru_cache(None)(self._lacks)
        self.least_cost = lru_cache(None)(self._least_cost)

    def __call__(self, request: Request) -> tuple[Ints, Floats]:
        """(half-phones, candidates): the candidates, in rising order, and their target costs."""
        return self.of_phrases([request])

    def of_phrases(self, requests: Sequence[Request]) -> tuple[Ints, Floats]:
        """The same for several phrases, one after another."""
        triphones = [triphone for request in requests for triphone in request.triphones]
        halves, cost = self._preselect(triphones)
        wanted, weights = self._wanted(requests)
        # The squared error of a row r is w·r² - 2 r·(w t) + w·t², for the wanted row t.
        cost += (weights * wanted**2).sum(axis=1, keepdims=True)
        linear, square = (-2 * weights * wanted)[:, :, None], weights[:, :, None]
        # Steps of one phone share many candidates, whose rows are then still in the cache.
        by_phone = np.argsort(self.units.triphones[halves[:, 0] >> 1, 1])
        errors = np.empty((*halves.shape, 1), np.float32)
        for first in range(0, len(halves), _STEPS_AT_ONCE):
            steps = by_phone[first : first + _STEPS_AT_ONCE]
            rows = self.units.half_rows.take(halves[steps], axis=0).astype(np.float32)
            error = rows @ linear[steps]
            error += np.square(rows, out=rows) @ square[steps]
            errors[steps] = error
        cost += errors[:, :, 0]
        return halves, cost

    def _least_cost(self, phone: Phone) -> float:
        """What the most similar recorded phone costs in its place."""
        return self.costs.phone * float(self.units.inventory.distances(phone).min())

    def _lacks(self, phone: Phone) -> bool:
        """Whether it is better generated: it was never recorded, or its stand-in hardly ever."""
        inventory = self.units.inventory
        if phone in inventory or phone in self.unrecorded:
            return phone in self.unrecorded
        return bool(self.units.pool_sizes[inventory.nearest(phone)] < _FEWEST_TO_BORROW)

    def wanted(self, request: Request) -> tuple[Floats, Floats]:
        """Each half-phone's ideal row of the index, and the weights of the squared errors."""
        return self._wanted([request])

    def _wanted(self, requests: Sequence[Request]) -> tuple[Floats, Floats]:
        costs, timelines = self.costs, [request.timeline for request in requests]
        phones = [phone for timeline in timelines for phone in timeline.phones[1:-1]]
        wanted = np.zeros((2 * len(phones), len(STEP)), np.float32)
        weights = np.zeros_like(wanted)
        voiced = np.repeat([phone.is_voiced for phone in phones], 2)
        if self._model:
            # Phrase by phrase: the rounding of a matrix product depends on its height.
            predicted = np.concatenate([self._model.predict(timeline) for timeline in timelines])
            wanted[:, :CEPSTRA], wanted[:, VOICING] = predicted[:, :CEPSTRA], predicted[:, -1]
            weights[:, :CEPSTRA], weights[:, ENERGY] = costs.spectrum, costs.energy
        else:
            wanted[:, VOICING] = voiced
        pitch = np.concatenate([timeline.pitch_within((0, 0.5, 1)) for timeline in timelines])
        wanted[:, PITCH], wanted[:, END_PITCH] = pitch[:, :2].ravel(), pitch[:, 1:].ravel()
        durations_ms = np.concatenate([timeline.durations_ms for timeline in timelines])
        wanted[:, DURATION] = np.log(durations_ms / 2).repeat(2)
        periodic = np.concatenate([request.periodic for request in requests]).repeat(2)
        pinned = np.concatenate([request.pinned for request in requests]).repeat(2) & periodic
        wanted[pinned, DURATION] += _PINNED_SPARE
        must_be_voiced = pinned & np.repeat([phone.kind not in OBSTRUENTS for phone in phones], 2)
        wanted[must_be_voiced, VOICING] = 1
        pitch_weights = costs.pitch * periodic * np.where(pinned, _PINNED_PITCH, 1)
        weights[:, PITCH] = weights[:, END_PITCH] = pitch_weights
        weights[:, VOICING] = costs.voicing * np.where(must_be_voiced, _PINNED_VOICING, 1)
        weights[:, ROUGHNESS] = (costs.roughness + _PINNED_ROUGHNESS * must_be_voiced) * voiced
        weights[:, DURATION] = costs.duration * np.where(pinned, _PINNED_DURATION, 1)
        return (wanted - ZERO) / STEP, weights * STEP**2
