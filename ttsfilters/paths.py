"""Where the user's files live, and how files are written safely."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


def _user_folder(override: str, xdg: str, fallback: str) -> Path:
    if chosen := os.environ.get(override):
        return Path(chosen)
    return Path(os.environ.get(xdg) or Path(fallback).expanduser()) / "ttsfilters"


def config_folder() -> Path:
    """Dictionaries, styles and overrides of the data files."""
    return _user_folder("TTSF_CONFIG", "XDG_CONFIG_HOME", "~/.config")


def data_folder() -> Path:
    """Installed recordings and the user's own voices."""
    return _user_folder("TTSF_DATA", "XDG_DATA_HOME", "~/.local/share")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch path beside `path` that takes its name only if the block ends without error."""
    path = path.resolve()  # write through a symbolic link, not over it
    scratch = path.with_name(f".{path.name[:60]}.{os.getpid()}.part")
    try:
        yield scratch
        if path.exists():
            scratch.chmod(path.stat().st_mode & 0o777)
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)
