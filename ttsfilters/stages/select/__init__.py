"""Sounds with their prosody to recorded units, with the new length of each period."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Protocol

import numpy as np

from ttsfilters.errors import Origin, TtsError
from ttsfilters.formats.fields import PAUSE, UnitId
from ttsfilters.formats.phrases import Phrase, phrases
from ttsfilters.formats.records import Comment, Note
from ttsfilters.formats.selection import Choice
from ttsfilters.formats.targets import Target
from ttsfilters.languages.phones import phone_table
from ttsfilters.signal.arrays import Floats, Ints
from ttsfilters.stages.select.candidates import Candidates
from ttsfilters.stages.select.fitting import fit_pieces
from ttsfilters.stages.select.pieces import cut_pieces
from ttsfilters.stages.select.request import Request, read_request
from ttsfilters.stages.select.search import Path, best_path
from ttsfilters.voice.availability import speaking_voice
from ttsfilters.voice.description import Voice
from ttsfilters.voice.inventory import check_units
from ttsfilters.voice.models import FRAMES_FILE, model_path
from ttsfilters.voice.units import Units

_LONGEST_PHRASE = 300  # sounds with no pause between them
_TAKE_NOISE = 0.6  # the most by which a take changes a candidate's cost
_RUNNERS_UP = 3


class _Chooser(Protocol):
    voice: Voice

    def choose(self, request: Request) -> list[list[Choice | Note]]: ...


def select(
    records: Iterable[Target | Note], *, explain: bool = False, take: int = 0
) -> Iterator[Choice | Note]:
    """`take` above 0 gives another rendering; `explain` adds comments with the costs."""
    if take < 0:
        raise TtsError(f"a take is numbered from 0, not {take}")

    @lru_cache(4)
    def selector_for(name: str, lang: str) -> _Chooser:
        voice = speaking_voice(name, lang, voice_origin)
        check_units(voice, lang, voice_origin)
        if phone_table(lang).syllables:
            from ttsfilters.stages.select.syllables import SyllableSelector

            return SyllableSelector(voice, explain, take)
        return Selector(voice, explain, take)

    voice_origin: Origin | None = None
    for item in phrases(records, lambda target: target.triphone.phone == PAUSE, _LONGEST_PHRASE):
        if not isinstance(item, Phrase):
            yield item
            continue
        settings, last, voice_origin = item.settings[0], item.records[-1], item.voice_origin
        sounds = item.records[:-1] if last.triphone.phone == PAUSE else item.records
        lines: list[list[Choice | Note]] = []
        if sounds:
            selector = selector_for(settings.voice, settings.lang)
            lines = selector.choose(
                read_request(sounds, item.settings, selector.voice.speaker.pitch_hz)
            )
        if len(sounds) < len(item.records):
            for name in last.triphone:
                phone_table(settings.lang).get(name, last.origin)
            lines.append([_generated(last, periodic=False)])
        yield from item.with_notes(lines)


class Selector:
    def __init__(self, voice: Voice, explain: bool = False, take: int = 0) -> None:
        self.voice, self._explain, self._take = voice, explain, take
        self._candidates = Candidates(Units(voice), voice.costs) if voice.has_units else None
        self._can_generate = model_path(voice, FRAMES_FILE).is_file()

    def choose(self, request: Request) -> list[list[Choice | Note]]:
        """The lines for each sound of a phrase."""
        if self._candidates is None:
            pairs = zip(request.targets, request.periodic.tolist(), strict=True)
            return [[_generated(target, periodic)] for target, periodic in pairs]
        units, costs = self._candidates.units, self.voice.costs
        halves, target_costs = self._candidates(request)
        if self._take:
            target_costs += _TAKE_NOISE * _scatter(halves >> 1, self._take)
        path = best_path(units, costs, halves, target_costs, request.timeline.voiced.repeat(2))
        chosen = np.arange(len(halves)), path.places
        lines: list[list[Choice | Note]] = [[] for _ in request.targets]
        for sound, choice in fit_pieces(
            units, costs, request, cut_pieces(units, costs, halves[chosen], request.periodic)
        ):
            lines[sound].append(choice)
        if self._can_generate:
            for sound in np.flatnonzero(
                target_costs[chosen].reshape(-1, 2).mean(axis=1) > costs.generate_above
            ).tolist():
                lines[sound] = [_generated(request.targets[sound], request.periodic[sound])]
        if self._explain:
            for sound, own in enumerate(lines):
                own[:0] = [
                    _explanation(units, halves, target_costs, path, 2 * sound + side)
                    for side in (0, 1)
                ]
        return lines


def _generated(target: Target, periodic: bool) -> Choice:
    lengths = target.lengths_ms
    sources = tuple(range(1, len(lengths) + 1)) if periodic else ()
    if not periodic and len(lengths) > 1:
        lengths = (round(sum(lengths), 2),)
    return Choice(UnitId(None), target.triphone, sources, lengths, target.gain_db, target.origin)


def _scatter(rows: Ints, take: int) -> Floats:
    """A number from 0 to 1 for each unit, which depends on nothing but the unit and the take."""
    mixed = (rows.astype(np.uint64) + np.uint64(take * 0x9E3779B97F4A7C15 % 2**64)) * np.uint64(
        0xBF58476D1CE4E5B9
    )
    mixed = (mixed ^ (mixed >> np.uint64(31))) * np.uint64(0x94D049BB133111EB)
    return (mixed >> np.uint64(40)).astype(np.float32) / 2**24


def _explanation(units: Units, halves: Ints, costs: Floats, path: Path, step: int) -> Comment:
    place, sign = path.places[step], "<>"[step % 2]
    join = path.totals[step] - costs[step, place] - (path.totals[step - 1] if step else 0)
    others = [other for other in np.argsort(costs[step], kind="stable") if other != place]

    def named(at: int) -> str:
        return f"{units.numbers[halves[step, at] >> 1]}{sign}"

    runners_up = ", ".join(f"{named(at)} {costs[step, at]:.2f}" for at in others[:_RUNNERS_UP])
    own = f"target {costs[step, place]:.2f} join {abs(join):.2f}"
    return Comment(f" {named(place)} {own}; runners-up: {runners_up}")
