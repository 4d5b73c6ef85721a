"""Fill the lost stretches of a recording with speech. No sample outside them changes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import soxr

from ttsfilters.audio.records import Audio
from ttsfilters.errors import Origin, TtsError
from ttsfilters.formats.fields import PAUSE, Triphone
from ttsfilters.formats.records import Directive
from ttsfilters.formats.targets import Target
from ttsfilters.limits import MAX_PERIOD_MS, MIN_PERIOD_MS
from ttsfilters.pipeline import run_stages
from ttsfilters.signal.arrays import Floats, runs
from ttsfilters.signal.fades import fade_out
from ttsfilters.signal.pitch import HOP_S, PitchTrack, track_pitch
from ttsfilters.training.voice.aligner import ALIGNER_FILE, FRAME_S, Aligner, frame_features
from ttsfilters.training.voice.hmm import STATES
from ttsfilters.training.voice.levelling import LONGEST_S
from ttsfilters.training.voice.marks import mark_periods
from ttsfilters.training.voice.script import PromptScript
from ttsfilters.voice.catalog import model_folder
from ttsfilters.voice.description import Voice, read_voice
from ttsfilters.voice.sources import PADDING_S, SPEECH_RMS, as_stored, conform, speech_level, toned

_SHORTEST_DROPOUT_S = 0.06
_UNSEEN_SOUND_COST = 0.3  # a frame, so that a silence which can be a pause is taken for one
_BLURRED_S = 0.01  # beside a gap, where the analysis windows reach into it
_ROOM_S = 6.0  # given to the lost words while aligning, since a stretch may have been cut out
_STRETCH = (0.6, 1.5)  # of the lost sounds' natural length, to fill the gap
_PITCH_RATIO = (0.5, 2)  # of the predicted pitch, to meet the recording's
_CONTEXT = 3  # sounds synthesized on each side, so that the lost ones are chosen in context
_FADE_S = 0.006


@dataclass
class Gap:
    """Samples `start` to `stop` are lost. `sounds` index the text's phones, pauses not counted."""

    start: int
    stop: int
    sounds: range = range(0)
    heard_ms: tuple[float, float] = (0, 0)  # of the first and last sound, outside the gap


def find_dropouts(samples: Floats, rate: int) -> list[Gap]:
    """The stretches of digital silence."""
    silent = np.abs(samples).max(axis=1) < 2**-15
    return [Gap(a, b) for a, b in runs(silent) if b - a >= _SHORTEST_DROPOUT_S * rate]


def restore(
    samples: Floats, rate: int, text: str, gaps: Sequence[Gap], voice: Voice, origin: Origin
) -> tuple[Floats, list[Gap]]:
    """The restored samples, (frames, channels), and the gaps in which speech was missing."""
    if len(samples) > LONGEST_S * rate:
        raise TtsError(f"it is longer than {LONGEST_S} s: cut out the passage with the gap", origin)
    if not (model_folder(voice) / ALIGNER_FILE).is_file():
        raise TtsError(
            f"the voice {voice.name} has no aligner; use the voice that it was packed from"
        )
    script = PromptScript.from_text(text, None, voice)
    whole = samples.copy()
    for gap in gaps:
        whole[gap.start : gap.stop] = 0
    heard_at = _aligner_rate(voice)
    mono = conform(whole, rate, heard_at)
    level = speech_level(mono, heard_at) if len(mono) >= heard_at // 10 else 0
    if not level:
        raise TtsError("it holds no speech to go by", origin)
    stored = as_stored(mono, SPEECH_RMS / level, heard_at)
    track = track_pitch(stored, heard_at)
    lost = [gap for gap in _placed(gaps, rate, stored, track, script, voice, origin) if gap.sounds]
    settings = [Directive("lang", voice.about.lang), Directive("voice", str(voice.folder))]
    targets = [
        t for t in run_stages([*settings, *script.lines], {"prosody": {}}) if isinstance(t, Target)
    ]
    for gap in reversed(lost):
        lines = _fitted(targets, gap, rate, track)
        speech, start, stop = _spoken([*settings, *lines], voice, rate)
        samples = _spliced(samples, gap, speech * (level / SPEECH_RMS), start, stop, rate)
    return samples, lost


def _aligner_rate(voice: Voice) -> int:
    return read_voice(model_folder(voice)).analysis_rate


def _placed(
    gaps: Sequence[Gap],
    rate: int,
    stored: np.ndarray,
    track: PitchTrack,
    script: PromptScript,
    voice: Voice,
    origin: Origin,
) -> Iterator[Gap]:
    """Align the text to what is left, with any sound allowed inside the gaps."""
    aligner = Aligner.load(model_folder(voice), voice.about.lang)
    heard_at = _aligner_rate(voice)
    marks, voiced = mark_periods(stored, heard_at, track)
    scores = aligner.scores(frame_features(stored, heard_at, marks, voiced))
    unseen = np.full((round(_ROOM_S / FRAME_S), scores.shape[1]), -_UNSEEN_SOUND_COST, np.float32)
    unseen[:, np.array([p.name == PAUSE for p in aligner.inventory.phones]).repeat(STATES)] = 0
    parts, spans, done = [], [], 0
    for gap in gaps:
        first = max(round((gap.start / rate + PADDING_S - _BLURRED_S) / FRAME_S), done)
        parts += [scores[done:first], unseen]
        done = round((gap.stop / rate + PADDING_S + _BLURRED_S) / FRAME_S)
        stop_s = sum(map(len, parts)) * FRAME_S
        spans.append((stop_s - _ROOM_S, stop_s))
    found = aligner.align(script, np.concatenate([*parts, scores[done:]])[::2], 2 * FRAME_S, True)
    if not found:
        raise TtsError("the text is too long for this recording", origin)
    is_sound = np.array(found[0].phones) != PAUSE
    ends, starts = found[0].ends_s[is_sound], (found[0].ends_s - found[0].durations_s)[is_sound]
    for gap, (start_s, stop_s) in zip(gaps, spans, strict=True):
        inside = np.flatnonzero((ends > start_s + FRAME_S) & (starts < stop_s - FRAME_S))
        wholly_inside = np.flatnonzero((starts >= start_s) & (ends <= stop_s))
        if len(wholly_inside) > 1 or (len(gaps) == 1 and len(inside)):
            heard = start_s - starts[inside[0]], ends[inside[-1]] - stop_s
            before, after = (
                1000 * (seconds + _BLURRED_S) if seconds > 0 else 0 for seconds in heard
            )
            yield replace(gap, sounds=range(inside[0], inside[-1] + 1), heard_ms=(before, after))


def _fitted(
    targets: Sequence[Target], gap: Gap, rate: int, track: PitchTrack
) -> list[Target | Directive]:
    """The lost sounds and their neighbours, pinned to fill the gap and to meet its two pitches.

    Marks stand where the first lost sound starts and the last one ends.
    """
    places = [place for place, target in enumerate(targets) if target.triphone.phone != PAUSE]
    first, last = places[gap.sounds[0]], places[gap.sounds[-1]]
    lost = targets[first : last + 1]
    durations, spare_ms = _durations(lost, gap, rate)
    ratios = _pitch_ratios(lost, _pitch_beside(gap, rate, track))
    curve = np.interp(np.cumsum([0, *durations]), [0, durations.sum()], ratios)
    fitted = [_refitted(target, durations[i], curve[i : i + 2]) for i, target in enumerate(lost)]
    if spare_ms:  # the gap hid a pause too: where one is predicted, or else at a free end
        pauses = [i for i, target in enumerate(lost) if target.triphone.phone == PAUSE]
        free_end = len(lost) if gap.heard_ms[0] else 0
        where = pauses[0] if pauses else free_end
        fitted.insert(where, Target(Triphone(PAUSE, PAUSE, PAUSE), (spare_ms,)))
    before, after = targets[:first][-_CONTEXT:], targets[last + 1 :][:_CONTEXT]
    return [
        *(_refitted(target, sum(target.lengths_ms), curve[[0, 0]]) for target in before),
        Directive("mark", "start"),
        *fitted,
        Directive("mark", "stop"),
        *(_refitted(target, sum(target.lengths_ms), curve[[-1, -1]]) for target in after),
    ]


def _durations(lost: Sequence[Target], gap: Gap, rate: int) -> tuple[Floats, float]:
    """Each lost sound's length in ms, and what is left of the gap when they can stretch no more."""
    heard = np.zeros(len(lost))
    heard[0] += gap.heard_ms[0]
    heard[-1] += gap.heard_ms[1]
    unheard = np.maximum([sum(target.lengths_ms) for target in lost] - heard, 10)
    stretch = (gap.stop - gap.start) * 1000 / rate / unheard.sum()
    used = 1 if stretch < _STRETCH[0] else min(stretch, _STRETCH[1])
    return heard + unheard * used, max(stretch - _STRETCH[1], 0) * unheard.sum()


def _pitch_ratios(lost: Sequence[Target], real_hz: Sequence[float]) -> Floats:
    """The recorded pitch over the predicted one at both ends; one may stand in for the other."""
    periods = [ms for target in lost if len(target.lengths_ms) > 1 for ms in target.lengths_ms]
    if not periods or not any(real_hz):
        return np.ones(2)
    first = real_hz[0] * periods[0] / 1000
    last = real_hz[1] * periods[-1] / 1000
    return np.clip([first or last, last or first], *_PITCH_RATIO)


def _pitch_beside(gap: Gap, rate: int, track: PitchTrack) -> list[float]:
    """In the nearest voiced frames within a quarter of a second, or 0."""
    start, stop = (round((at / rate + PADDING_S) / HOP_S) for at in (gap.start, gap.stop))
    reach = round(0.25 / HOP_S)
    sides = (
        np.arange(start - 2, max(start - reach, 0), -1),
        np.arange(stop + 2, min(stop + reach, len(track.hertz))),
    )
    nearest = [track.hertz[side[track.voiced[side]][:4]] for side in sides]
    return [float(np.median(hertz)) if len(hertz) else 0 for hertz in nearest]


def _refitted(target: Target, duration_ms: float, ratios: Floats) -> Target:
    """Pinned to this length, and its pitch multiplied by a ratio that glides between the two."""
    lengths = np.array([duration_ms])
    if len(target.lengths_ms) > 1:
        count = max(round(duration_ms * ratios.mean() / np.mean(target.lengths_ms)), 2)
        places = np.linspace(0, len(target.lengths_ms) - 1, count)
        lengths = np.interp(places, range(len(target.lengths_ms)), target.lengths_ms)
        lengths = np.clip(
            lengths / np.linspace(ratios[0], ratios[1], count), MIN_PERIOD_MS, MAX_PERIOD_MS
        )
    return replace(target, lengths_ms=tuple(lengths.round(2).tolist()), pinned=True)


def _spoken(
    lines: Sequence[Target | Directive], voice: Voice, rate: int
) -> tuple[Floats, int, int]:
    """The sound at the recording's rate and tone, and where its two marks fall."""
    pieces, marks = [], []
    for record in run_stages(lines, {"select": {}, "modify": {}, "join": {}}):
        if isinstance(record, Audio):
            pieces.append(record.samples[:, 0])
        elif record.key == "mark":
            marks.append(sum(map(len, pieces)))
    start, stop = (round(mark * rate / voice.rate) for mark in marks)
    speech = toned(np.concatenate(pieces), voice.about, -1)
    return soxr.resample(speech, voice.rate, rate), start, stop


def _spliced(samples: Floats, gap: Gap, speech: Floats, start: int, stop: int, rate: int) -> Floats:
    """Both fades lie inside the gap, over the recording's own sound carried on past its edge."""
    start += round(gap.heard_ms[0] * rate / 1000)
    stop -= round(gap.heard_ms[1] * rate / 1000)
    length = gap.stop - gap.start
    if stop - start > length + rate // 25:  # the stretch was cut out, so the recording grows
        length = stop - start
    mono = np.pad(speech, (0, length))[start : start + length]
    patch = mono[:, None].repeat(samples.shape[1], axis=1)
    count = min(round(_FADE_S * rate), length // 2)
    for side, beside in ((patch, samples[: gap.start][::-1]), (patch[::-1], samples[gap.stop :])):
        mirrored = np.pad(beside[:count], ((0, count), (0, 0)))[:count]
        side[:count] += (mirrored - side[:count]) * fade_out(count)[:, None]
    return np.concatenate(
        [samples[: gap.start], patch.clip(-1, 32767 / 32768), samples[gap.stop :]]
    )
