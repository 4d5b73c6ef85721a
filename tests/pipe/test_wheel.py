"""The wheel, installed away from the checkout, speaks with an empty home and no recordings."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
import soundfile

ROOT = Path(__file__).parents[2]

pytestmark = pytest.mark.skipif(not os.environ.get("CI"), reason="downloads packages; set CI=1")


IS_ACCELERATED = "from ttsfilters.accelerator import is_active; print(is_active())"


@pytest.fixture
def run(tmp_path):
    def run(*command, **options):
        return subprocess.run(
            command, check=True, cwd=tmp_path, capture_output=True, text=True, **options
        )

    return run


@pytest.fixture
def build_wheel(run, tmp_path):
    def build_wheel(**variables):
        pip = [sys.executable, "-m", "pip"]
        run(*pip, "wheel", "--no-deps", "-w", "dist", ROOT, env=os.environ | variables)
        [wheel] = (tmp_path / "dist").iterdir()
        return wheel

    return build_wheel


@pytest.mark.parametrize("variables", [{"CC": "/no/compiler"}, {"TTSF_ACCELERATOR": ""}], ids=str)
def test_a_wheel_with_nothing_compiled_speaks(run, build_wheel, tmp_path, variables):
    wheel = build_wheel(**variables)
    assert wheel.name.endswith("-py3-none-any.whl")
    zipfile.ZipFile(wheel).extractall(tmp_path)
    assert run(sys.executable, "-c", IS_ACCELERATED).stdout == "False\n"
    run(sys.executable, "-m", "ttsfilters", "say", "-o", "hello.wav", "И так всё работает.")
    assert soundfile.info(tmp_path / "hello.wav").duration > 1


def test_the_wheel_speaks(run, build_wheel, tmp_path):
    wheel = build_wheel()
    assert wheel.stat().st_size < 40_000_000
    assert "ttsfilters/py.typed" in zipfile.ZipFile(wheel).namelist()
    run(sys.executable, "-m", "venv", "venv")
    run("venv/bin/pip", "install", wheel)
    assert run("venv/bin/python", "-c", IS_ACCELERATED).stdout == "True\n"
    assert (tmp_path / "venv/share/man/man1/ttsf-say.1").is_file()
    (home := tmp_path / "home").mkdir()
    env = {"HOME": str(home), "PATH": str(tmp_path / "venv/bin")}
    spoken = run("ttsf-say", "-o", "hello.wav", "В 2 часа всё заработало.", env=env)
    assert "nsh-lite" in spoken.stderr and spoken.stderr.count("\n") == 1
    assert soundfile.info(tmp_path / "hello.wav").duration > 1.5
    assert run("ttsf-accent", input="молоко", env=env).stdout == "молок+о\n"
    assert "ttsfilters" in run("ttsf", "--version", env=env).stdout
    words = {"_TTSF_COMPLETE": "bash_complete", "COMP_WORDS": "ttsf say --vol", "COMP_CWORD": "2"}
    assert "--volume" in run("ttsf", env=env | words).stdout
    assert "restore" in run("ttsf", "--help", env=env).stdout
    assert not list(home.iterdir())
    run("ttsf", "prompts", "-", "-o", "prompts", input="имя;текст\nyes;Да", env=env)
    assert [path.name for path in tmp_path.glob("prompts/*.wav")] == ["yes.wav"]
    run("ttsf", "speechd", "setup", env=env)
    [module] = home.rglob("sd_ttsfilters")
    replies = run(module, input="KEY\nenter\n.\n", env={"HOME": str(home)}, errors="replace").stdout
    assert "705 AUDIO" in replies and replies.endswith("702 END\n")
