import click

HELP = """Raw text in; one sentence a line out, in words, with a blank line between paragraphs.

Numbers, dates, abbreviations, symbols and Latin script are spelled out. The encoding and the
line wrapping are detected. A stress mark (+ before the vowel, or U+0301 after it) is kept.
Your dictionaries' entries for such words (Python=п+айтон) are applied here, and the others by
accent, so in a pipe give the same --dict to both.

\b
Example:
  echo "Мама мыла 2 чашки?" | ttsf normalize
  Мама мыла две чашки?
"""
OPTIONS: list[click.Option] = [
    click.Option(
        ["--dict", "dictionaries"],
        multiple=True,
        metavar="FILE",
        help="A dictionary, for its Latin words, signs, digits and abbreviations. May be repeated.",
    ),
    click.Option(["--strict"], is_flag=True, help="Stop at anything that cannot be spoken."),
    click.Option(["--ssml"], is_flag=True, help="Read SSML, even with no <speak> root."),
    click.Option(
        ["--markup"], is_flag=True, help="Obey light marks: *word*, [pause 500], ;; directives."
    ),
    click.Option(["--explain"], is_flag=True, help="Name the rule behind each decision."),
    click.Option(
        ["--labels"], is_flag=True, help="Pass each sentence's original spelling down the pipe."
    ),
]
