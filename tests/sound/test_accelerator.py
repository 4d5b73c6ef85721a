"""Each compiled function gives the bits of the Python one, and leaves odd input to it."""

import os
import shutil
import subprocess
import sys
from copy import deepcopy
from pathlib import Path

import numpy as np
import pytest
from support import ttsf

from ttsfilters import accelerator
from ttsfilters.audio import records
from ttsfilters.signal import arrays, periods, splice
from ttsfilters.stages.modify import recorded
from ttsfilters.stages.select import preselection, search

PACKAGE = Path(accelerator.__file__).parents[1]
SEEDS = range(200)
TEXT = "Сторож обошёл весь склад. Шесть ящиков исчезли, а замок цел! Кто же их унёс?"


@pytest.fixture(autouse=True)
def built():
    if not accelerator.is_active():
        if os.environ.get("CI"):
            pytest.fail("the accelerator was not built")
        pytest.skip("needs the accelerator, and so a C compiler")


def noise(random, size):
    return random.normal(0, 3000, size).astype(np.float32)


def peak_arguments(random):
    return [noise(random, random.integers(1, 300))]


def rounding_arguments(random):
    """With halves, which go to the even neighbour, and small values, which may give -0."""
    samples = np.concatenate([noise(random, 50), np.arange(-4, 4, 0.25, np.float32)])
    return [samples, 2.0 ** random.integers(-2, 1).item()]


def lengths_arguments(random):
    own = random.integers(20, 400, 12).tolist()
    lengths_ms = [round(length / 32 * random.choice([1, 1, 0.001, 0.9, 1.2]), 2) for length in own]
    return [[float(length) for length in lengths_ms], 32.0, own, 0.2]


def periods_arguments(random):
    marks = np.cumsum(random.integers(20, 90, 12)).tolist()
    picks = sorted(random.integers(1, 11, random.integers(1, 9)).tolist())
    own = [marks[pick + 1] - marks[pick] for pick in picks]
    lengths = [length if random.random() < 0.4 else int(random.integers(2, 200)) for length in own]
    voiced = [random.random() < 0.5 or picks.count(place) > 1 for place in range(12)]
    head, tail = random.integers(0, 20, 2).tolist()
    pcm = noise(random, marks[-1] + tail + random.integers(0, 30)).astype(np.int16)
    return [pcm, marks, picks, lengths, voiced, head, tail, 16_000, "td-psola"]


def likeliest_arguments(random):
    pattern = noise(random, 2 * random.integers(1, 80))
    field = noise(random, len(pattern) + 2 * random.integers(1, 40)) * (random.random() < 0.9)
    return [np.correlate(field, pattern), field, float(pattern.dot(pattern)), 0.1]


def level_arguments(random):
    def stretch():
        start, stop, size = np.cumsum(random.integers(1, 200, 3)).tolist()
        return splice.Stretch(noise(random, size), start, stop, 0, 0)

    return [stretch(), stretch(), random.uniform(0.7, 1.4), 100]


def cross_fade_arguments(random):
    size = 2 * random.integers(1, 200)
    return [noise(random, size), noise(random, size), random.random() < 0.5]


def cheapest_arguments(random):
    size = int(random.integers(1, 3000))
    halves = np.sort(random.integers(0, 10**5, size, np.int32))
    costs = random.integers(0, 4, size).astype(np.float32) / 3  # with many equals, as real ones
    neighbours = random.integers(0, 50, size, np.int16)
    return [halves, costs, neighbours, random.random(50, np.float32), min(size, 160)]


def predecessors_arguments(random):
    steps = [np.sort(random.choice(60, 20, replace=False)) for _ in range(random.integers(1, 9))]
    return [np.array(steps, np.int32)]


CASES = {
    arrays._peak: peak_arguments,
    arrays._rounded_and_scaled: rounding_arguments,
    records.to_int16: rounding_arguments,
    recorded._whole_lengths: lengths_arguments,
    periods.render_stretch: periods_arguments,
    splice._likeliest: likeliest_arguments,
    splice._level: level_arguments,
    splice._cross_fade: cross_fade_arguments,
    preselection._keep_cheapest: cheapest_arguments,
    search._predecessors: predecessors_arguments,
}


def compiled_form(function):
    return getattr(accelerator.compiled_module(), function.__name__)


def bits(value):
    if isinstance(value, splice.Stretch):
        return bits(value.samples)
    if isinstance(value, np.ndarray):
        return value.dtype, value.shape, value.tobytes()
    return [bits(part) for part in value] if isinstance(value, list | tuple) else value


def outcome(function, arguments):
    """The result, and the arguments as the call left them."""
    arguments = deepcopy(arguments)
    return bits([function(*arguments), arguments])


@pytest.mark.parametrize("function", CASES, ids=lambda function: function.__name__)
def test_both_forms_give_the_same_bits(function):
    for seed in SEEDS:
        arguments = CASES[function](np.random.default_rng(seed))
        expected = outcome(function.__wrapped__, arguments)
        assert outcome(compiled_form(function), arguments) == expected, seed


def test_every_accelerated_function_is_compared():
    uses = sum(path.read_text("utf-8").count("@accelerated\n") for path in PACKAGE.rglob("*.py"))
    assert uses == len(CASES)


def test_the_compiled_form_is_the_one_that_runs(monkeypatch):
    monkeypatch.setattr(preselection, "places_of_least", None)  # which the Python form calls
    arguments = cheapest_arguments(np.random.default_rng(0))
    assert len(preselection._keep_cheapest(*arguments)[0]) == 160


RAMP = np.arange(40, dtype=np.float32)
PCM = np.arange(40, dtype=np.int16)


def stretch_of(pcm, picks, is_voiced, method="td-psola"):
    lengths, voiced = [10] * len(picks), [is_voiced] * 5
    return [pcm, [0, 10, 20, 30, 40], picks, lengths, voiced, 2, 0, 16_000, method]


@pytest.mark.parametrize(
    ("function", "arguments"),
    [
        (arrays._peak, [np.array([1.5, -2.5])]),
        (arrays._peak, [RAMP[::-3]]),
        (records.to_int16, [RAMP, 2.0**10]),
        (periods.render_stretch, stretch_of(PCM, [1, 1, 2], False)),
        (periods.render_stretch, stretch_of(PCM, [1, 1, 2], True, "stitch")),
        (periods.render_stretch, stretch_of(PCM[:35], [3], True)),
        (splice._cross_fade, [np.ones(8), np.zeros(8), True]),
        (search._predecessors, [np.array([[3, 7], [4, 9]], np.int64)]),
    ],
    ids=[
        *("doubles", "strides", "clipped", "repeated noise", "another method"),
        *("past the end", "doubles in place", "wide integers"),
    ],
)
def test_what_the_compiled_form_refuses_is_done_in_python(function, arguments):
    with pytest.raises((ValueError, IndexError)):
        compiled_form(function)(*arguments)
    assert outcome(function, arguments) == outcome(function.__wrapped__, arguments)


def test_a_place_beyond_an_array_is_an_error_and_no_crash():
    with pytest.raises(IndexError):
        periods.render_stretch(*stretch_of(PCM, [9], True))
    halves, costs, neighbours, neighbour_costs, count = cheapest_arguments(np.random.default_rng(0))
    with pytest.raises(IndexError):
        preselection._keep_cheapest(halves, costs, neighbours, neighbour_costs[:1], count)


def is_active_in(folder, **variables):
    program = "from ttsfilters.accelerator import is_active; print(is_active())"
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=folder, env=os.environ | variables, capture_output=True
    )
    return {b"True\n": True, b"False\n": False}[done.stdout]


def test_an_empty_variable_turns_it_off(tmp_path):
    assert is_active_in(tmp_path)
    assert not is_active_in(tmp_path, TTSF_ACCELERATOR="")


def test_a_library_of_an_older_source_is_not_used(tmp_path):
    copy = shutil.copytree(PACKAGE, tmp_path / "ttsfilters", ignore=shutil.ignore_patterns("data"))
    assert is_active_in(tmp_path)
    with (copy / "accelerator/splice.pxi").open("a") as source:
        source.write("# changed\n")
    assert not is_active_in(tmp_path)


@pytest.mark.parametrize(
    "flags", [[], ["--rate", "0.6", "--pitch", "1.3"], ["--rate", "2"], ["--voice", "nsh-lite"]]
)
def test_speech_is_the_same_without_it(nsh, flags):
    fast = ttsf("say", *flags, TEXT)
    plain = ttsf("say", *flags, TEXT, env={"TTSF_ACCELERATOR": ""})
    assert len(fast.stdout) > 100_000
    assert fast.stdout == plain.stdout
