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
from ttsfilters.files.paths import data_folder
from ttsfilters.voice import recordings
from ttsfilters.voice.description import Voice
from ttsfilters.voice.files import checksum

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

_LAYOUT = 6  # part of the folder's name, so that a new layout is built afresh
_KEPT_VERSIONS = 3
_ARRAYS = (
    *("phone_names", "marks", "closures", "voiced", "mark_rows", "half_rows"),
    *("bound_rows", "mark_pitches"),
    *("numbers", "rows_by_number", "triphones", "bounds", "pools", "pool_starts", "digest"),
)


def load_index(voice: Voice) -> Mapping[str, np.ndarray]:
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
            return _built(voice)
        with lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if not folder.is_dir():
                _store(voice, folder)
    try:
        files = [(folder / f"{name}.npy").stat() for name in _ARRAYS]
        return _mapped(folder, tuple((file.st_mtime_ns, file.st_size) for file in files))
    except (ValueError, EOFError, FileNotFoundError):
        raise TtsError("the index is damaged; delete this folder", Origin(str(folder), 0)) from None


@lru_cache(1)
def _mapped(folder: Path, _file_versions: Hashable) -> Mapping[str, np.ndarray]:
    """`select` and `modify` share one mapping, so its pages are also counted once."""
    return {name: np.asarray(np.load(folder / f"{name}.npy", mmap_mode="r")) for name in _ARRAYS}


def _built(voice: Voice) -> Mapping[str, np.ndarray]:
    from ttsfilters.voice.indexing import build_index  # seldom needed, and start-up time counts

    return build_index(voice)


def _store(voice: Voice, folder: Path) -> None:
    if recordings.audio_path(voice).stat().st_size > 20_000_000:
        warn("voice", f"indexing {voice.name} (once)")
    scratch = folder.with_name(".unfinished")  # the lock makes it ours
    shutil.rmtree(scratch, ignore_errors=True)
    scratch.mkdir()
    for name, array in _built(voice).items():
        np.save(scratch / f"{name}.npy", array)
    scratch.rename(folder)
    forget_index(voice.name, _KEPT_VERSIONS)


def forget_index(name: str, keep: int = 0) -> None:
    """Delete all but the newest `keep` indexes of voices with this name."""
    versions = [p for p in data_folder().glob("index/*") if p.name.rpartition("-")[0] == name]
    for stale in sorted(versions, key=os.path.getmtime, reverse=True)[keep:]:
        shutil.rmtree(stale, ignore_errors=True)
