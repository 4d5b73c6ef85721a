"""Errors and warnings that are meant for the user."""

import sys
from typing import NamedTuple


class Origin(NamedTuple):
    """The input line that a record came from. Stages hand it on to the records they make."""

    file: str
    line: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}" if self.line else self.file


class TtsError(Exception):
    """A fault in the input or the set-up; printed as `stage: file:line: cause`."""

    def __init__(self, cause: str, origin: Origin | None = None) -> None:
        super().__init__(cause, origin)
        self.cause = cause
        self.origin = origin
        self.stage: str | None = None

    def __str__(self) -> str:
        return ": ".join(str(part) for part in (self.stage, self.origin, self.cause) if part)


def warn(stage: str, message: str, origin: Origin | None = None) -> None:
    """Tell the user of something that does not stop the run."""
    print(*(part for part in (stage, origin, message) if part), sep=": ", file=sys.stderr)


def excerpt(text: str, width: int = 40) -> str:
    """The user's text, quoted and shortened for a message, with control characters escaped."""
    return repr(text if len(text) <= width else text[:width] + "…")
