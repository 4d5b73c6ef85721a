"""All that decides a book's sound besides its text, as plain data that any worker can be sent."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ttsfilters import __version__
from ttsfilters.book.migrations import FORMAT
from ttsfilters.book.storage import digest
from ttsfilters.errors import TtsError
from ttsfilters.files.paths import config_folder, file_digest
from ttsfilters.formats.settings import DEFAULT_LANG
from ttsfilters.linguistics.registry import check_language
from ttsfilters.pipeline import SETTINGS, STAGES

if TYPE_CHECKING:
    from ttsfilters.voice.description import Voice

_PACKAGE = Path(__file__).parents[1]
# These have no say in a book's text or sound, but for the voices, which have their own digest.
_UNRELATED_PARTS = (
    "commands",
    "proof",
    "remote",
    "screen_reader",
    "training",
    "voices",
    "workbench",
)
CONTAINERS = ("mp3", "opus", "flac", "wav", "m4b")
ENGINE_TEXT = "text"  # an engine's input that is no stage's lines
_LOSSY = ("mp3", "opus", "m4b")
# Speech has little above half this rate. At a modest bitrate the bits are better spent below it.
_LOSSY_RATE = 24_000
_MODEST_BITRATE = 64  # kbit/s
_NARROW_MP3_BITRATE = 32  # up to which LAME keeps no more than 8 kHz of the band


@dataclass(frozen=True)
class Preset:
    effects: Mapping[str, float]
    head_ms: int  # silence at each end of a chapter, besides the last paragraph's own pause
    tail_ms: int
    mp3_bitrate: int | None = None


PRESETS = {
    "plain": Preset({"loudness": -19.0, "limit": -2.0}, head_ms=400, tail_ms=800),
    # Pauses take a file's RMS 1 to 3 dB under that of its speech; MP3 overshoots the limiter.
    "acx": Preset(
        {"rms": -18.5, "limit": -3.6, "sample_rate": 44_100},
        head_ms=1000,
        tail_ms=1000,
        mp3_bitrate=192,
    ),
}


@dataclass
class Recipe:
    """`settings` are the directives in force at the start; `options` are by stage.

    `engine`, if another synthesizer speaks, has its `command`, the `folder` to run it in, a digest
    of the `files` that it names, and its `input`.
    """

    container: str
    bitrate: int | None
    preset: str
    settings: dict[str, str]
    options: dict[str, dict[str, Any]]
    dictionaries: list[str]
    stamp: dict[str, str] = field(default_factory=dict)
    engine: dict[str, str] = field(default_factory=dict)

    @property
    def last_text_stage(self) -> str:
        stage = self.engine.get("input", "transcribe")
        return "accent" if stage == ENGINE_TEXT else stage

    @property
    def lang(self) -> str:
        return self.settings["lang"]

    def installed(self) -> dict[str, str]:
        """Digests of what this machine would speak with."""
        overrides = (config_folder() / self.lang).rglob("*")
        rules = self.options["transcribe"].get("rules")
        return {
            "release": f"{__version__}/{FORMAT}/{shipped_digest(_PACKAGE)}",
            "data files": _files_digest([*overrides, *(Path(rules).rglob("*") if rules else ())]),
            "rooms": _files_digest([config_folder() / "rooms.txt"]),
            "voice": voice_digest(
                self.settings["voice"], self.settings.get("style", ""), self.lang
            ),
        }

    def check_installed(self) -> None:
        for name, found in self.installed().items():
            if found != self.stamp[name]:
                raise TtsError(
                    f"the {name} changed during the run, or a worker has another than this machine"
                )


def make_recipe(
    shares: Mapping[str, Mapping[str, Any]],
    container: str = CONTAINERS[0],
    bitrate: int | None = None,
    preset: str = "plain",
) -> Recipe:
    """From each stage's flags. Paths become absolute, since workers may start elsewhere."""
    from ttsfilters.voice.availability import speaking_voice
    from ttsfilters.voice.catalog import voice_folders

    options = {stage: dict(shares.get(stage, {})) for stage in STAGES}
    flags = {key: own.pop(key) for own in options.values() for key in SETTINGS if key in own}
    settings = {key: f"{v:g}" if isinstance(v, float) else str(v) for key, v in flags.items()}
    lang = check_language(settings.setdefault("lang", DEFAULT_LANG))
    voice = speaking_voice(settings.get("voice", ""), lang)
    by_name = voice_folders().get(voice.name) == voice.folder
    settings["voice"] = voice.name if by_name else str(voice.folder)
    if settings.get("style", "").endswith(".toml"):
        settings["style"] = str(Path(settings["style"]).absolute())
    if "rules" in options["transcribe"]:
        options["transcribe"]["rules"] = str(Path(options["transcribe"]["rules"]).absolute())
    options["normalize"].pop("dictionaries", None)  # the same as accent's
    dictionaries = [str(Path(f).absolute()) for f in options["accent"].pop("dictionaries", ())]

    defaults = {"sample_rate": _default_rate(voice, container, bitrate), **PRESETS[preset].effects}
    if options["effects"].keys() & {"loudness", "rms"}:
        defaults = {key: value for key, value in defaults.items() if key not in ("loudness", "rms")}
    options["effects"] = defaults | options["effects"]
    if bitrate is None and container == "mp3":
        bitrate = PRESETS[preset].mp3_bitrate
    recipe = Recipe(container, bitrate, preset, settings, options, dictionaries)
    recipe.stamp = recipe.installed()
    return recipe


@cache
def shipped_digest(package: Path) -> str:
    """Of the package's own rules, data and code, which can change while its version does not.

    Taken from the contents, so that the machines of a cluster agree; and once for each process.
    """
    parts = [part for part in package.iterdir() if part.name not in _UNRELATED_PARTS]
    paths = [*parts, *(path for part in parts for path in part.rglob("*"))]
    # Bytecode and the accelerator's libraries differ between machines, but not in what they do.
    sources = [path for path in paths if path.parent.name != "__pycache__" and path.suffix != ".so"]
    return _files_digest(sources)


def reading_digest(name: str, lang: str) -> str:
    """Of what a voice brings to the text stages: its dictionary, rules and habits."""
    from ttsfilters.voice.reading import reader, reading_files

    voice = reader(name, lang)
    if voice is None:
        return ""
    return digest(_files_digest(reading_files(voice.folder)), repr(voice.speaker))


def _default_rate(voice: "Voice", container: str, bitrate: int | None) -> int:
    """The voice's own, unless the bitrate is better spent at a lower one, or exists only there."""
    from ttsfilters.audio.compressed import mp3_bitrates

    if container not in _LOSSY:
        return voice.rate
    lower = min(voice.rate, _LOSSY_RATE)
    if bitrate is None:
        return lower
    if container == "mp3" and bitrate <= _NARROW_MP3_BITRATE:
        return min(voice.about.raw_rate or lower, lower)
    if container == "mp3" and bitrate not in mp3_bitrates(voice.rate):
        return lower
    return lower if bitrate <= _MODEST_BITRATE else voice.rate


def voice_digest(name: str, style: str, lang: str) -> str:
    from ttsfilters.voice.catalog import model_folder, voice_for
    from ttsfilters.voice.recordings import AUDIO_FILE
    from ttsfilters.voice.style import load_style

    voice = voice_for(name, lang)
    folders = dict.fromkeys([voice.folder, model_folder(voice)])
    # The list of recordings has their checksums, so the samples need not be read.
    files = [
        _files_digest(p for p in folder.rglob("*") if p.name != AUDIO_FILE and p.suffix != ".md")
        for folder in folders
    ]
    return digest(files, repr(load_style(style, voice)))


def _files_digest(paths: Iterable[Path]) -> str:
    files = (path for path in sorted(paths) if path.is_file() and not path.name.startswith("."))
    return digest([(path.name, file_digest(path)) for path in files])
