from pathlib import Path

import click

HELP = """Write syntagms in allophones.

Reads the lines of syntagm: a contour, a pause in ms and phonetic words. Writes the same lines with
phones for letters: | between words, stressed vowels in capitals, ' after soft consonants. Sounds
act on each other across words, and across lines whose pause is 0.

\b
Example:
  echo "ИК3 400 м+ама *м+ыла" | ttsf transcribe
  ИК3 400 м А м ъ | * м Ы л ъ
"""
OPTIONS = [
    click.Option(["--ipa"], is_flag=True, help="Print each syntagm in IPA, as a report."),
    click.Option(
        ["--rules"],
        type=click.Path(exists=True, file_okay=False, path_type=Path),
        metavar="DIR",
        help="A folder whose rule and exception files replace the language's own.",
    ),
]
REPORTS = ("ipa",)
