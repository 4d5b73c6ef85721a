import gzip

import pytest

from ttsfilters.languages.ru.normalize import english
from ttsfilters.languages.ru.normalize.foreign import lexicon
from ttsfilters.linguistics.registry import shipped_file
from ttsfilters.linguistics.sorted_lines import SortedLines

ENTRIES = {"a": "1", "an": "2 3", "an't": "4", "ant": "", "кот": "5", "银行": "6"}


@pytest.mark.parametrize("ending", ["", "\n"])
@pytest.mark.parametrize("count", range(1, len(ENTRIES) + 1))
def test_each_key_is_found_and_no_other(tmp_path, count, ending):
    entries = dict(list(ENTRIES.items())[:count])
    text = "\n".join(f"{key} {value}" for key, value in entries.items()) + ending
    (tmp_path / "list.gz").write_bytes(gzip.compress(text.encode()))
    lines = SortedLines(tmp_path / "list.gz")
    assert {key: lines.get(key).decode() for key in entries} == entries
    for absent in ["", "0", "am", "ants", "ко", "银", "😀", *list(ENTRIES)[count:]]:
        assert lines.get(absent) is None


@pytest.mark.parametrize(
    ("lang", "name"),
    [("ru", english.WORD_LIST), ("ru", lexicon.COSTS_FILE), ("zh", "words.txt.gz")],
)
def test_the_shipped_lists_are_in_the_order_that_is_searched(lang, name):
    lines = gzip.decompress(shipped_file(lang, name).read_bytes()).splitlines()
    assert lines == sorted(lines)
    keys = [line.partition(b" ")[0] for line in lines]
    assert len(set(keys)) == len(keys)
