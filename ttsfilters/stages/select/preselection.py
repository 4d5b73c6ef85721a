"""For each half of a phone, the recorded halves whose context is most like its own."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from ttsfilters.accelerator import accelerated
from ttsfilters.linguistics.phones import Phone
from ttsfilters.signal.arrays import Floats, Ints, places_of_least
from ttsfilters.voice.description import Costs
from ttsfilters.voice.units import Units

_PRESELECTED = 160
_REMEMBERED_CONTEXTS = 4096  # triphones, and as many diphones: about 20 MB in all


class Preselection:
    def __init__(self, units: Units, costs: Costs) -> None:
        self._units, self._costs = units, costs
        self._count = min(_PRESELECTED, len(units.usable))
        self._for_triphone = lru_cache(_REMEMBERED_CONTEXTS)(self._both_halves)
        self._shortlist = lru_cache(_REMEMBERED_CONTEXTS)(self._by_neighbour)
        self._pool = lru_cache(None)(self._pool_for)
        self._far_costs = lru_cache(None)(self._far_costs_of)

    def __call__(self, triphones: Iterable[tuple[Phone, ...]]) -> tuple[Ints, Floats]:
        """(half-phones, candidates): the candidates, in rising order, and their context's cost."""
        found = [self._for_triphone(triphone) for triphone in triphones]
        halves = np.frombuffer(bytearray().join([own for own, _ in found]), np.int32)
        costs = np.frombuffer(bytearray().join([own for _, own in found]), np.float32)
        return halves.reshape(-1, self._count), costs.reshape(-1, self._count)

    def _both_halves(self, triphone: tuple[Phone, ...]) -> tuple[bytes, bytes]:
        """As bytes, which take less memory than small arrays, and are quicker to put together."""
        first, first_costs = self._by_context(0, triphone)
        second, second_costs = self._by_context(1, triphone)
        return first.tobytes() + second.tobytes(), first_costs.tobytes() + second_costs.tobytes()

    def _by_context(self, side: int, triphone: tuple[Phone, ...]) -> tuple[Ints, Floats]:
        """The candidates for the first half (`side` 0) or the second, and their costs."""
        halves, others, costs = self._shortlist(side, triphone[1], triphone[2 * side])
        far_costs = self._far_costs(triphone[2 - 2 * side])
        return _keep_cheapest(halves, costs, others, far_costs, self._count)

    def _by_neighbour(self, side: int, phone: Phone, neighbour: Phone) -> tuple[Ints, Ints, Floats]:
        """The halves whose adjoining phone is most like this one, their other one, and the cost."""
        rows, theirs, cost = self._pool(phone)
        near = self._costs.near_context * self._units.inventory.distances(neighbour)
        at_pause = np.arange(len(near)) == self._units.pause
        near[at_pause != (neighbour.kind == "pause")] += self._costs.pause_context
        cost = cost + near.take(theirs[2 * side])
        kept = np.flatnonzero(cost <= np.partition(cost, self._count - 1)[self._count - 1])
        return 2 * rows.take(kept) + side, theirs[2 - 2 * side].take(kept), cost.take(kept)

    def _pool_for(self, phone: Phone) -> tuple[Ints, Ints, Floats]:
        """The phone's units, topped up from similar phones: rows, triphones and their cost."""
        distances = self._units.inventory.distances(phone)
        order = np.argsort(distances, kind="stable")
        enough = int(np.searchsorted(np.cumsum(self._units.pool_sizes[order]), self._count)) + 1
        rows = np.sort(np.concatenate([self._units.pool(like) for like in order[:enough]]))
        triphones = np.ascontiguousarray(self._units.triphones.take(rows, axis=0).T)
        return rows, triphones, self._costs.phone * distances[triphones[1]]

    def _far_costs_of(self, phone: Phone) -> Floats:
        """What each recorded phone costs in its place, as the neighbour of the other half."""
        return self._costs.far_context * self._units.inventory.distances(phone)


@accelerated
def _keep_cheapest(
    halves: Ints, costs: Floats, neighbours: Ints, neighbour_costs: Floats, count: int
) -> tuple[Ints, Floats]:
    """The `count` halves that cost least with their neighbours, in their order, and those sums."""
    costs = costs + neighbour_costs.take(neighbours)
    kept = places_of_least(costs, count)
    kept.sort()
    return halves.take(kept), costs.take(kept)
