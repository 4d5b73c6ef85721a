import click

HELP = """Put + before each stressed vowel and restore ё.

Input: sentences from normalize, or any ordinary text. Output: the same lines, changed in nothing
else. Clitics stay bare. A + or U+0301 in the input always wins; then come your dictionaries (the
files after --dict, and those in ~/.config/ttsfilters/dicts/ru/), the lexicon, and a guess.
In a pipe, give --dict to normalize too, for entries with digits, signs or Latin letters.

\b
Examples:
  echo "Мама мыла две чашки?" | ttsf accent
  ttsf accent --doubts story.txt > story.dict
  ttsf accent --dict story.dict --acute story.txt
"""
OPTIONS = [
    click.Option(
        ["--dict", "dictionaries"],
        multiple=True,
        metavar="FILE",
        help="A dictionary of stress, replacement and phrase rules. May be repeated.",
    ),
    click.Option(
        ["--doubts"],
        is_flag=True,
        help="List the homographs and guessed words, as a dictionary to correct.",
    ),
    click.Option(
        ["--explain"], is_flag=True, help="Name the rule behind each decision, in comments."
    ),
    click.Option(["--acute"], is_flag=True, help="Write U+0301 after the vowel, not + before it."),
]
REPORTS = ("doubts", "acute")
