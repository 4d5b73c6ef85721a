import click

HELP = """Write syntagms in allophones.

\b
Example:
  echo "ИК3 400 м+ама *м+ыла" | ttsf transcribe
"""
OPTIONS: list[click.Option] = []
