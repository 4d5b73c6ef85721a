import click

HELP = """Choose a recorded unit for each sound, and say how to cut its periods.

Reads the lines of `prosody`. Writes the unit's number, the triphone, and (source period, new
length in ms) pairs, or 0 and a duration. 4884< and 512> are halves; - is a unit to be generated.

\b
Example:
  ttsf say --to prosody "Мама мыла две чашки?" | ttsf select --explain
"""
OPTIONS = [
    click.Option(["--explain"], is_flag=True, help="Give the reasons for each choice in comments."),
    click.Option(
        ["--take"],
        type=click.IntRange(min=0),
        metavar="N",
        help="Give another rendering; each N gives its own.  [default: 0]",
    ),
]
