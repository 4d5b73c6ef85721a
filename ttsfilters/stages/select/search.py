"""Viterbi search for the half-phones with the least sum of target and join costs."""

from typing import NamedTuple

import numpy as np

from ttsfilters.signal.arrays import Flags, Floats, Ints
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


def best_path(units: Units, costs: Costs, halves: Ints, target: Floats, voiced: Flags) -> Path:
    """`halves` and `target` are (steps, candidates); `voiced` has an entry for each step.

    A path may go on through its recording, free, into any candidate. Only the `beam` best paths
    may jump, and only to the best `candidates`.
    """
    steps, count = halves.shape
    edges = units.bounds.ravel()
    start_edge = halves + (halves >> 1)  # a unit has three bounds and two halves
    stops = edges.take(start_edge + 1)
    entries = _least(target, costs.candidates)
    starts = units.mark_rows.take(edges.take(np.take_along_axis(start_edge, entries, 1)), axis=0)
    both_voiced = voiced & np.roll(voiced, 1)
    weights = join_weights(costs, both_voiced)
    # The squared distance of an end e from a start s is w·e² - 2(w s)·e + w·s².
    weighted = starts * weights[:, None]
    cross = np.ascontiguousarray((-2 * weighted).transpose(0, 2, 1))
    own = np.einsum("tkf,tkf->tk", weighted, starts.astype(np.float32)) + np.float32(0.01)
    toll = np.where(both_voiced, costs.join, costs.join * costs.join_unvoiced)
    toll[::2] += costs.join_at_boundary
    predecessors = _predecessors(halves)
    totals = np.full((steps, count + 1), _UNREACHED)
    totals[0, :count] = target[0]
    jumps = []
    width = min(costs.beam, count)
    for step in range(1, steps):
        before = totals[step - 1]
        beam = before[:count].argpartition(width - 1)[:width]
        ends = units.mark_rows.take(stops[step - 1].take(beam), axis=0).astype(np.float32)
        joined = ends @ cross[step]
        joined += own[step]
        joined += ((ends * ends) @ weights[step])[:, None]
        np.sqrt(np.abs(joined, out=joined), out=joined)
        joined += (before.take(beam) + np.float32(toll[step]))[:, None]
        reached = before.take(predecessors[step])
        reached[entries[step]] = np.minimum(reached.take(entries[step]), joined.min(axis=0))
        np.add(reached, target[step], out=totals[step, :count])
        jumps.append((beam, joined))
    places = [int(totals[-1].argmin())]
    for step in range(steps - 1, 0, -1):
        place = places[-1]
        came_from = int(predecessors[step, place])
        if place in (entry := entries[step].tolist()):
            beam, joined = jumps[step - 1]
            column = joined[:, entry.index(place)]
            if column[best := column.argmin()] < totals[step - 1, came_from]:
                came_from = int(beam[best])
        places.append(came_from)
    chosen = np.array(places[::-1])
    return Path(chosen, totals[np.arange(steps), chosen])


def _least(costs: Floats, wanted: int) -> Ints:
    wanted = min(wanted, costs.shape[1])
    return np.ascontiguousarray(costs.argpartition(wanted - 1, axis=1)[:, :wanted])


def _predecessors(halves: Ints) -> Ints:
    """Where each candidate's recorded predecessor is in the step before; if not, past its end."""
    steps, count = halves.shape
    stride = int(halves.max()) + 2
    keys = (halves + np.arange(steps)[:, None] * stride).ravel()
    wanted = keys - stride - 1
    found = np.searchsorted(keys, wanted)
    return np.where(keys.take(found) == wanted, found % count, count).reshape(steps, count)
