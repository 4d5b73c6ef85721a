import click

HELP = """Render the chosen units with their new periods.

Reads the lines of `select` and renders them as written. Writes the unit, the triphone, the sample
rate, the margins and end periods in samples, and 16-bit PCM in base64.

\b
Example:
  ttsf say --to select "Мама мыла две чашки?" | ttsf modify --method stitch
"""
OPTIONS = [
    click.Option(
        ["--method"],
        type=click.Choice(["td-psola", "lp-psola", "specint", "stitch"]),
        help="How periods get their new length.  [default: td-psola]",
    ),
]
