import click

HELP = """Apply effects to a sound. With no options it changes nothing.

Reads WAV (streamed), FLAC, Ogg, Opus or MP3; several files are joined. Writes WAV, or the format
that -o or --format names. The order is equalizer, room or echo, resampling, levelling, gain,
limiter. The limiter follows any effect, so the output never clips.

\b
Examples:
  ttsf effects --gain -3 in.wav -o out.flac
  ttsf effects --bass -4 --treble 3 --room hall in.wav -o hall.wav
  ttsf effects --sample-rate 44100 --loudness -19 --limit -3 in.wav -o book.mp3
"""


def _number(flag: str, unit: str, text: str, kind: type = float) -> click.Option:
    return click.Option([flag], type=kind, metavar=unit, help=text)


OPTIONS: list[click.Option] = [
    _number("--bass", "DB", "Raise or lower the low band, -24 to 24."),
    _number("--middle", "DB", "Likewise the middle band."),
    _number("--treble", "DB", "Likewise the high band."),
    _number("--bass-edge", "HZ", "Where the low band ends.  [default: 300]"),
    _number("--treble-edge", "HZ", "Where the high band begins.  [default: 3000]"),
    click.Option(
        ["--room"],
        metavar="NAME",
        help="Reverberate: small, room, hall, cathedral, stadium, outdoors, or your own.",
    ),
    _number("--echo", "MS", "Add an echo with this first delay, 1 to 5000."),
    _number("--echo-lines", "N", "The echo's delay lines, 1 to 16.  [default: 4]", int),
    _number("--mix", "SHARE", "Reflected sound, 0 to 1.  [default: the room's; 0.3 for an echo]"),
    _number("--sample-rate", "HZ", "Resample, 4000 to 192000.", int),
    _number("--loudness", "LUFS", "Level to this loudness, -50 to -5. Looks 2 s ahead."),
    _number("--rms", "DBFS", "Level to this RMS, pauses left out, -50 to -5."),
    _number("--gain", "DB", "Amplify, -60 to 60."),
    _number("--limit", "DBFS", "Keep peaks under this, -40 to 0.  [default: -0.1 after an effect]"),
]
