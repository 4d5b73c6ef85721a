import click

HELP = """Render the chosen units with their new periods, as base64 PCM.

\b
Example:
  ttsf say --to select "Мама мыла" | ttsf modify
"""
OPTIONS: list[click.Option] = []
