"""`ttsf voice`: install, build and manage voices."""

import click

from ttsfilters.commands.tools.voice import building, managing

command = click.Group(
    "voice",
    [*managing.COMMANDS, *building.COMMANDS],
    help="""Install, build and manage voices.

    \b
    Example:
      ttsf voice install nsh
    """,
)
