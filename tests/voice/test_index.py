import numpy as np
import pytest

from ttsfilters.errors import TtsError
from ttsfilters.files.paths import data_folder
from ttsfilters.voice.index import PITCH, load_index
from ttsfilters.voice.units import Units


def test_what_is_searched_is_copied_from_the_marks_rows(nsh):
    units = Units(nsh)
    assert np.array_equal(units.bound_rows, units.mark_rows[units.bounds])
    assert np.array_equal(units.mark_pitches, units.mark_rows[:, PITCH])
    assert np.array_equal(units.mark_reader.run(5000, 3), units.mark_rows[5000:5003])


@pytest.mark.parametrize("kept_bytes", [0, 100, 100_000, None])
def test_a_damaged_index_is_named(nsh, tmp_path, monkeypatch, kept_bytes):
    load_index(nsh)
    for stored in data_folder().glob("index/nsh-*/arrays.bin"):
        folder = tmp_path / "index" / stored.parent.name
        folder.mkdir(parents=True)
        if kept_bytes is not None:
            with stored.open("rb") as file:
                (folder / stored.name).write_bytes(file.read(kept_bytes))
    monkeypatch.setenv("TTSF_DATA", str(tmp_path))
    with pytest.raises(TtsError, match=r"index/nsh-\w+: the index is damaged; delete this folder"):
        load_index(nsh)


def test_an_index_that_cannot_be_stored_is_the_same(gcin, tmp_path, monkeypatch):
    stored = load_index(gcin)
    (tmp_path / "recordings").symlink_to(data_folder() / "recordings")
    (tmp_path / "index").write_text("no folder can be made here")
    monkeypatch.setenv("TTSF_DATA", str(tmp_path))
    built = load_index(gcin)
    assert built.keys() == stored.keys()
    assert all(np.array_equal(built[name], stored[name]) for name in built)
    assert np.array_equal(built.mark_reader.run(70, 2), stored.mark_reader.run(70, 2))
