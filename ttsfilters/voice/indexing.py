"""Compute the arrays of a voice's index from its annotation and recordings."""

import numpy as np

from ttsfilters.errors import TtsError
from ttsfilters.formats.fields import PAUSE
from ttsfilters.linguistics.phones import phone_table
from ttsfilters.signal.arrays import Flags, Floats, Ints, smooth, windows_at
from ttsfilters.signal.cepstra import cepstra_of, log_mel_bands
from ttsfilters.signal.closures import mark_corrections
from ttsfilters.voice import recordings
from ttsfilters.voice.description import Voice
from ttsfilters.voice.files import damaged
from ttsfilters.voice.index import CEPSTRA, PITCH, STEP, VOICING, ZERO
from ttsfilters.voice.numbering import digest_of
from ttsfilters.voice.sources import for_analysis, marks_for_analysis
from ttsfilters.voice.takes import ANNOTATION_FILE, LaidTake, Take, lay_over_marks, read_takes
from ttsfilters.voice.working import in_threads


def build_index(voice: Voice) -> dict[str, np.ndarray]:
    marks, voiced = recordings.read_marks(voice.folder)
    length = recordings.offsets_of(recordings.read_list(voice.folder))[-1]
    audio = recordings.AudioFile(recordings.audio_path(voice), length)
    if not voice.source.package:
        recordings.check_audio(voice.folder)
    takes = read_takes(voice.folder)
    mark_rows = np.zeros((len(marks), VOICING + 1), np.int8)
    closures = marks.astype(np.int32)
    bounds, half_rows = [], []

    def describe(laid: LaidTake) -> tuple[LaidTake, Floats, Floats]:
        first, last = laid.first_mark, laid.last_mark
        samples = for_analysis(audio.read(int(marks[first]), int(marks[last])), voice)
        own = marks_for_analysis(marks[first : last + 1] - marks[first], voice)
        analysed = samples, own, voiced[first:last], voice.analysis_rate
        return laid, describe_marks(*analysed), mark_corrections(*analysed)

    for laid, rows, corrections in in_threads(describe, lay_over_marks(voice, takes, marks)):
        _, first, last, edges = laid
        corrections *= voice.rate / voice.analysis_rate
        closures[first : last + 1] += np.rint(corrections).astype(np.int32)
        mark_rows[first : last + 1] = _to_bytes(rows[:, : VOICING + 1])
        halves = np.column_stack([edges[:-1], (edges[:-1] + edges[1:]) // 2, edges[1:]])
        bounds.append(halves + first)
        marks_ms = (marks[first : last + 1] - marks[first]) * (1000 / voice.rate)
        half_rows.append(_to_bytes(_describe_halves(rows, marks_ms, halves)))
    if not any(take.units for take in takes):
        raise damaged(voice.folder / ANNOTATION_FILE, "it has no units")
    all_bounds = np.concatenate(bounds).astype(np.int32)
    return {
        "marks": marks.astype(np.int32),
        "closures": closures,
        "voiced": voiced,
        "mark_rows": mark_rows,
        "bound_rows": mark_rows[all_bounds],
        "mark_pitches": mark_rows[:, PITCH].copy(),
        "half_rows": np.concatenate(half_rows),
        "bounds": all_bounds,
        "digest": np.array([digest_of(voice, takes)]),
        **_names(takes, all_bounds, voice.about.lang),
    }


def describe_marks(samples: np.ndarray, marks: Ints, voiced: Flags, rate: int) -> Floats:
    """Cepstra, pitch, voicing and roughness at each mark of one recording."""
    log_pitch = np.log(rate / np.diff(marks))
    steady = np.median(np.lib.stride_tricks.sliding_window_view(np.pad(log_pitch, 1, "edge"), 3), 1)

    def at_marks(of_periods: np.ndarray) -> Floats:
        held = np.pad(of_periods.astype(np.float64), 1, "edge")
        return (held[:-1] + held[1:]) / 2

    cepstra = cepstra_of(log_mel_bands(samples, marks, rate), CEPSTRA)
    pitch = smooth(at_marks(steady), 3)
    return np.column_stack([cepstra, pitch, at_marks(voiced), at_marks(_roughness(samples, marks))])


def _roughness(samples: np.ndarray, marks: Ints) -> Floats:
    """How unlike the next each period is, from 0 to 1: creak, breath and the room's echo."""
    width = int(np.median(np.diff(marks)))
    emphasized = np.diff(samples.astype(np.float32), prepend=np.float32(0)) + 0.3 * samples
    periods = windows_at(emphasized, marks + width // 3, width + 2)
    periods /= np.sqrt(np.square(periods).sum(axis=1, keepdims=True) + 1)
    likeness = [
        (periods[:-1, 1:-1] * periods[1:, lag : lag + width]).sum(axis=1) for lag in range(3)
    ]
    return np.clip(1 - np.max(likeness, axis=0), 0, 1)


def _describe_halves(mark_rows: Floats, marks_ms: Floats, halves: Ints) -> Floats:
    starts, stops = halves[:, :2].ravel(), halves[:, 1:].ravel()
    sums = np.pad(np.cumsum(mark_rows[:-1] + mark_rows[1:], axis=0) / 2, ((1, 0), (0, 0)))
    means = (sums[stops] - sums[starts]) / np.maximum(stops - starts, 1)[:, None]
    means[:, PITCH] = mark_rows[starts, PITCH]
    # Half of the whole unit, since a half's own length depends on which way an odd count was split.
    duration = np.log(np.maximum(marks_ms[halves[:, 2]] - marks_ms[halves[:, 0]], 1) / 2).repeat(2)
    return np.column_stack([means[:, :-1], mark_rows[stops, PITCH], duration, means[:, -1]])


def _to_bytes(rows: Floats) -> np.ndarray:
    width = rows.shape[1]
    return np.clip(np.rint((rows - ZERO[:width]) / STEP[:width]), -127, 127).astype(np.int8)


def _names(takes: list[Take], bounds: Ints, lang: str) -> dict[str, np.ndarray]:
    """The units' numbers and phones, and the usable units of each phone."""
    table = phone_table(lang)
    units = [unit for take in takes for unit in take.units]
    named = [[table.get(name, unit.origin).name for name in unit.triphone] for unit in units]
    names, triphones = np.unique([[PAUSE] * 3, *named], return_inverse=True)
    triphones = triphones.reshape(-1, 3)[1:].astype(np.int16)
    numbers = np.array([unit.number for unit in units], np.int32)
    rows_by_number = np.full(numbers.max() + 1, -1, np.int32)
    for row, unit in enumerate(units):
        if rows_by_number[unit.number] >= 0:
            raise TtsError(f"the unit number {unit.number} is used twice", unit.origin)
        rows_by_number[unit.number] = row
    usable = np.array([not unit.dropped and unit.triphone.phone != PAUSE for unit in units])
    rows = np.flatnonzero(usable & (np.diff(bounds, axis=1) > 0).all(axis=1))
    pools = rows[np.argsort(triphones[rows, 1], kind="stable")].astype(np.int32)
    return {
        "phone_names": names,
        "numbers": numbers,
        "rows_by_number": rows_by_number,
        "triphones": triphones,
        "pools": pools,
        "pool_starts": np.searchsorted(triphones[pools, 1], np.arange(len(names) + 1)),
    }
