"""`ttsf serve`: the text stages, or all of them, over HTTP."""

import os
from collections.abc import Mapping
from functools import partial
from importlib.util import find_spec
from typing import Any

import click

from ttsfilters.commands.filter import given
from ttsfilters.commands.tools import say
from ttsfilters.errors import TtsError, excerpt
from ttsfilters.remote.protocol import TEXT_STAGES

HELP = """Serve the text stages over HTTP, for `say --server URL` and other clients.

POST a text to /transcribe for the lines of `transcribe`, or to /speak for sound. The stages' flags
go in the query, except those that name files. Needs the extra `server`.

\b
Example:
  ttsf serve --port 8750 &
  ttsf say --server http://127.0.0.1:8750 "Мама мыла две чашки?"
"""


def _number(flag: str, kind: click.ParamType, default: int, unit: str, text: str) -> click.Option:
    return click.Option(
        [flag], type=kind, default=default, show_default=True, metavar=unit, help=text
    )


_OPTIONS = [
    click.Option(
        ["--host"],
        default="127.0.0.1",
        show_default=True,
        metavar="ADDRESS",
        help="Listen here. The server has no passwords and no TLS.",
    ),
    _number("--port", click.IntRange(0, 65535), 8750, "N", "0 takes a free port."),
    _number("--max-bytes", click.IntRange(1), 1_000_000, "N", "The longest text of a request."),
    _number("--max-seconds", click.IntRange(1), 600, "S", "The longest sound of a response."),
    _number("--jobs", click.IntRange(1, 64), 2, "N", "The requests that are worked on at once."),
    _number("--wait", click.IntRange(0, 100), 30, "S", "How long a request waits for its turn."),
]


def _read_flags(
    own: Mapping[str, Any], stages: tuple[str, ...], query: Mapping[str, str]
) -> dict[str, dict[str, Any]]:
    """A query as each stage's options, with the server's `own` dictionaries and rules."""
    flags, values = say.remote_flags(stages), dict(own)
    for name, text in query.items():
        if not (flag := flags.get(name)):
            known = ", ".join(flags)
            raise TtsError(f"a request cannot set {excerpt(name)} here; it can set: {known}")
        is_switch = getattr(flag, "is_flag", False)
        try:
            values[str(flag.name)] = click.BOOL(text or "1") if is_switch else flag.type(text)
        except click.BadParameter as error:
            raise TtsError(f"{name}: {error.message}") from None
    return say.share_out(stages, values)


def _serve(
    host: str, port: int, max_bytes: int, max_seconds: int, jobs: int, wait: int, **own: Any
) -> None:
    if not (find_spec("flask") and find_spec("waitress")):
        raise TtsError("the server needs Flask and waitress: pip install 'ttsfilters[server]'")
    from ttsfilters.remote.server import Limits, serve
    from ttsfilters.voice.availability import AUTO_INSTALL

    os.environ.pop(AUTO_INSTALL, None)  # no request may start a download
    serve(host, port, Limits(max_bytes, max_seconds, jobs, wait), partial(_read_flags, given(own)))


_OWN_FILES = [
    flag for flag in say.stage_flags(TEXT_STAGES) if flag.opts[-1] in ("--dict", "--rules")
]
command = click.Command("serve", params=[*_OPTIONS, *_OWN_FILES], help=HELP, callback=_serve)
