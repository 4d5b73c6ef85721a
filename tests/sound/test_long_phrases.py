"""However long the input goes on with no pause, a stage holds only a bounded part of it."""

from itertools import repeat

import numpy as np
import pytest

from ttsfilters.formats import selection, targets, transcription
from ttsfilters.formats.fields import Triphone, UnitId
from ttsfilters.formats.phrases import Phrase, phrases
from ttsfilters.formats.records import Comment, Directive, Note
from ttsfilters.formats.waves import Wave
from ttsfilters.pipeline import run_stage
from ttsfilters.signal import vocoder

TEN_SECONDS = Wave(UnitId(None), Triphone("а", "А", "а"), 8000, 0, 0, 0, 0, bytes(160_000))


@pytest.mark.parametrize(
    ("stage", "record", "rate", "held"),
    [
        ("prosody", transcription.parse("ИК1 0" + " м А" * 200), "1", 2),
        ("select", targets.parse("а-А-а 10000"), "1", 6),
        ("select", targets.parse("а-А-а 10000"), "3", 2),
        ("modify", selection.parse("- а-А-а 0 10000"), "1", 6),
        ("join", TEN_SECONDS, "1", 6),
    ],
)
def test_output_starts_after_a_minute_of_input(stage, record, rate, held):
    source = iter([Directive("voice", "nsh-lite"), Directive("rate", rate), *[record] * 10])
    next(made for made in run_stage(stage, source) if not isinstance(made, Note))
    assert 10 - len(list(source)) == held


@pytest.mark.parametrize(
    ("text", "count"), [("a", 4000), ("a" * 100_000, 15)], ids=["many", "long"]
)
def test_comments_spread_over_a_phrase_are_not_all_held(text, count):
    source = ["sound", *repeat(Comment(text), count)] * 10
    items = list(phrases(source, lambda _: False, 100, lambda _: 1.0))
    assert len(items[0].records) == 3
    again = [
        record
        for item in items
        for record in (
            item.with_notes([one] for one in item.records) if isinstance(item, Phrase) else [item]
        )
    ]
    assert again == source


def test_the_vocoder_sounds_the_same_in_batches(monkeypatch):
    envelope = np.random.default_rng(0).normal(size=(100, vocoder.POINTS)).astype(np.float32)
    voicing = np.ones((100, vocoder.BANDS), np.float32)
    arguments = envelope, voicing, np.arange(50) * 100.5, np.full(50, 100.5), 16_000
    whole = vocoder.synthesize(*arguments)
    monkeypatch.setattr(vocoder, "_PULSES_AT_ONCE", 7)
    assert np.allclose(vocoder.synthesize(*arguments), whole, atol=1e-4 * abs(whole).max())
