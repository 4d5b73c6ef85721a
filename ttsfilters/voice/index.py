"""The arrays that `select` and `modify` search. `indexing` computes them, once."""

import fcntl
import os
import shutil
import zlib
from collections.abc import Hashable, Mapping
from functools import lru_cache
from pathlib import Path

import numpy as np

from ttsfilters.errors import Origin, TtsError, warn
from ttsfilters.files.bundle import Bundle, write_bundle
from ttsfilters.files.paths import data_folder
from ttsfilters.voice import recordings
from ttsfilters.voice.description import Voice
from ttsfilters.voice.files import checksum
from ttsfilters.voice.row_reader import RowReader

# A mark and a half-phone are each described by one row of bytes, small enough to stay in memory.
CEPSTRA = 20
ENERGY = 0  # the cepstrum of order 0
PITCH, VOICING = CEPSTRA, CEPSTRA + 1  # for a half-phone, PITCH is at its start
END_PITCH, DURATION, ROUGHNESS = range(CEPSTRA + 2, CEPSTRA + 5)  # half-phones only
# A byte b stands for ZERO + b * STEP; pitch (Hz) and duration (ms) are natural logarithms.
STEP = np.array(
    [1 / 28, 1 / 48, 1 / 64, *[1 / 96] * 17, 1 / 80, 1 / 100, 1 / 80, 1 / 40, 1 / 100], np.float32
)
ZERO = np.array([9, *[0] * 19, 5.2, 0, 5.2, 3.7, 0], np.float32)

_LAYOUT = 7  # part of the folder's name, so that a new layout is built afresh
_KEPT_VERSIONS = 3
_ARRAYS_FILE = "arrays.bin"


class Index(dict[str, np.ndarray]):
    """The arrays by their names, and a reader for the one that is too big to keep in memory."""

    def __init__(self, arrays: Mapping[str, np.ndarray], mark_reader: RowReader) -> None:
        super().__init__(arrays)
        self.mark_reader = mark_reader


def load_index(voice: Voice) -> Index:
    """The index, built first if the annotation, the recordings or their rate have changed."""
    stored_as = f"{_LAYOUT} {voice.analysis_rate} {recordings.treatment(voice)}"
    version = zlib.crc32(stored_as.encode())
    for name in (recordings.ANNOTATION_FILE, recordings.MARKS_FILE, recordings.LIST_FILE):
        version = checksum(voice.folder / name, version)
    if not voice.source.package:  # its sound lies in its folder, where it may have been changed
        version = zlib.crc32(b"%d" % recordings.audio_path(voice).stat().st_mtime_ns, version)
    folder = data_folder() / "index" / f"{voice.name}-{version:08x}"
    if not folder.is_dir():
        try:
            folder.parent.mkdir(parents=True, exist_ok=True)
            lock = (folder.parent / ".lock").open("w")
        except OSError:  # a read-only home: slower to start, but it speaks
            arrays = _built(voice)
            return Index(arrays, RowReader(arrays["mark_rows"]))
        with lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not folder.is_dir():
                _store(voice, folder)
    try:
        file = (folder / _ARRAYS_FILE).stat()
        return _mapped(folder / _ARRAYS_FILE, (file.st_mtime_ns, file.st_size))
    except (TtsError, KeyError, TypeError, ValueError, FileNotFoundError):
        raise TtsError("the index is damaged; delete this folder", Origin(str(folder), 0)) from None


@lru_cache(1)
def _mapped(path: Path, _file_version: Hashable) -> Index:
    """`select` and `modify` share one mapping, so its pages are also counted once."""
    bundle = Bundle(path)
    arrays = {name: bundle.array(name) for name in bundle.names()}
    arrays |= {name: np.array(texts) for name, texts in bundle.facts.items()}
    offset, _ = bundle.span("mark_rows")
    return Index(arrays, RowReader(arrays["mark_rows"], path, offset))


def _built(voice: Voice) -> Mapping[str, np.ndarray]:
    from ttsfilters.voice.indexing import build_index  # seldom needed, and start-up time counts

    return build_index(voice)


def _store(voice: Voice, folder: Path) -> None:
    if recordings.audio_path(voice).stat().st_size > 20_000_000:
        warn("voice", f"indexing {voice.name} (once)")
    scratch = folder.with_name(".unfinished")  # the lock makes it ours
    shutil.rmtree(scratch, ignore_errors=True)
    scratch.mkdir()
    arrays = dict(_built(voice))
    texts = {name: arrays.pop(name).tolist() for name in ("phone_names", "digest")}
    write_bundle(scratch / _ARRAYS_FILE, arrays, texts)
    scratch.rename(folder)
    forget_index(voice.name, _KEPT_VERSIONS)


def forget_index(name: str, keep: int = 0) -> None:
    """Delete all but the newest `keep` indexes of voices with this name."""
    versions = [p for p in data_folder().glob("index/*") if p.name.rpartition("-")[0] == name]
    for stale in sorted(versions, key=os.path.getmtime, reverse=True)[keep:]:
        shutil.rmtree(stale, ignore_errors=True)
