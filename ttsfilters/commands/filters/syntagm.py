import click

HELP = """Cut accented sentences into syntagms: contour, pause in ms, phonetic words.

\b
Example:
  echo "М+ама м+ыла дв+е ч+ашки?" | ttsf syntagm
"""
OPTIONS: list[click.Option] = []
