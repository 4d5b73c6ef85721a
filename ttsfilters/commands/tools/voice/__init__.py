"""`ttsf voice`: install, build and manage voices."""

import click

from ttsfilters.commands.tools.voice import building, correcting, managing, sizing

command = click.Group(
    "voice",
    [*managing.COMMANDS, *building.COMMANDS, *correcting.COMMANDS, *sizing.COMMANDS],
    help="""Install, build and manage voices.

    \b
    Example:
      ttsf voice install nsh
    """,
)
