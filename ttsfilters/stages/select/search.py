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
    entries = _least(target, costs.candidates)
    joins = _join_costs(units, costs, halves, entries, voiced)
    predecessors = _predecessors(halves)
    totals = np.full((steps, count + 1), _UNREACHED)
    totals[0, :count] = target[0]
    width, jumps = min(costs.beam, count), []
    columns = totals[:-1], totals[1:, :count], target[1:], joins, entries[1:], predecessors[1:]
    for before, total, own, join, entry, predecessor in zip(*columns, strict=True):
        beam = before.argpartition(width - 1)[:width]
        jump = join.take(beam, axis=0)
        jump += before.take(beam)[:, None]
        reached = before.take(predecessor)
        reached[entry] = np.minimum(reached.take(entry), np.minimum.reduce(jump))
        np.add(reached, own, out=total)
        jumps.append((beam, jump))
    places, entry_lists = [int(totals[-1].argmin())], entries.tolist()
    for step in range(steps - 1, 0, -1):
        place, entry = places[-1], entry_lists[step]
        came_from = predecessors.item(step, place)
        if place in entry:
            beam, jump = jumps[step - 1]
            column = jump[:, entry.index(place)]
            if column.item(best := column.argmin()) < totals.item(step - 1, came_from):
                came_from = beam.item(best)
        places.append(came_from)
    chosen = np.array(places[::-1])
    return Path(chosen, totals[np.arange(steps), chosen])


def _join_costs(units: Units, costs: Costs, halves: Ints, entries: Ints, voiced: Flags) -> Floats:
    """(steps - 1, candidates, entries): from the end of each to the start of each in the next."""
    edges = units.bounds.ravel()
    start_edge = halves + (halves >> 1)  # a unit has three bounds and two halves
    entered = np.take_along_axis(start_edge[1:], entries[1:], 1)
    ends = units.mark_rows.take(edges.take(start_edge[:-1] + 1), axis=0).astype(np.float32)
    starts = units.mark_rows.take(edges.take(entered), axis=0).astype(np.float32)
    both_voiced = voiced[1:] & voiced[:-1]
    weights = join_weights(costs, both_voiced)[:, :, None]
    # The squared distance of an end e from a start s is w·e² - 2 e·(w s) + w·s².
    joins = ends @ (starts.transpose(0, 2, 1) * (-2 * weights))
    joins += np.square(ends, out=ends) @ weights
    joins += (np.square(starts, out=starts) @ weights).transpose(0, 2, 1)
    np.sqrt(np.abs(joins, out=joins), out=joins)
    toll = np.where(both_voiced, costs.join, costs.join * costs.join_unvoiced).astype(np.float32)
    toll[1::2] += costs.join_at_boundary
    joins += toll[:, None, None]
    return joins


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
