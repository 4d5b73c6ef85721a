import click

HELP = """Raw text in, one sentence a line out, in words.

\b
Example:
  echo "Мама мыла 2 чашки?" | ttsf normalize
"""
OPTIONS: list[click.Option] = []
