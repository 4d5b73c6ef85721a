"""`voice.toml`: what a voice is, where its recordings come from, and how it is tuned."""

from dataclasses import asdict, dataclass, field
from pathlib import Path

from ttsfilters.errors import Origin, TtsError
from ttsfilters.limits import MAX_SAMPLE_RATE, MIN_SAMPLE_RATE
from ttsfilters.voice.files import read_table, read_toml, write_toml

FORMAT = 1
MAX_TONE_DB = 24
SETTINGS_FILE = "voice.toml"


@dataclass(frozen=True)
class About:
    description: str = ""
    lang: str = "ru"
    sample_rate: int = 16000
    tone_hz: tuple[float, ...] = (0.0,)  # the equalizer's curve, applied as recordings are stored
    tone_db: tuple[float, ...] = (0.0,)
    models_from: str = ""  # another voice, whose models and styles this one speaks with


@dataclass(frozen=True)
class Source:
    """The Debian package that holds the recordings. None: they lie in the voice's folder."""

    package: str = ""
    folder: str = ""
    suffix: str = ".wav"


@dataclass(frozen=True)
class Speaker:
    pitch_hz: float = 120.0  # the median
    spread_semitones: float = 3.0  # the standard deviation
    longest_syntagm: int = 8  # in phonetic words
    pause_factor: float = 1.0  # on the pauses within a sentence


@dataclass(frozen=True)
class Costs:
    """The weights of unit selection, and how far a unit may stray before it is modified."""

    phone: float = 16.0
    near_context: float = 3.5
    far_context: float = 0.45
    pause_context: float = 1.5
    spectrum: float = 7.5
    energy: float = 1.0
    duration: float = 1.0
    pitch: float = 10.0
    voicing: float = 0.15
    roughness: float = 0.1
    join: float = 0.15
    join_spectrum: float = 2.0
    join_energy: float = 1.0
    join_pitch: float = 5.0
    join_at_boundary: float = 0.2
    join_unvoiced: float = 1.0
    generate_above: float = 12.0
    pitch_corridor_semitones: float = 5.0
    duration_corridor: float = 2.0
    smooth_above_semitones: float = 0.5
    coupling_periods: int = 2
    candidates: int = 40
    beam: int = 24


@dataclass(frozen=True)
class Voice:
    folder: Path
    about: About = field(default_factory=About)
    source: Source = field(default_factory=Source)
    speaker: Speaker = field(default_factory=Speaker)
    costs: Costs = field(default_factory=Costs)

    @property
    def name(self) -> str:
        return self.folder.name

    @property
    def rate(self) -> int:
        return self.about.sample_rate

    @property
    def has_units(self) -> bool:
        return not self.about.models_from

    def save(self) -> None:
        tables = {"about": self.about, "speaker": self.speaker}
        tables |= {"source": self.source} if self.source.package else {}
        tables |= {"costs": self.costs} if self.has_units else {}
        settings = {"format": FORMAT} | {name: asdict(t) for name, t in tables.items()}  # type: ignore[call-overload]
        write_toml(self.folder / SETTINGS_FILE, settings, "docs/voices.md explains these settings.")


def read_voice(folder: Path) -> Voice:
    path = folder / SETTINGS_FILE
    origin = Origin(str(path), 0)
    settings = read_toml(path)
    version = settings.get("format")
    if not isinstance(version, int) or version < 1:
        raise TtsError("the voice has no format version", origin)
    if version > FORMAT:
        raise TtsError(
            f"the voice has format {version}, and this release reads up to {FORMAT}: "
            "upgrade ttsfilters",
            origin,
        )
    voice = Voice(
        folder,
        read_table(About, settings.get("about"), "about", path),
        read_table(Source, settings.get("source", {}), "source", path),
        read_table(Speaker, settings.get("speaker", {}), "speaker", path),
        read_table(Costs, settings.get("costs", {}), "costs", path),
    )
    bounds = [
        ("about.sample_rate", voice.rate, MIN_SAMPLE_RATE, MAX_SAMPLE_RATE),
        ("speaker.pitch_hz", voice.speaker.pitch_hz, 40, 800),
        ("speaker.spread_semitones", voice.speaker.spread_semitones, 0.1, 12),
        ("speaker.longest_syntagm", voice.speaker.longest_syntagm, 1, 100),
        ("speaker.pause_factor", voice.speaker.pause_factor, 0.1, 10),
        ("costs.duration_corridor", voice.costs.duration_corridor, 1, 1000),
        ("costs.candidates", voice.costs.candidates, 1, 200),
        ("costs.beam", voice.costs.beam, 1, 1000),
        ("costs.coupling_periods", voice.costs.coupling_periods, 0, 10),
        *((f"costs.{name}", value, 0, 1e6) for name, value in vars(voice.costs).items()),
    ]
    if len(voice.about.tone_hz) != len(voice.about.tone_db):
        raise TtsError("about.tone_hz and about.tone_db must be equally long", origin)
    bounds += [("about.tone_db", gain, -MAX_TONE_DB, MAX_TONE_DB) for gain in voice.about.tone_db]
    for name, value, low, high in bounds:
        if not low <= value <= high:
            raise TtsError(f"{name} must be from {low:g} to {high:g}, not {value:g}", origin)
    return voice
