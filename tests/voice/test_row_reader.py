import numpy as np
import pytest

from ttsfilters.voice.row_reader import RowReader

ROWS = np.arange(-15, 15, dtype=np.int16).reshape(10, 3)


@pytest.fixture(params=["mapped", "in memory"])
def reader(request, tmp_path):
    if request.param == "in memory":
        return RowReader(ROWS)
    (tmp_path / "rows.bin").write_bytes(b"header" + ROWS.tobytes() + b"the next array")
    # With these zeros, the right rows can come only from the file.
    return RowReader(np.zeros_like(ROWS), tmp_path / "rows.bin", len(b"header"))


def test_runs_of_rows(reader):
    assert reader.run(2, 3).tolist() == ROWS[2:5].tolist()
    starts = np.array([[0, 7], [4, 4]])
    assert reader.runs(starts, 2).tolist() == ROWS[starts[:, :, None] + [0, 1]].tolist()


def test_zeros_follow_the_last_row(reader):
    assert reader.run(9, 2).tolist() == [[12, 13, 14], [0, 0, 0]]
