import click

HELP = """Give each allophone its pitch periods or its duration, in ms.

\b
Example:
  echo "ИК3 400 м А м ъ | * м Ы л ъ" | ttsf prosody
"""
OPTIONS: list[click.Option] = []
