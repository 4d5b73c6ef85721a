import numpy as np
import pytest

from ttsfilters.voice.index import PITCH
from ttsfilters.voice.row_reader import RowReader
from ttsfilters.voice.units import Units

ROWS = np.arange(-15, 15, dtype=np.int16).reshape(10, 3)


@pytest.fixture(params=["mapped", "in memory"])
def reader(request, tmp_path):
    if request.param == "in memory":
        return RowReader(ROWS)
    np.save(tmp_path / "rows.npy", ROWS)
    mapped = np.load(tmp_path / "rows.npy", mmap_mode="c")
    mapped[:] = 0  # in this mapping alone, so the right rows can come only from the file
    return RowReader(np.asarray(mapped))


def test_runs_of_rows(reader):
    assert reader.run(2, 3).tolist() == ROWS[2:5].tolist()
    starts = np.array([[0, 7], [4, 4]])
    assert reader.runs(starts, 2).tolist() == ROWS[starts[:, :, None] + [0, 1]].tolist()


def test_zeros_follow_the_last_row(reader):
    assert reader.run(9, 2).tolist() == [[12, 13, 14], [0, 0, 0]]


def test_the_index_copies_what_is_searched_from_the_marks_rows(nsh):
    units = Units(nsh)
    assert np.array_equal(units.bound_rows, units.mark_rows[units.bounds])
    assert np.array_equal(units.mark_pitches, units.mark_rows[:, PITCH])
