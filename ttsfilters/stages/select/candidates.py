"""Pre-selection by context, and the target cost of each candidate half-phone."""

from functools import lru_cache

import numpy as np

from ttsfilters.languages.phones import Phone
from ttsfilters.signal.arrays import Floats, Ints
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

_PRESELECTED = 160
_REMEMBERED_CONTEXTS = 4096  # about 6 MB
_PINNED_WEIGHT = 2.5  # on pitch and voicing: a pinned unit is modified all the way to its target


class Candidates:
    def __init__(self, units: Units, costs: Costs) -> None:
        self.units, self.costs = units, costs
        has_model = model_path(units.voice, TARGETS_FILE).is_file()  # a small pack has none
        self._model = TargetModel(units.voice) if has_model else None
        self._count = min(_PRESELECTED, len(units.usable))
        self._preselect = lru_cache(_REMEMBERED_CONTEXTS)(self._by_context)
        self._pool = lru_cache(None)(self._pool_for)

    def __call__(self, request: Request) -> tuple[Ints, Floats]:
        """(half-phones, candidates): the candidates, in rising order, and their target costs."""
        found = [
            self._preselect(side, triphone) for triphone in request.triphones for side in (0, 1)
        ]
        halves = np.array([own for own, _ in found])
        wanted, weights = self.wanted(request)
        error = self.units.half_rows.take(halves, axis=0).astype(np.float32)
        error -= wanted[:, None]
        cost = np.matmul(np.square(error, out=error), weights[:, :, None])[:, :, 0]
        return halves, cost + np.array([context for _, context in found])

    def wanted(self, request: Request) -> tuple[Floats, Floats]:
        """Each half-phone's ideal row of the index, and the weights of the squared errors."""
        costs, timeline = self.costs, request.timeline
        wanted = np.zeros((2 * len(request.targets), len(STEP)), np.float32)
        weights = np.zeros_like(wanted)
        voiced = timeline.voiced.repeat(2)
        if self._model:
            predicted = self._model.predict(timeline)
            wanted[:, :CEPSTRA], wanted[:, VOICING] = predicted[:, :CEPSTRA], predicted[:, -1]
            weights[:, :CEPSTRA], weights[:, ENERGY] = costs.spectrum, costs.energy
        else:
            wanted[:, VOICING] = voiced
        pitch = timeline.pitch_within((0, 0.5, 1))
        wanted[:, PITCH], wanted[:, END_PITCH] = pitch[:, :2].ravel(), pitch[:, 1:].ravel()
        wanted[:, DURATION] = np.log(timeline.durations_ms / 2).repeat(2)
        pinned = (request.pinned & request.periodic).repeat(2)
        wanted[pinned, VOICING] = 1
        strictness = np.where(pinned, _PINNED_WEIGHT, 1)
        weights[:, PITCH] = weights[:, END_PITCH] = (
            costs.pitch * request.periodic.repeat(2) * strictness
        )
        weights[:, VOICING] = costs.voicing * strictness**2
        weights[:, ROUGHNESS] = costs.roughness * voiced
        weights[:, DURATION] = costs.duration
        return (wanted - ZERO) / STEP, weights * STEP**2

    def _pool_for(self, phone: Phone) -> tuple[Ints, Ints, Floats]:
        """The phone's units, topped up from similar phones: rows, triphones and their cost."""
        distances = self.units.inventory.distances(phone)
        order = np.argsort(distances, kind="stable")
        enough = int(np.searchsorted(np.cumsum(self.units.pool_sizes[order]), self._count)) + 1
        rows = np.sort(np.concatenate([self.units.pool(kin) for kin in order[:enough]]))
        triphones = np.ascontiguousarray(self.units.triphones[rows].T, np.intp)
        return rows, triphones, self.costs.phone * distances[triphones[1]]

    def _by_context(self, side: int, triphone: tuple[Phone, ...]) -> tuple[Ints, Floats]:
        """The halves whose neighbours are most like these. The adjoining one counts most."""
        rows, theirs, cost = self._pool(triphone[1])
        near, far = 2 * side, 2 - 2 * side
        distances = self.units.inventory.distances
        cost = cost + (self.costs.near_context * distances(triphone[near])).take(theirs[near])
        cost += (self.costs.far_context * distances(triphone[far])).take(theirs[far])
        is_pause = triphone[near].kind == "pause"
        cost += np.float32(self.costs.pause_context) * (
            (theirs[near] == self.units.pause) != is_pause
        )
        # Ties go to the earlier unit, whichever way this processor's numpy partitions.
        limit = np.partition(cost, self._count - 1)[self._count - 1]
        kept = cost < limit
        kept[np.flatnonzero(cost == limit)[: self._count - np.count_nonzero(kept)]] = True
        return 2 * rows[kept] + side, cost[kept]
