"""The recorded units of a voice."""

from functools import cached_property

import numpy as np

from ttsfilters.errors import Origin, TtsError
from ttsfilters.formats.fields import PAUSE
from ttsfilters.linguistics.phones import Phone
from ttsfilters.signal.arrays import Floats, Ints
from ttsfilters.voice.description import Voice
from ttsfilters.voice.index import CEPSTRA, ENERGY, PITCH, STEP, ZERO, load_index
from ttsfilters.voice.inventory import Inventory
from ttsfilters.voice.recordings import AudioFile, audio_path

_STEADY_CHANGE = 0.05  # of the cepstra from mark to mark: even a steady period is worth something
_LEVEL_WEIGHT = 0.3  # the exponent of amplitude in loudness


class Units:
    """A unit is a row of these arrays, and its halves are `2 * row` and `2 * row + 1`.

    `marks` are in samples. Period `i` runs from mark `i` to the next. `bounds` holds the marks
    at each unit's start, middle and end, and `triphones` its phones' places in `inventory`.
    `closures` are the marks steadied by a few samples, and sound is cut at them.

    `mark_rows` is too big to keep in memory. So its rows at the `bounds`, and its pitches, have
    arrays of their own, and synthesis reads any others through `mark_reader`.
    """

    def __init__(self, voice: Voice) -> None:
        self.voice = voice
        index = load_index(voice)
        self.marks, self.voiced = index["marks"], index["voiced"]
        self.closures = index["closures"]
        self.numbers, self.bounds, self.triphones = (
            index["numbers"],
            index["bounds"],
            index["triphones"],
        )
        self.mark_rows, self.half_rows = index["mark_rows"], index["half_rows"]
        self.bound_rows, self.mark_pitches = index["bound_rows"], index["mark_pitches"]
        self.mark_reader = index.mark_reader
        self.usable, self._pool_starts = index["pools"], index["pool_starts"]
        self._rows_by_number = index["rows_by_number"]
        self.inventory = Inventory(voice.about.lang, index["phone_names"].tolist())
        self.digest = str(index["digest"][0])
        self.pause = index["phone_names"].tolist().index(PAUSE)

    @cached_property
    def audio(self) -> AudioFile:
        return AudioFile(audio_path(self.voice), int(self.marks[-1]))

    @cached_property
    def pool_sizes(self) -> Ints:
        return np.diff(self._pool_starts)

    def pool(self, phone: int) -> Ints:
        """The rows of a phone's usable units."""
        return self.usable[self._pool_starts[phone] : self._pool_starts[phone + 1]]

    def phone(self, row: int) -> Phone:
        return self.inventory.phones[self.triphones.item(row, 1)]

    def log_pitch(self, marks: Ints) -> Floats:
        """The smoothed pitch at these marks, in log hertz."""
        return ZERO[PITCH] + STEP[PITCH] * self.mark_pitches[marks].astype(float)

    def importance(self, start: int, stop: int) -> Floats:
        """For these periods, how much is lost if one is skipped: more where loud sound changes."""
        rows = self.mark_reader.run(start, stop + 1 - start)[:, :CEPSTRA] * STEP[:CEPSTRA]
        change = np.sqrt(np.square(rows[1:] - rows[:-1]).sum(axis=1))
        level = np.maximum(rows[1:, ENERGY], rows[:-1, ENERGY])
        return (change + _STEADY_CHANGE) * np.exp(_LEVEL_WEIGHT * level)

    def row_of(self, number: int, origin: Origin | None = None) -> int:
        row = int(self._rows_by_number[number]) if number < len(self._rows_by_number) else -1
        if row < 0:
            known = f"{self.voice.name} has units {self.numbers.min()} to {self.numbers.max()}"
            raise TtsError(f"unit number {number} is out of range: {known}", origin)
        return row
