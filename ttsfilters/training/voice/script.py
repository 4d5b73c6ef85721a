"""What a recording says, in phones, and how that changes once its real pauses are known."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ttsfilters.errors import Origin, TtsError
from ttsfilters.formats.fields import PAUSE
from ttsfilters.formats.records import Directive, TextLine
from ttsfilters.formats.syntagms import Syntagm
from ttsfilters.formats.transcription import Transcription
from ttsfilters.pipeline import run_stages
from ttsfilters.signal.arrays import Flags
from ttsfilters.voice.context import NON_FINAL

StageOptions = Mapping[str, Mapping[str, Any]]


@dataclass
class Script:
    lang: str
    options: StageOptions  # of the text stages, by stage
    syntagms: list[Syntagm]
    lines: list[Transcription]

    @classmethod
    def from_text(
        cls, text: str, origin: Origin | None, lang: str, options: StageOptions
    ) -> "Script":
        stages = {name: options.get(name, {}) for name in ("normalize", "accent", "syntagm")}
        records = run_stages([Directive("lang", lang), TextLine(text, origin)], stages)
        syntagms = [record for record in records if isinstance(record, Syntagm)]
        if not syntagms:
            raise TtsError("its text has nothing to speak", origin)
        return cls(lang, options, [], [])._with(syntagms)

    def _with(self, syntagms: list[Syntagm]) -> "Script":
        stages = {"transcribe": self.options.get("transcribe", {})}
        records = run_stages([Directive("lang", self.lang), *syntagms], stages)
        lines = [record for record in records if isinstance(record, Transcription)]
        return replace(self, syntagms=syntagms, lines=lines)

    def chain(self, find_pauses: bool) -> tuple[list[str], Flags]:
        """The phones between two pauses, and which of them are pauses that may be absent."""
        phones = [PAUSE]
        for line in self.lines:
            for word in line.words:
                phones += [*word, PAUSE] if find_pauses else word
            if not find_pauses and (line.pause_ms or line is self.lines[-1]):
                phones.append(PAUSE)
        optional = np.array([find_pauses and phone == PAUSE for phone in phones])
        optional[[0, -1]] = False
        return phones, optional

    def with_pauses(self, after_words_ms: Sequence[int]) -> "Script":
        """Cut at the speaker's pauses, and transcribe again, since pauses block assimilation."""
        pauses = iter(after_words_ms)
        syntagms = []
        for old in self.syntagms:
            start = 0
            for stop in range(1, len(old.words) + 1):
                pause, is_last = next(pauses), stop == len(old.words)
                if pause or is_last:
                    nucleus = (old.nucleus if start <= old.nucleus < stop else stop - 1) - start
                    contour = old.contour if is_last else NON_FINAL
                    syntagms.append(
                        Syntagm(contour, pause, old.words[start:stop], nucleus, old.origin)
                    )
                    start = stop
        return self._with(syntagms)
