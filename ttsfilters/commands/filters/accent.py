import click

HELP = """Put + before each stressed vowel and restore ё.

\b
Example:
  echo "Мама мыла две чашки?" | ttsf accent
"""
OPTIONS: list[click.Option] = []
