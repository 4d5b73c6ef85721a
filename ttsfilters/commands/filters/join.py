import click

HELP = """Join rendered units into one sound.

Reads the lines of `modify`. Writes streamed 16-bit WAV, or the format that the name after -o
gives.

\b
Example:
  ttsf say --to modify "Мама мыла две чашки?" | ttsf join -o mama.flac
"""
OPTIONS = [
    click.Option(["--align/--no-align"], default=True, help="Shift each join into phase."),
    click.Option(["--level/--no-level"], default=True, help="Smooth the step in energy at a join."),
]
