"""`say`: any run of stages in one process."""

import os
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import click

from ttsfilters import __version__
from ttsfilters.commands.filter import (
    ENCODING,
    OUTPUT,
    SOUND_FORMAT,
    VOICE_AND_LANG,
    filter_module,
    given,
)
from ttsfilters.commands.filters import Factor
from ttsfilters.commands.streams import Output, display_name, read_chunks, read_files
from ttsfilters.pipeline import AUDIO_STAGES, STAGES, read_input, run_stages, stages_between
from ttsfilters.remote.protocol import TEXT_STAGES

HELP = """Speak TEXT, the files after -i, or stdin, through all the stages in one process.

The output equals that of the pipe of filters. With no -o, sound is written to a pipe as WAV, or
played if stdout is a terminal. The flags of every stage are accepted.

\b
Examples:
  ttsf say -o hello.wav "Мама мыла две чашки?"
  ttsf say --to transcribe -i story.txt > story.phones
  ttsf say --from prosody -i story.phones -o story.flac
  ttsf say --server http://127.0.0.1:8750 -i story.txt
"""
INPUT: list[click.Parameter] = [
    click.Argument(["text"], nargs=-1),
    click.Option(
        ["-i", "--input", "files"],
        multiple=True,
        type=click.Path(readable=False, allow_dash=True),
        help="Read this file. May be repeated.",
    ),
    click.Option(
        ["--from", "first"],
        type=click.Choice(STAGES),
        default=STAGES[0],
        metavar="STAGE",
        help="The first stage to run.",
    ),
]
_OWN: list[click.Parameter] = [
    click.Option(
        ["--to", "last"], type=click.Choice(STAGES), metavar="STAGE", help="The last stage to run."
    ),
    click.Option(["--server"], metavar="URL", help="Leave the text stages to this `ttsf serve`."),
    OUTPUT,
]
# A flag of any other kind could name a file. A server looks these names up in its own lists.
_NAMES = ("voice", "lang", "style", "room")
_HARMLESS_TYPES = (type(click.BOOL), type(click.INT), type(click.FLOAT), click.Choice, Factor)


def stage_flags(stages: tuple[str, ...] = STAGES) -> list[click.Parameter]:
    """The flags of these filters, each once."""
    flags = {flag.name: flag for stage in stages for flag in filter_module(stage).OPTIONS}
    return [*VOICE_AND_LANG, *flags.values()]


def share_out(stages: tuple[str, ...], values: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """Give each stage the flags that are its own; the voice and language go to the first."""
    shares = {
        stage: {f.name: values[f.name] for f in filter_module(stage).OPTIONS if f.name in values}
        for stage in stages
    }
    shares[stages[0]].update({f.name: values[f.name] for f in VOICE_AND_LANG if f.name in values})
    for flag in stage_flags():
        if flag.name in values and not any(flag.name in share for share in shares.values()):
            raise click.UsageError(f"{flag.opts[-1]} belongs to a stage that is not run")
    return shares


def report_flags() -> set[str]:
    """The names of the flags that turn a stage's output into a report."""
    return {name for stage in STAGES for name in getattr(filter_module(stage), "REPORTS", ())}


def remote_flags(stages: tuple[str, ...]) -> dict[str, click.Parameter]:
    """The flags of these stages that a request to a server may carry, by their name in a query."""
    return {
        flag.opts[-1].removeprefix("--"): flag
        for flag in stage_flags(stages)
        if flag.name not in report_flags()
        and (flag.name in _NAMES or isinstance(flag.type, _HARMLESS_TYPES))
    }


def deliver(records: Iterable[Any], sink: Output) -> None:
    """Write the records, or play them if they are sound that would go to a terminal."""
    if sink.stage in AUDIO_STAGES and sink.path is None and sys.stdout.isatty():
        from ttsfilters.commands.player import play

        play(records)
    else:
        sink.write(records)


def _through_server(
    url: str,
    text: bytes | None,
    files: tuple[str, ...],
    encoding: str | None,
    shares: dict[str, dict[str, Any]],
) -> Iterator[Any]:
    from ttsfilters.remote.client import transcribe

    if not shares.keys() >= set(TEXT_STAGES):
        raise click.UsageError("--server runs all of normalize to transcribe, and gives no reports")
    values = {name: value for stage in TEXT_STAGES for name, value in shares.pop(stage).items()}
    names = {flag.name: name for name, flag in remote_flags(TEXT_STAGES).items()}
    for flag in stage_flags(TEXT_STAGES):
        if flag.name in values and flag.name not in names:
            raise click.UsageError(f"{flag.opts[-1]} cannot be used with --server")
    query = {names[name]: str(value) for name, value in values.items()}
    query |= {"encoding": encoding} if encoding else {}
    if text is None:
        documents = [(display_name(file), b"".join(read_chunks(file))) for file in files or ["-"]]
    else:
        documents = [("<text>", text)]
    return run_stages(transcribe(url, documents, query), shares)


def _stages(first: str, last: str | None, values: dict[str, Any]) -> tuple[str, ...]:
    """The run ends early at a stage that is asked for a report, such as `--ipa`."""
    stages = stages_between(first, last or STAGES[-1])
    for stage in stages:
        if any(values.get(name) for name in getattr(filter_module(stage), "REPORTS", ())):
            return stages_between(first, stage)
    return stages


def _say(
    text: tuple[str, ...],
    files: tuple[str, ...],
    output: Path | None,
    first: str,
    last: str | None,
    server: str | None,
    encoding: str | None,
    container: str | None,
    raw: bool,
    **options: Any,
) -> None:
    if text and files:
        raise click.UsageError("give TEXT or -i FILE, not both")
    values = given(options)
    stages = _stages(first, last, values)
    sink = Output(stages[-1], output, "raw" if raw else container)
    shares, spoken = share_out(stages, values), os.fsencode(" ".join(text)) if text else None
    lang = values.get("lang")
    if server is not None:
        records = _through_server(server, spoken, files, encoding, shares)
    elif spoken is not None:
        records = run_stages(read_input(first, [spoken], "<text>", encoding, lang), shares)
    else:
        records = run_stages(read_files(first, files, encoding, sink.flush, lang), shares)
    deliver(records, sink)


command = click.version_option(__version__, prog_name="ttsfilters")(
    click.Command(
        "say",
        params=[*INPUT, *_OWN, *stage_flags(), ENCODING, *SOUND_FORMAT],
        help=HELP,
        callback=_say,
    )
)
