"""Released import paths and names that now stand elsewhere, and the hook that keeps them working.

Paths are relative to the package. Nothing inside the package uses the old ones.
"""

import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

# Old module or package: new one.
MODULES: dict[str, str] = {
    "book.assembly": "book.sound.assembly",
    "book.batch": "book.run.batch",
    "book.dictionaries": "book.text.dictionaries",
    "book.jobs": "book.run.jobs",
    "book.kept": "book.text.kept",
    "book.level": "book.sound.level",
    "book.merge": "book.text.merge",
    "book.paragraphs": "book.text.paragraphs",
    "book.pieces": "book.sound.pieces",
    "book.production": "book.run.production",
    "book.proofing": "book.text.proofing",
    "book.script": "book.text.script",
    "book.stage_folders": "book.text.stage_folders",
    "book.subtitles": "book.sound.subtitles",
    "book.synthesis": "book.sound.synthesis",
    "book.text_stages": "book.text.text_stages",
    "book.timing": "book.sound.timing",
    "book.words": "book.text.words",
    "book.workers": "book.run.workers",
    "commands.filters": "stages.options",
    "commands.player": "commands.shared.player",
    "commands.progress": "commands.shared.progress",
    "commands.streams": "commands.shared.streams",
    "commands.tools": "commands",
    "commands.watchdog": "commands.shared.watchdog",
    "document.rules": "linguistics.normalize.rules",
    "formats.audio": "audio.records",
    "formats.audio_files": "audio.containers",
    "formats.audio_stream": "audio.streams",
    "formats.byte_reader": "audio.byte_reader",
    "formats.chinese_encodings": "files.chinese_encodings",
    "formats.code_pages": "files.code_pages",
    "formats.compressed": "audio.compressed",
    "formats.data_files": "files.data_files",
    "formats.decoding": "files.decoding",
    "formats.id3": "audio.id3",
    "formats.ogg": "audio.ogg",
    "formats.pho": "workbench.pho",
    "formats.textgrid": "workbench.textgrid",
    "formats.wav": "audio.wav",
    "languages.clitics": "linguistics.clitics",
    "languages.cyrillic": "linguistics.normalize",
    "languages.phones": "linguistics.phones",
    "languages.phrasing": "linguistics.phrasing",
    "languages.pronouncing": "linguistics.transcribe.pronouncing",
    "languages.respelling": "linguistics.transcribe.respelling",
    "languages.rewriting": "linguistics.transcribe.rewriting",
    "languages.scripts": "linguistics.scripts",
    "languages.stress": "linguistics.stress",
    "languages.stress.bundle": "files.bundle",
    "languages.trees": "linguistics.phrasing.trees",
    "languages.wordlists": "linguistics.wordlists",
    "languages.zh.prosody": "stages.prosody.tones",
    "paths": "files.paths",
    "text": "document",
    "text.phonemes": "linguistics.phonemes",
    "training.voice.correction": "workbench.correction",
    "training.voice.pitch": "signal.pitch",
    "training.voice.report": "workbench.voice_report",
    "training.voice.restore": "workbench.restore",
    "voice.archive": "voice.install.archive",
    "voice.context": "voice.models.context",
    "voice.debian": "voice.install.debian",
    "voice.frames": "voice.models.frames",
    "voice.intonation": "voice.models.intonation",
    "voice.network": "voice.models.network",
    "voice.timeline": "voice.models.timeline",
}

_OLD_COMMANDS = "commands.shared.released"


def _kept_in(module: str, *names: str) -> dict[str, str]:
    return {name: f"{module}.{name}" for name in names}


# Today's module: {a name that it had: where that name is now}.
NAMES: dict[str, dict[str, str]] = {
    "book.model": {"Kind": "BlockKind"},
    "book.sound.timing": {"Word": "TimedWord"},
    "book.storage": {
        "SCRATCH_FILES": "files.paths.SCRATCH_FILES",
        "writing": "files.paths.writing",
    },
    "book.text.script": {"Script": "ChapterScript"},
    "commands.filter": {
        **_kept_in(_OLD_COMMANDS, "OUTPUT", "ENCODING", "VOICE_AND_LANG", "SOUND_FORMAT", "given"),
        "filter_module": "stages.options.options_module",
    },
    "commands.say": _kept_in(_OLD_COMMANDS, "INPUT", "stage_flags", "report_flags"),
    "document.layout": {"Joint": "LineJoin", "Layout": "PageLayout"},
    "languages": {
        "language_codes": "linguistics.registry.language_codes",
        "check_language": "linguistics.registry.check_language",
        "language_part": "linguistics.registry.language_part",
        "data_file": "linguistics.registry.data_file",
        "data_lines": "files.data_files.data_lines",
    },
    "languages.ru.accent.context": {"Word": "ContextWord", "Vocabulary": "WordRows"},
    "languages.ru.accent.lexicon": {"Kind": "WordKind"},
    "languages.ru.accent.model": {"Model": "HomographModel"},
    "languages.ru.accent.phrases": {"Phrases": "SetPhrases"},
    "languages.uk.accent.lexicon": {
        "NAME": "languages.uk.accent.readings.NAME",
        "Reading": "WordReading",
        "TAUGHT": "languages.uk.accent.readings.TAUGHT",
    },
    "languages.zh.accent.script": {"Script": "HanSplitter"},
    "languages.zh.accent.words": {"Word": "SegmentedWord"},
    "languages.ru.normalize.reading": {"RULES": "languages.ru.normalize.rule_order.RULES"},
    "languages.ru.normalize.words": _kept_in("languages.ru.normalize.reading", "is_ordinary"),
    "linguistics.normalize.rules": {"Rules": "NormalizeRules"},
    "linguistics.phrasing.breaks": {"Joint": "WordGap"},
    "linguistics.phrasing.vocabulary": {"Phrases": "PhraseList"},
    "linguistics.stress.rule_syntax": {"Part": "RulePart", "Piece": "RuleWord"},
    "linguistics.stress.tokens": {"Token": "AccentToken"},
    "remote.jobs": {"Job": "RequestJob", "ThreadedStderr": "remote.released.ThreadedStderr"},
    "stages.accent": {"Rules": "AccentRules"},
    "stages.effects": _kept_in(
        "stages.options.effects",
        "MAX_BAND_DB",
        "EDGE_RANGE_HZ",
        "LEVEL_RANGE_DB",
        "MIN_CEILING_DB",
        "MAX_ECHO_LINES",
    ),
    "stages.options": _kept_in(_OLD_COMMANDS, "Factor"),
    **{
        f"stages.options.{stage}": {name: f"{_OLD_COMMANDS}.{stage}_{name}" for name in names}
        for names, stages in {
            ("OPTIONS",): ("normalize", "syntagm", "select", "modify", "join", "effects"),
            ("OPTIONS", "REPORTS"): ("accent", "transcribe", "prosody"),
        }.items()
        for stage in stages
    },
    "stages.prosody.tones": {"Intoner": "ToneIntoner"},
    "training.pauses": {"Reading": "SpokenPrompt"},
    "training.stress.grammar": {"Parse": "GrammarReading"},
    "training.stress.network": {"Network": "ContextNetwork"},
    "training.stress.readings": {"Homograph": "HomographReadings"},
    "training.stress.teacher": {"Example": "HomographExample"},
    "training.stress.tune": {"Recipe": "TuningPlan", "Model": "TunedModel"},
    "training.ukrainian.lexicon": {"Kin": "StemFrequencies"},
    "training.voice.labelling": {"Sound": "StoredSound"},
    "training.voice.script": {"Script": "PromptScript"},
    "voice.index": _kept_in("voice.indexing", "build_index", "describe_marks"),
    "voice.style": {"Part": "PortraitPart"},
    "workbench.checking_data": {"unit_numbers": "workbench.checking_units.unit_numbers"},
    "workbench.sounds": {"Piece": "UnitSpan"},
    "workbench.sources": {"Source": "OpenedFile"},
}

_PREFIX = "ttsfilters."


def _new_path(path: str) -> str | None:
    """Where a module went, by its own entry or by that of a package round it."""
    package, inner = path, ""
    while package and package not in MODULES:
        package, _, last = package.rpartition(".")
        inner = f".{last}{inner}"
    return MODULES[package] + inner if package else None


def _moved_name(path: str, name: str) -> Any:
    if name not in NAMES[path]:
        raise AttributeError(f"module {_PREFIX + path!r} has no attribute {name!r}")
    place = NAMES[path][name]
    module, _, new_name = place.rpartition(".")
    return getattr(import_module(_PREFIX + (module or path)), new_name)


class _AliasLoader:
    """Gives the new module itself, so that both paths share classes and patches."""

    def __init__(self, new_path: str) -> None:
        self._new_path = new_path

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(_PREFIX + self._new_path)


class _LoaderWithOldNames(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        vars(module)["__getattr__"] = partial(_moved_name, self.name.removeprefix(_PREFIX))


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if not name.startswith(_PREFIX):
            return None
        own_path = name.removeprefix(_PREFIX)
        if new_path := _new_path(own_path):
            return ModuleSpec(name, _AliasLoader(new_path))  # type: ignore[arg-type]
        if own_path not in NAMES:
            return None
        spec = PathFinder.find_spec(name, path)
        if spec and spec.origin and isinstance(spec.loader, SourceFileLoader):
            spec.loader = _LoaderWithOldNames(name, spec.origin)
        return spec


sys.meta_path.insert(0, _Finder())
