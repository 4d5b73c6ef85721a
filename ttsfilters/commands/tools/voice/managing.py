"""Install and list voices."""

import click

from ttsfilters.errors import warn


@click.command()
@click.argument("name")
@click.option("--from", "source", metavar="PATH|URL", help="A .deb, a tar archive or a folder.")
def install(name: str, source: str | None) -> None:
    """Get a voice's recordings, from the installed Debian package or else with apt.

    \b
    Example:
      ttsf voice install nsh --from festvox-ru_0.5+dfsg-6_all.deb
    """
    from ttsfilters.voice import install as installer
    from ttsfilters.voice.catalog import find_voice

    voice = find_voice(name)
    if voice.source.package:
        installer.install(voice, source)
    warn("voice", f"{voice.name} is ready")


@click.command("list")
def list_voices() -> None:
    """List the voices: name, language, state and description."""
    from ttsfilters.voice.availability import is_installed
    from ttsfilters.voice.catalog import voice_folders
    from ttsfilters.voice.description import read_voice

    for name, folder in sorted(voice_folders().items()):
        voice = read_voice(folder)
        state = "ready" if is_installed(voice) else "not installed"
        click.echo(f"{name:<10} {voice.about.lang:<3} {state:<14} {voice.about.description}")


COMMANDS = [install, list_voices]
