import click

HELP = """Cut accented sentences into syntagms: contour, pause in ms, phonetic words.

Reads the lines of accent, a sentence each; a * before a word makes it the nucleus. Writes a line
for each syntagm: its contour (ИК1 to ИК7), the pause after it, and its words, with _ binding a
clitic to its host and * before the nucleus.

\b
Example:
  echo "М+ама м+ыла в вод+е?" | ttsf syntagm
  ИК3 500 м+ама *м+ыла в_вод+е
"""
OPTIONS = [
    click.Option(
        ["--pauses"],
        type=float,
        metavar="FACTOR",
        help="More or fewer pauses inside sentences, from 0 to 4.  [default: 1]",
    ),
    click.Option(
        ["--max-words"],
        type=int,
        metavar="N",
        help="The most phonetic words in a syntagm.  [default: the voice's, 8]",
    ),
]
