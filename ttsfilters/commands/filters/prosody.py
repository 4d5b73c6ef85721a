import click

from ttsfilters.commands.filters import Factor

HELP = """Give each allophone its pitch periods, or its duration if it is unvoiced, in ms.

Reads the lines of `transcribe` and writes one line for each sound. A line that ends in ! is
pinned: `select` keeps its periods exactly. The factors run from 0.5 to 2, and 1 changes nothing.

\b
Example:
  echo "ИК3 400 м А м ъ | * м Ы л ъ" | ttsf prosody --rate 1.2
"""
OPTIONS = [
    click.Option(
        ["--style"],
        metavar="NAME",
        help="speaker, neutral, lively, calm, or a style file.  [default: speaker]",
    ),
    click.Option(["--rate"], type=Factor(), help="The speed of speech."),
    click.Option(["--pitch"], type=Factor(), help="The height of the voice."),
    click.Option(["--range"], type=Factor(), help="How far the pitch moves from its median."),
    click.Option(["--volume"], type=Factor(), help="The amplitude."),
    click.Option(
        ["--table"], is_flag=True, help="Print each sound's duration and first and last pitch."
    ),
]
REPORTS = ("table",)
