"""Run the commands of docs/editing.md, and measure that each edit is heard."""

import os
import shlex
import subprocess
from pathlib import Path

import numpy as np
import parselmouth
import pytest
from listening import hear, semitones
from support import TTSF

PAGE = Path(__file__).parents[2] / "docs" / "editing.md"


def examples():
    """Each `$` command with its `>` lines, and the output shown under it."""
    found = []
    for line in PAGE.read_text("utf-8").splitlines():
        if line.startswith("    $ "):
            found.append([line[6:], ""])
        elif line.startswith("    > "):
            found[-1][0] += f"\n{line[6:]}"
        elif line.startswith("    "):
            found[-1][1] += f"{line[4:]}\n"
    return found


@pytest.fixture(scope="module")
def made(nsh, tmp_path_factory):
    """The folder in which all the commands have run and printed what the page shows."""
    folder = tmp_path_factory.mktemp("manual")
    for command, output in examples():
        done = subprocess.run(
            ["bash", "-o", "pipefail", "-c", f'ttsf() {{ {shlex.join(TTSF)} "$@"; }}\n{command}'],
            cwd=folder,
            env={**os.environ, "LC_ALL": "C.UTF-8"},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            start_new_session=True,
        )
        assert (done.returncode, done.stdout, done.stderr) == (0, output, ""), command
    return folder


def samples(path):
    return parselmouth.Sound(str(path)).values[0]


def melody(path):
    hertz = parselmouth.Sound(str(path)).to_pitch(0.005, 60, 500).selected_array["frequency"]
    return hertz[hertz > 0]


def test_the_stress_is_fixed(made):
    assert np.array_equal(
        samples(made / "lock.wav"), hear("Это старый зам+ок.", voice=None).samples
    )
    assert not np.array_equal(samples(made / "lock.wav"), hear("Это старый замок.").samples)


def test_the_peak_moves_with_the_nucleus(made):
    who, what = (melody(made / name) for name in ("who.wav", "what.wav"))
    assert who.argmax() / len(who) < what.argmax() / len(what) - 0.15


def test_the_contours_take_their_shapes(made):
    rise, fall = melody(made / "rise.wav")[-45:], melody(made / "fall.wav")[-55:]
    assert semitones(np.median(rise[-12:]), np.median(rise[:12])) > 4
    assert semitones(np.median(fall[-12:]), np.median(fall[:12])) < -4


def test_the_swapped_unit_is_another_sound_of_the_same_length(made):
    before, after = samples(made / "yes.wav"), samples(made / "swapped.wav")
    assert not np.array_equal(before, after)
    assert len(after) == pytest.approx(len(before), rel=0.1)


def test_the_robot_is_monotone(made):
    assert np.quantile(melody(made / "robot.wav"), [0.15, 0.85]) == pytest.approx(125, rel=0.03)
