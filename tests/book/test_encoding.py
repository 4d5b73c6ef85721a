"""A book's sample rate and bitrate, its two kinds of encoder, and paragraphs of any length."""

import sys
import tracemalloc
from io import BytesIO

import numpy as np
import pytest
import soundfile

from ttsfilters.audio.mpeg import frame_of
from ttsfilters.audio.records import Audio
from ttsfilters.book.codecs import Label, codec_for
from ttsfilters.book.recipe import make_recipe
from ttsfilters.book.sound.level import Meter, gain_to
from ttsfilters.book.sound.mastering import Master
from ttsfilters.formats.settings import Settings

LIBRARIES = {"mp3": "lameenc", "opus": "opuslib_next"}


def chirp(rate):
    """Half a second of a rising tone between two pauses."""
    time = np.arange(rate // 2) / rate
    tone = 9000 * np.hanning(len(time)) * np.sin(2 * np.pi * (200 + 1500 * time) * time)
    return np.pad(tone, rate // 5).astype(np.int16)


@pytest.mark.parametrize(
    ("container", "bitrate", "rate"),
    [
        ("mp3", None, 24_000),
        ("mp3", 16, 16_000),
        ("mp3", 48, 24_000),
        ("mp3", 128, 32_000),
        ("mp3", 144, 24_000),  # no MP3 at 32 kHz has it
        ("opus", None, 24_000),
        ("opus", 96, 32_000),
        ("flac", None, 32_000),
    ],
)
def test_the_default_sample_rate_suits_the_bitrate(container, bitrate, rate):
    recipe = make_recipe({"normalize": {"voice": "nsh-lite"}}, container, bitrate)
    assert recipe.options["effects"]["sample_rate"] == rate
    codec_for(container).check(rate, bitrate)


@pytest.mark.parametrize(
    ("flags", "wanted"),
    [([], ("24000", "64000")), (["--sample-rate", 30_000], ("32000", "128000"))],
)
def test_an_mp3_is_small_unless_more_is_asked_for(book, story, probe, flags, wanted):
    story.write_text("Шхуна ушла за мыс.")
    [path] = book(story, *flags, container="mp3").folder.glob("*.mp3")
    stream = probe(path)["streams"][0]
    assert (stream["sample_rate"], stream["bit_rate"]) == wanted


@pytest.mark.parametrize("rate", [8_000, 24_000, 48_000])
@pytest.mark.parametrize("container", LIBRARIES)
def test_pieces_made_with_and_without_the_quick_encoder_fit(container, rate, monkeypatch, tmp_path):
    pytest.importorskip(LIBRARIES[container])
    codec, sound = codec_for(container), chirp(rate)
    [quick] = codec.encode([sound], rate, None)
    monkeypatch.setitem(sys.modules, LIBRARIES[container], None)
    [slow] = codec.encode([sound], rate, None)
    assert quick.data != slow.data
    for pieces in ([quick, slow, quick], [slow, quick, slow]):
        with (path := tmp_path / f"both.{container}").open("wb") as file:
            codec.splice([piece.data for piece in pieces], rate, Label({}), file)
        heard, heard_rate = soundfile.read(path, dtype="int16")
        assert heard_rate == rate
        start_s = 0.0
        for piece in pieces:
            at = round((start_s + piece.delay_s) * rate)
            own = heard[at : at + len(sound) - rate // 10]
            assert np.corrcoef(own, sound[: len(own)])[0, 1] > 0.95
            start_s += piece.seconds


@pytest.mark.parametrize(("bitrate", "packet_s"), [(32, 0.02), (48, 0.06), (256, 0.06)])
def test_opus_is_whole_in_short_packets_and_long_ones(bitrate, packet_s):
    pytest.importorskip(LIBRARIES["opus"])
    noise = np.random.default_rng(0).normal(0, 6000, 3 * 48_000).astype(np.int16)
    [piece] = codec_for("opus").encode([noise], 48_000, bitrate)
    assert piece.seconds == pytest.approx(3 + packet_s)  # one more holds the encoder's delay
    assert len(soundfile.read(BytesIO(piece.data))[0]) >= len(noise)


@pytest.mark.parametrize(("rate", "bitrate"), [(11_025, 8), (22_050, 64), (44_100, 192)])
def test_the_length_of_an_mp3_with_uneven_frames_is_exact(rate, bitrate):
    [piece] = codec_for("mp3").encode([np.tile(chirp(rate), 8)], rate, bitrate)
    at = samples = 0
    while frame := frame_of(piece.data[at:]):
        at += frame.size
        samples += frame.samples
    assert at == len(piece.data)
    assert piece.seconds == pytest.approx(samples / rate)


@pytest.mark.parametrize("container", ["mp3", "opus", "flac", "wav"])
def test_a_sound_in_blocks_is_encoded_as_the_whole_is(container):
    codec, sound = codec_for(container), chirp(24_000)
    whole, cut = codec.encode([sound, iter(np.split(sound, [0, 7, 5000, 5000]))], 24_000, None)
    assert cut == whole
    [empty] = codec.encode([iter([])], 24_000, None)
    codec.splice([empty.data, whole.data], 24_000, Label({}), BytesIO())
    assert empty.seconds < 0.2


@pytest.mark.parametrize(("weighted", "level_db"), [(True, -23.0), (False, -23.01)])
def test_a_level_is_measured_alike_whole_and_in_blocks(weighted, level_db):
    """A sine of 997 Hz measures 3 dB under its peak (ITU-R BS.1770)."""
    tone = 0.1 * np.sin(2 * np.pi * 997 * np.arange(200_000) / 24_000)
    meter = Meter(24_000, weighted)
    for block in np.array_split(tone, 37):
        meter.feed(block)
    assert meter.gain_to(0) == gain_to(0, tone, 24_000, weighted)
    assert meter.gain_to(0) == pytest.approx(-level_db, abs=0.1)


def test_a_long_paragraph_is_levelled_without_being_held_in_memory(tmp_path):
    second = (chirp(16_000)[:, None] / 2**15).astype(np.float32)
    flags = {"sample_rate": 16_000, "rms": -30.0, "limit": -2.0}

    def blocks(count):
        dry = (Audio(second.copy(), 16_000) for _ in range(count))
        return Master(dry, flags, Settings(), str(tmp_path)).blocks()

    short_peak = max(block.max(initial=0) for block in blocks(10))
    tracemalloc.start()
    try:
        found = [(len(block), block.max(initial=0)) for block in blocks(1200)]
        most_bytes = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert sum(length for length, _ in found) == 1200 * len(second)
    assert max(peak for _, peak in found) == pytest.approx(short_peak, rel=0.03)
    assert most_bytes < 1200 * second.nbytes / 4
    assert not list(tmp_path.iterdir())
