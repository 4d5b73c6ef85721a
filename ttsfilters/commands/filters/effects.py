import click

HELP = """Apply effects to a sound. With no options it changes nothing.

\b
Example:
  ttsf effects --gain -3 in.wav -o out.flac
"""
OPTIONS: list[click.Option] = []
