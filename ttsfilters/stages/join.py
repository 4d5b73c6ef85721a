"""Rendered units to one stream of sound."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, pairwise

import numpy as np

from ttsfilters.audio.records import Audio
from ttsfilters.errors import TtsError
from ttsfilters.formats.fields import PAUSE
from ttsfilters.formats.phrases import Phrase, phrases
from ttsfilters.formats.records import Note
from ttsfilters.formats.settings import Settings
from ttsfilters.formats.waves import SAMPLE_BYTES, Wave
from ttsfilters.signal.arrays import Floats, to_unit_scale
from ttsfilters.signal.fades import fade_out
from ttsfilters.signal.splice import Stretch, splice
from ttsfilters.stages.options import takes
from ttsfilters.stages.options.join import JoinOptions
from ttsfilters.voice.catalog import voice_for

_LONGEST_PHRASE = 600  # lines with no pause between them
_HELD_S = 0.05  # of each phrase's end, for the next one's onset to lie over


@takes(JoinOptions)
def join(records: Iterable[Wave | Note], options: JoinOptions) -> Iterator[Audio | Note]:
    """Notes come out at their places in the sound. `align` and `level` smooth the joins."""
    held, rate, raw_rate = np.zeros(0, np.float32), 0, 0
    for item in phrases(
        records, lambda wave: wave.triphone.phone == PAUSE, _LONGEST_PHRASE, _length_ms
    ):
        if not isinstance(item, Phrase):
            yield item
            continue
        if item.records[0].rate != rate:
            yield from _audio(held, rate, raw_rate)
            held, rate = held[:0], item.records[0].rate
            raw_rate = _raw_rate(item.settings[0], rate)
        samples, ends = _phrase_sound(item.records, held, options.align, options.level)
        limit = max(len(samples) - round(_HELD_S * rate), 0)
        sent = 0
        for end, notes in zip(ends, item.notes, strict=True):
            if notes:
                stop = max(min(end, limit), sent)
                yield from _audio(samples[sent:stop], rate, raw_rate)
                sent = stop
                yield from notes
        yield from _audio(samples[sent:limit], rate, raw_rate)
        held = samples[limit:]
    yield from _audio(held, rate, raw_rate)


def _length_ms(wave: Wave) -> float:
    return 1000 * (len(wave.pcm) // SAMPLE_BYTES - wave.head - wave.tail) / wave.rate


def _raw_rate(settings: Settings, rate: int) -> int:
    """The voice's rate for output with no header. The lines may come from no voice of ours."""
    try:
        voice = voice_for(settings.voice, settings.lang)
    except TtsError:
        return 0
    return voice.about.raw_rate if voice.rate == rate else 0


def _audio(samples: Floats, rate: int, raw_rate: int) -> Iterator[Audio]:
    if len(samples):
        yield Audio(to_unit_scale(samples)[:, None], rate, raw_rate=raw_rate)


def _phrase_sound(
    waves: Sequence[Wave], before: Floats, align: bool, level: bool
) -> tuple[Floats, list[int]]:
    """`before` and then the phrase; and the sample at which each line ends."""
    rate = waves[0].rate
    for wave in waves:
        if wave.rate != rate:
            raise TtsError(f"the sample rate changes from {rate} within a phrase", wave.origin)
    pause = waves[-1] if waves[-1].triphone.phone == PAUSE and not waves[-1].head else None
    runs = _runs(waves[:-1] if pause else waves)
    stretches = [_stretch(run) for run in runs]
    for left, right in pairwise(stretches):
        splice(left, right, rate, align, level)
    onset = stretches[0].samples[: stretches[0].start] if runs else before[:0]
    decay = stretches[-1].samples[stretches[-1].stop :] if runs else before[:0]
    after = _stretch([pause]).samples if pause else before[:0]
    parts = [_laid_over(before[::-1], onset[::-1])[::-1]]
    ends, position = [], len(parts[0])
    for run, stretch in zip(runs, stretches, strict=True):
        parts.append(stretch.samples[stretch.start : stretch.stop])
        length = len(parts[-1])
        for end in accumulate([len(wave.pcm) // SAMPLE_BYTES for wave in run]):
            ends.append(position + min(max(end - stretch.start, 0), length))
        position += length
    samples = np.concatenate([*parts, _laid_over(after, decay)])
    return samples, [*ends, len(samples)] if pause else ends


def _runs(waves: Sequence[Wave]) -> list[list[Wave]]:
    """Lines that have no margins between them are one unbroken stretch."""
    runs: list[list[Wave]] = []
    for wave in waves:
        if runs and not wave.head and not runs[-1][-1].tail:
            runs[-1].append(wave)
        else:
            runs.append([wave])
    return runs


def _stretch(run: Sequence[Wave]) -> Stretch:
    samples = np.frombuffer(b"".join([wave.pcm for wave in run]), "<i2").astype(np.float32)
    first, last = run[0], run[-1]
    return Stretch(
        samples, first.head, len(samples) - last.tail, first.first_period, last.last_period
    )


def _laid_over(silence: Floats, margin: Floats) -> Floats:
    """A margin dying away over the start of a pause, which grows if it is too short for that."""
    mixed = np.zeros(max(len(silence), len(margin)), np.float32)
    mixed[: len(silence)] = silence
    mixed[: len(margin)] += margin * fade_out(len(margin))
    return mixed
