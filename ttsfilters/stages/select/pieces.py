"""Turn the chosen halves into pieces of units, cut where two recordings are most alike."""

from typing import NamedTuple

import numpy as np

from ttsfilters.formats.fields import Half
from ttsfilters.signal.arrays import Flags, Ints
from ttsfilters.stages.select.search import join_weights
from ttsfilters.voice.description import Costs
from ttsfilters.voice.units import Units

_SHIFT_COST = 0.04  # for each period by which coupling changes the length of the sound


class Piece(NamedTuple):
    """The periods from mark `start` to `stop` of the unit in `row`, for the phrase's `sound`."""

    sound: int
    row: int
    half: Half
    start: int
    stop: int


def cut_pieces(units: Units, costs: Costs, halves: Ints, periodic: Flags) -> list[Piece]:
    rows = (halves >> 1).reshape(-1, 2)
    bounds = units.bounds[rows]  # (sounds, first or second unit, its three marks)
    cuts = bounds[:, :, 1].copy()
    coupled = (rows[:, 0] != rows[:, 1]) & periodic
    if costs.coupling_periods and coupled.any():
        cuts[coupled] = _couple(units, costs, bounds[coupled])
    pieces = []
    spans = zip(
        rows.tolist(),
        bounds[:, 0, 0].tolist(),
        cuts.tolist(),
        bounds[:, 1, 2].tolist(),
        strict=True,
    )
    for sound, ((first, second), start, (leave, enter), stop) in enumerate(spans):
        if first == second:
            pieces.append(Piece(sound, first, "", start, stop))
        else:
            pieces += [
                Piece(sound, first, "<", start, leave),
                Piece(sound, second, ">", enter, stop),
            ]
    return pieces


def _couple(units: Units, costs: Costs, bounds: Ints) -> Ints:
    """Optimal coupling: the marks near the two middles at which the cepstra are closest."""
    shifts = np.arange(-costs.coupling_periods, costs.coupling_periods + 1)
    marks = np.clip(bounds[:, :, 1:2] + shifts, bounds[:, :, :1] + 1, bounds[:, :, 2:] - 1)
    runs = units.mark_reader.runs(marks[:, :, 0], len(shifts))
    joins, sides, _ = np.indices(marks.shape, sparse=True)
    rows = runs[joins, sides, marks - marks[:, :, :1]].astype(np.float32)
    gaps = rows[:, 0, :, None] - rows[:, 1, None, :]
    distance = np.sqrt(gaps**2 @ join_weights(costs, np.array([True]))[0])
    distance += _SHIFT_COST * np.abs(shifts[:, None] - shifts)
    leave, enter = np.divmod(distance.reshape(len(bounds), -1).argmin(axis=1), len(shifts))
    joins = joins.ravel()
    return np.column_stack([marks[joins, 0, leave], marks[joins, 1, enter]])
