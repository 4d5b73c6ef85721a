import random

import numpy as np
import pytest

from ttsfilters.errors import TtsError
from ttsfilters.files.bundle import Bundle, write_bundle
from ttsfilters.linguistics.stress import doubts
from ttsfilters.linguistics.stress.automaton import Automaton, build_automaton
from ttsfilters.linguistics.stress.tokens import Alphabet

UKRAINIAN = Alphabet("абвгґдеєжзиіїйклмнопрстуфхцчшщьюя", "аеєиіїоуюя", {}, {})


def test_the_automaton_holds_exactly_its_words(tmp_path):
    chance = random.Random(1)
    words = {"".join(chance.choices("абвї'", k=chance.randint(1, 6))) for _ in range(4000)}
    values = {word: chance.choice([0, 7, 2**24 - 1]) for word in sorted(words)[::2]}
    states, facts = build_automaton(values)
    write_bundle(tmp_path / "words", {"states": np.frombuffer(states, np.uint8)}, facts)
    automaton = Automaton(Bundle(tmp_path / "words"))
    for word in [*words, "", "x", "а\0"]:
        assert automaton.get(word) == values.get(word)


def test_words_that_inflect_alike_share_their_endings():
    endings = {"а": 1, "ами": 2, "ах": 1, "ою": 2}
    one, _ = build_automaton({"рук" + ending: n for ending, n in endings.items()})
    two, _ = build_automaton({s + e: n for s in ("рук", "мук") for e, n in endings.items()})
    assert len(two) == len(one) + 4


def test_a_bundle_gives_back_its_arrays_and_notices_a_cut(tmp_path):
    path, table = tmp_path / "data", np.arange(6, dtype=np.float16).reshape(2, 3)
    write_bundle(path, {"bytes": np.array([-1, 2], np.int8), "table": table}, {"ё": 1})
    bundle = Bundle(path)
    assert list(bundle.view("bytes")) == [-1, 2]
    assert np.array_equal(bundle.array("table"), table)
    assert bundle.facts == {"ё": 1}
    (tmp_path / "cut").write_bytes(path.read_bytes()[:-1])
    with pytest.raises(TtsError, match="length is wrong"):
        Bundle(tmp_path / "cut")


def test_another_alphabet():
    first, second = UKRAINIAN.split("Ї\u0301жа м’яка")
    assert (first.spelled, second.key, second.native) == ("+їжа", "м'яка", True)
    second.spelled = "м'як+а"
    assert UKRAINIAN.join([first, second]) == "+Їжа м’як+а"


def test_the_doubts_report_forgets_the_rarest_words(monkeypatch):
    monkeypatch.setattr(doubts, "MAX_WORDS", 4)
    report = doubts.Doubts()
    tokens = UKRAINIAN.split("+аб +аб +ав +аг +ад +аж +аз")
    for token in tokens:
        token.guessed = True
    report.note(tokens, None)
    _, _, _, _, notice, *entries = report.lines()
    assert "left out" in notice
    assert entries[0].startswith("+аб\t; 2×")
    assert len(entries) <= 4
