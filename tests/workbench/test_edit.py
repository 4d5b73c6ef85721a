"""`edit` speaks what the editor saved, and never loses it."""

import os
import pty
import subprocess

import pytest
from support import TTSF, ttsf


@pytest.fixture
def edit(tmp_path):
    (tmp_path / "tmp").mkdir()

    def edit(editor, *flags, **kwargs):
        env = {"EDITOR": editor, "TMPDIR": tmp_path / "tmp"}
        # In a session of its own, so that the editor cannot reach the developer's terminal.
        return ttsf("edit", *flags, env=env, cwd=tmp_path, start_new_session=True, **kwargs)

    return edit


def test_the_edit_is_spoken_with_the_flags_of_both_halves(edit, tmp_path):
    flags = ["--rate", "1.2", "--max-words", "1"]
    done = edit("echo noise; sed -i s/м+ама/п+апа/", "--at", "syntagm", *flags, stdin="Мама спит.")
    assert done.stdout == ttsf("say", *flags, "Папа спит.").stdout
    assert list((tmp_path / "tmp").iterdir()) == []


def test_bad_lines_are_all_named_and_the_edit_can_be_resumed(edit, tmp_path):
    done = edit("sed -i 's/$/ w/'", "--at", "transcribe", "-o", "a.wav", "Да. Нет.")
    (kept,) = (tmp_path / "tmp").glob("*/*")
    assert done.returncode == 1
    assert [f"{kept}:{line}: unknown phone 'w'" in done.stderr for line in (1, 2)] == [True, True]
    assert f"ttsf edit --at transcribe --keep {kept}" in done.stderr
    assert not (tmp_path / "a.wav").exists()
    resumed = edit("sed -i 's/ w$//'", "--at", "transcribe", "--keep", kept)
    assert resumed.stdout == ttsf("say", "Да. Нет.").stdout


def test_the_language_helps_to_detect_the_encoding(edit, tmp_path):
    pytest.importorskip("pypinyin")
    edit("false", "--at", "normalize", "--lang", "zh", "--keep", "kept", stdin="你好".encode("gbk"))
    assert (tmp_path / "kept").read_text("utf-8") == ";; lang zh\n你好\n"


def test_a_kept_file_is_never_overwritten(edit, tmp_path):
    edit("true", "--at", "accent", "--keep", "my $(file)", "Да.")
    done = edit("true", "--at", "accent", "--keep", "my $(file)", "Нет.")
    assert "the file exists" in done.stderr
    assert (tmp_path / "my $(file)").read_text("utf-8") == "Д+а.\n"


def test_an_editor_that_fails_speaks_nothing(edit, tmp_path):
    done = edit("false", "--at", "normalize", "Да.")
    assert (done.returncode, done.stdout) == (1, b"")
    assert "the editor, false, ended with status 1" in done.stderr
    assert list((tmp_path / "tmp").iterdir()) == []


def test_at_a_terminal_it_offers_to_edit_again(tmp_path):
    (tmp_path / "editor").write_text(
        "echo >>turns; case $(wc -l <turns) in\n"
        '1) echo "ИК1 0 w";;\n*) echo "ИК1 0 д А";;\nesac >"$1"',
        "utf-8",
    )
    keyboard, terminal = pty.openpty()
    os.write(keyboard, b"y\ny\nn\n")  # after the bad line, after the sound, and enough
    subprocess.run(
        [*TTSF, "edit", "--at", "transcribe", "--again", "-o", "a.wav", "Да."],
        stdin=terminal,
        stderr=terminal,
        cwd=tmp_path,
        env={**os.environ, "EDITOR": "sh editor"},
        start_new_session=True,
        check=True,
        timeout=120,
    )
    os.close(keyboard)
    os.close(terminal)
    assert (tmp_path / "turns").read_text() == "\n\n\n"
    assert (tmp_path / "a.wav").stat().st_size > 1000
