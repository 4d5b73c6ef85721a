"""Viterbi search for the half-phones with the least sum of target and join costs."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ttsfilters.accelerator import accelerated
from ttsfilters.signal.arrays import Flags, Floats, Ints, places_of_least
from ttsfilters.voice.description import Costs
from ttsfilters.voice.index import CEPSTRA, ENERGY, PITCH, STEP, VOICING
from ttsfilters.voice.units import Units

_UNREACHED = np.float32(1e9)


class Path(NamedTuple):
    """For each half-phone: which of its candidates was chosen, and the cost of the path so far."""

    places: Ints
    totals: Floats


def join_weights(costs: Costs, voiced: Flags) -> Floats:
    """Weights on the squared differences of two marks' rows, for joins that are `voiced` or not."""
    weights = np.zeros((len(voiced), VOICING + 1), np.float32)
    weights[:, :CEPSTRA], weights[:, ENERGY] = costs.join_spectrum, costs.join_energy
    weights[:, PITCH] = costs.join_pitch * voiced
    weights[:, VOICING] = costs.voicing
    weights *= np.where(voiced, 1, costs.join_unvoiced)[:, None]
    return (weights * STEP[: VOICING + 1]) ** 2


def best_path(
    units: Units,
    costs: Costs,
    halves: Ints,
    target: Floats,
    voiced: Flags,
    lengths: Sequence[int] = (),
) -> Path:
    """`halves` and `target` are (steps, candidates); `voiced` has an entry for each step.

    A path may go on through its recording, free, into any candidate. Only the `beam` best paths
    may jump, and only to the best `candidates`.

    The steps may be those of several phrases with these `lengths`. Each gets the path that it
    would get alone, but they advance side by side, so that one numpy call serves them all.
    """
    steps, count = halves.shape
    sizes = np.array(lengths or [steps])
    firsts = np.cumsum(sizes) - sizes
    # A cell is a candidate at a step, counted through all the steps. One more is never reached.
    totals = np.full(steps * count + 1, _UNREACHED)
    by_step = totals[:-1].reshape(steps, count)
    by_step[firsts] = target[firsts]
    first_cells = count * np.arange(steps)[:, None]
    predecessors = _predecessors(halves)
    entries = places_of_least(target, costs.candidates) + first_cells
    joins = _Joins(units, costs, halves, entries, voiced)
    history = []
    for advance in range(1, sizes.max()):
        now = firsts[sizes > advance] + advance
        before = now - 1
        beam = places_of_least(by_step.take(before, axis=0), costs.beam)
        beam += first_cells.take(before, axis=0)
        jump = joins.distances(now, beam)  # (beam, phrases, entries)
        jump += (totals.take(beam) + joins.toll(now, advance)).T[:, :, None]
        by_step[now] = totals.take(predecessors.take(now, axis=0))
        entered = entries.take(now, axis=0)
        totals[entered] = np.minimum(totals.take(entered), np.minimum.reduce(jump))
        by_step[now] += target.take(now, axis=0)
        history.append((now, beam, jump, entered))

    lasts = firsts + sizes - 1
    chosen = np.empty(steps, np.intp)
    chosen[lasts] = by_step[lasts].argmin(axis=1) + count * lasts
    for now, beam, jump, entered in reversed(history):
        cells, phrases = chosen[now], np.arange(len(now))
        recorded = predecessors.take(cells)
        entry = (entered == cells[:, None]).argmax(axis=1)
        jumps_in = jump[:, phrases, entry]
        best = jumps_in.argmin(axis=0)
        is_better = jumps_in[best, phrases] < totals[recorded]
        has_jumped = is_better & (entered[phrases, entry] == cells)
        chosen[now - 1] = np.where(has_jumped, beam[phrases, best], recorded)
    return Path(chosen % count, totals[chosen])


class _Joins:
    """What it costs to jump into the cells that are `entered` at each step."""

    def __init__(
        self, units: Units, costs: Costs, halves: Ints, entered: Ints, voiced: Flags
    ) -> None:
        self._halves = halves
        self._rows = units.bound_rows.reshape(units.bounds.size, -1)
        both_voiced = voiced & np.roll(voiced, 1)
        self._weights = join_weights(costs, both_voiced)[:, :, None]
        tolls = np.where(both_voiced, costs.join, costs.join * costs.join_unvoiced)
        self._tolls = tolls.astype(np.float32)[:, None]
        self._boundary_tolls = self._tolls + costs.join_at_boundary
        self._starts = self._bounds(entered, 0)

    def _bounds(self, cells: Ints, end: int) -> Ints:
        """Where these halves start (`end` 0) or end (1), counted through all the units' bounds."""
        halves = self._halves.take(cells)
        return halves + (halves >> 1) + end  # a unit has 3 bounds and 2 halves

    def toll(self, steps: Ints, advance: int) -> Floats:
        """For any jump at these steps, which are `advance` steps into their phrases."""
        return (self._tolls if advance % 2 else self._boundary_tolls).take(steps, axis=0)

    def distances(self, steps: Ints, left: Ints) -> Floats:
        """(left, steps, entered): from the end of each cell that is left to each start."""
        ends = self._rows.take(self._bounds(left, 1), axis=0).astype(np.float32)
        starts = self._rows.take(self._starts.take(steps, axis=0), axis=0).astype(np.float32)
        weights = self._weights.take(steps, axis=0)
        # The squared distance of an end e from a start s is w·e² - 2 (w e)·s + w·s². numpy
        # multiplies each step's matrices apart, so their rounding is the same in any batch.
        weighted_ends = np.multiply(ends, -2 * weights.mT)
        squares = np.empty((left.shape[1], *starts.shape[:2]), np.float32)
        np.matmul(weighted_ends, starts.mT, out=squares.swapaxes(0, 1))
        squares += (np.square(ends, out=ends) @ weights).swapaxes(0, 1)
        squares += (np.square(starts, out=starts) @ weights)[:, :, 0]
        return np.sqrt(np.abs(squares, out=squares), out=squares)


@accelerated
def _predecessors(halves: Ints) -> Ints:
    """The cell in the step before that holds each candidate's recorded predecessor, or else -1."""
    steps, count = halves.shape
    cells = np.arange(halves.size, dtype=np.int32).reshape(steps, count)
    latest_cell = np.full(halves.max() + 2, -1, np.int32)  # that each half would follow
    after = latest_cell[1:]
    found = np.empty_like(cells)
    for own_halves, own_cells, own_found in zip(halves.astype(np.intp), cells, found, strict=True):
        latest_cell.take(own_halves, out=own_found, mode="clip")  # the default mode copies
        after[own_halves] = own_cells
    found[found < cells[:, :1] - count] = -1
    return found
