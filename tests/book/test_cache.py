"""A rerun follows everything that a reading depends on."""

import shutil
from pathlib import Path

import pytest
from support import ttsf

import ttsfilters
from ttsfilters.book.recipe import shipped_digest
from ttsfilters.voice.catalog import find_voice


def stage_text(folder, stage):
    return "".join(path.read_text() for path in sorted(folder.glob(f"text/*/*-{stage}.txt")))


def test_the_voices_own_dictionary(book, story, tmp_path):
    voice = shutil.copytree(find_voice("nsh-lite").folder, tmp_path / "voice")
    for rule in ("с+осед", "сос+ед"):
        (voice / "dictionary.txt").write_text(rule)
        folder = book(story, "--voice", voice, "--text-only").folder
        assert rule in stage_text(folder, "accent").lower()


def test_shipped_rules_that_change_with_no_new_version(story, tmp_path):
    package = Path(ttsfilters.__file__).parent
    shutil.copytree(package, tmp_path / "ttsfilters")
    (tmp_path / "voices").symlink_to(find_voice("nsh").folder.parent)

    def accented():
        flags = ["-o", "out", "--voice", "nsh-lite", "--text-only", "-j1"]
        done = ttsf("book", story, *flags, cwd=tmp_path, env={"PYTHONPATH": tmp_path})
        assert done.returncode == 0, done.stderr
        return stage_text(tmp_path / "out", "accent")

    assert "В+етер" in accented()
    with (tmp_path / "ttsfilters/stages/accent.py").open("a") as module:
        module.write(
            "\n_accent = accent\n"
            "def accent(records, **options):\n"
            "    for record in _accent(records, **options):\n"
            "        if isinstance(record, Sentence):\n"
            "            record.text = record.text.replace('В+етер', 'Вет+ер')\n"
            "        yield record\n"
        )
    assert "Вет+ер" in accented()


def test_shipped_data_counts_but_not_what_differs_between_installations(tmp_path):
    def digest_of(name, files):
        for file, text in {"languages/ru/words.txt": "one", **files}.items():
            (tmp_path / name / file).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name / file).write_text(text)
        return shipped_digest(tmp_path / name)

    checkout = digest_of("checkout", {})
    assert digest_of("wheel", {"voices/v/voice.toml": "", "__pycache__/api.pyc": ""}) == checkout
    assert digest_of("accelerated", {"signal/compiled.cpython-311-darwin.so": ""}) == checkout
    assert digest_of("changed", {"languages/ru/words.txt": "two"}) != checkout


def test_a_mandarin_dictionary(book, gcin, tmp_path):
    pytest.importorskip("pypinyin")
    source, words = tmp_path / "bank.txt", tmp_path / "words.txt"
    source.write_text("他去银行。\n\n今天下雨。\n")
    for reading in ("yin2.xing2", "yin2.hang4"):
        words.write_text(f"银行{{{reading}}}\n")
        run = book(source, "--lang", "zh", "--voice", "gcin", "--dict", words)
        assert reading in stage_text(run.folder, "accent")
    assert "synthesized 1 of 2" in run.log
    words.write_text("银行\n")
    run = book(source, "--lang", "zh", "--voice", "gcin", "--dict", words)
    assert "words.txt:1: expected a word and its reading" in run.log
