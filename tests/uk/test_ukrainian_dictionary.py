"""The stress dictionary is another package's, and Ukrainian is read with it or without."""

import os
import subprocess
import sys

import pytest
from uk_cases import ukrainian

from ttsfilters.files.bundle import Bundle
from ttsfilters.languages.uk.accent import source
from ttsfilters.languages.uk.accent.lexicon import FILE, Lexicon
from ttsfilters.linguistics.registry import shipped_file
from ttsfilters.training.ukrainian.lexicon import write_lexicon

ADVICE = "pip install ukrainian-word-stress==2.0.0"


def accent(text, prelude="pass", **environment):
    program = f"import runpy, sys; {prelude}; runpy.run_module('ttsfilters')"
    command = [sys.executable, "-c", program, "accent", "--lang", "uk"]
    return subprocess.run(
        command, input=text, capture_output=True, text=True, env=os.environ | environment
    )


def test_the_shipped_lexicon_has_nothing_of_the_dictionary():
    shipped = Lexicon(Bundle(shipped_file("uk", FILE)))
    assert [reading.is_taught for reading in shipped.find("руки")] == [True]
    assert len({record.stresses for record in source.records("руки")}) == 2


def test_the_dictionary_is_read_in_place(tmp_path):
    places = dict.fromkeys(("HOME", "TTSF_DATA", "TTSF_CONFIG", "XDG_CACHE_HOME"), str(tmp_path))
    done = accent("Мити руки, без руки.", **places)
    assert "р+уки, без рук+и" in done.stdout
    assert not done.stderr
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("module", ["ukrainian_word_stress", "marisa_trie"])
def test_without_it_words_are_still_stressed_and_the_command_is_given_once(module):
    done = accent("Просто гарна погода.\nДобрий вечір.\n", f"sys.modules['{module}'] = None")
    assert done.returncode == 0
    assert "Пр+осто г+арна пог+ода." in done.stdout
    assert done.stderr.count(ADVICE) == 1


@pytest.mark.parametrize("cause", ["cannot be read", "is of another version"])
def test_a_dictionary_that_does_not_fit_is_named(cause, tmp_path):
    from marisa_trie import BytesTrie

    trie = tmp_path / source.PACKAGE / source.TRIE
    trie.parent.mkdir(parents=True)
    (trie.parents[1] / "__init__.py").write_text("raise SystemExit('imported')")
    if cause == "cannot be read":
        trie.write_bytes(b"cut short")
    else:
        BytesTrie([("руки", b"\x02^ \x11$\x04^ \x12$")]).save(str(trie))
    done = accent("Добрий вечір.", f"sys.path.insert(0, {str(tmp_path)!r})")
    assert "в+ечір" in done.stdout
    assert cause in done.stderr
    assert ADVICE in done.stderr


def test_a_lexicon_that_the_user_built_comes_first(tmp_path):
    (tmp_path / "uk").mkdir()
    write_lexicon(
        {"погода": (source.Record((1,), frozenset()),)}, {"погода": 1e-5}, tmp_path / "uk"
    )
    assert "погод+а" in accent("погода", TTSF_CONFIG=str(tmp_path)).stdout


def test_a_copy_of_the_lists_need_not_have_them_all(tmp_path):
    (tmp_path / "uk").mkdir()
    (tmp_path / "uk/stress.txt").write_text("[always]\nпогод+а\n", "utf-8")
    done = accent("погода, мені ніколи", TTSF_CONFIG=str(tmp_path))
    assert "погод+а, мен+і н+іколи" in done.stdout


@pytest.mark.parametrize("word", ["п+амяті", "+инших", "обєдн+атися"])
def test_a_word_is_found_as_people_type_it(word):
    assert ukrainian(word.replace("+", ""), "accent", explain=True) == [
        f"; accent: {word}: lexicon",
        word,
    ]
