"""The shape that all nine filters share."""

from functools import partial
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

import click

from ttsfilters import __version__
from ttsfilters.commands.streams import Output, read_files
from ttsfilters.pipeline import AUDIO_STAGES, run_stage

OUTPUT = click.Option(
    ["-o", "--output"],
    type=click.Path(dir_okay=False, readable=False, allow_dash=True, path_type=Path),
    help="Write this file, not stdout. It appears only when it is complete.",
)
ENCODING = click.Option(
    ["--encoding"], metavar="NAME", help="The input's encoding, such as cp1251.  [default: detect]"
)
VOICE_AND_LANG = [
    click.Option(["--voice"], metavar="NAME", help="The voice, for this and all later stages."),
    click.Option(["--lang"], metavar="CODE", help="The language, likewise.  [default: ru]"),
]
SOUND_FORMAT = [
    click.Option(
        ["--format", "container"],
        type=click.Choice(["wav", "flac", "ogg", "opus", "mp3"]),
        help="The sound format.  [default: by the name after -o, else wav]",
    ),
    click.Option(["--raw"], is_flag=True, help="Write bare little-endian PCM."),
]


def filter_module(stage: str) -> ModuleType:
    return import_module(f"ttsfilters.commands.filters.{stage}")


def filter_command(stage: str) -> click.Command:
    module = filter_module(stage)
    files = click.Argument(["files"], nargs=-1, type=click.Path(readable=False, allow_dash=True))
    params = [files, OUTPUT, *module.OPTIONS, *VOICE_AND_LANG]
    params += SOUND_FORMAT if stage in AUDIO_STAGES else []
    params += [] if stage == "effects" else [ENCODING]
    command = click.Command(stage, params=params, help=module.HELP, callback=partial(_run, stage))
    return click.version_option(__version__, prog_name="ttsfilters")(command)


def given(values: dict[str, Any]) -> dict[str, Any]:
    """The options that the user gave, so that defaults stand only in the stages' signatures."""
    source = click.get_current_context().get_parameter_source
    return {k: v for k, v in values.items() if source(k) == click.core.ParameterSource.COMMANDLINE}


def _run(
    stage: str,
    files: tuple[str, ...],
    output: Path | None,
    encoding: str | None = None,
    container: str | None = None,
    raw: bool = False,
    **options: Any,
) -> None:
    sink = Output(stage, output, "raw" if raw else container)
    source = read_files(stage, files, encoding, sink.flush, options.get("lang"))
    sink.write(run_stage(stage, source, **given(options)))
