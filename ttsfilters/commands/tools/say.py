"""`say`: any run of stages in one process."""

import os
import sys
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
from ttsfilters.commands.streams import Output, read_files
from ttsfilters.pipeline import AUDIO_STAGES, STAGES, read_input, run_stages, stages_between

HELP = """Speak TEXT, the files after -i, or stdin, through all the stages in one process.

The output equals that of the pipe of filters. With no -o, sound is written to a pipe as WAV, or
played if stdout is a terminal. The flags of every stage are accepted.

\b
Examples:
  ttsf say -o hello.wav "Мама мыла две чашки?"
  ttsf say --to transcribe -i story.txt > story.phones
  ttsf say --from prosody -i story.phones -o story.flac
"""
_OWN: list[click.Parameter] = [
    click.Argument(["text"], nargs=-1),
    click.Option(
        ["-i", "--input", "files"],
        multiple=True,
        type=click.Path(readable=False, allow_dash=True),
        help="Read this file. May be repeated.",
    ),
    OUTPUT,
    click.Option(
        ["--from", "first"],
        type=click.Choice(STAGES),
        default=STAGES[0],
        metavar="STAGE",
        help="The first stage to run.",
    ),
    click.Option(
        ["--to", "last"], type=click.Choice(STAGES), metavar="STAGE", help="The last stage to run."
    ),
]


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
    if text:
        source = read_input(first, [os.fsencode(" ".join(text))], "<text>", encoding)
    else:
        source = read_files(first, files, encoding, sink.flush)
    records = run_stages(source, share_out(stages, values))
    if stages[-1] in AUDIO_STAGES and output is None and sys.stdout.isatty():
        from ttsfilters.commands.player import play

        play(records)
    else:
        sink.write(records)


command = click.version_option(__version__, prog_name="ttsfilters")(
    click.Command(
        "say", params=[*_OWN, *stage_flags(), ENCODING, *SOUND_FORMAT], help=HELP, callback=_say
    )
)
