import click

HELP = """Join rendered units into one sound.

\b
Example:
  ttsf say --to modify "Мама мыла" | ttsf join -o mama.wav
"""
OPTIONS: list[click.Option] = []
