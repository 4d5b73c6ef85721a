import click

HELP = """Choose a recorded unit for each sound, and say how to cut its periods.

\b
Example:
  ttsf say --to prosody "Мама мыла" | ttsf select
"""
OPTIONS: list[click.Option] = []
