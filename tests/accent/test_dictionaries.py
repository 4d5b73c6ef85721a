import pytest
from support import lines, ttsf

from ttsfilters.errors import TtsError


@pytest.fixture
def accent(tmp_path):
    def run(rules, text, **options):
        path = tmp_path / "my.dict"
        path.write_bytes(rules if isinstance(rules, bytes) else rules.encode())
        return "\n".join(lines(text, "accent", dictionaries=[path], **options))

    return run


@pytest.mark.parametrize(
    ("rules", "text", "marked"),
    [
        ("м+олоко", "Молоко, МОЛОКО", "М+олоко, М+ОЛОКО"),
        ("мо\u0301локо ; a comment with # and =", "молоко", "м+олоко"),
        ("молоко/1", "молоко", "м+олоко"),
        ("собака/-1", "собака", "собак+а"),
        ("тут/u", "он тут спит", "+он тут сп+ит"),
        ("ООН/i", "ООН и оон", "+о +о +эн и о+он"),
        ("что=шт+о", "Что", "Шт+о"),
        ("каф(е=+э)", "Кафе", "Каф+э"),
        ("кот=собака", "кот", "соб+ака"),
        ("мин&фин", "минфин", "м+ин ф+ин"),
        ("ЖД=железная&дор+ога", "ЖД", "жел+езная дор+ога"),
        ("и т. д. = и так далее", "коты и т. д.", "кот+ы и т+ак д+алее"),
        ("ст+акан{,а,о{м,в}}", "стакан стаканом стаканы", "ст+акан ст+аканом стак+аны"),
        ("ст+акан*", "стаканами подстаканник", "ст+аканами подстак+анник"),
        ("*канник/-1", "подстаканник", "подстаканн+ик"),
        ("*(стак=ст+ук)*", "подстаканник", "подст+уканник"),
        ("на/1 стол/u", "на стол, на стул", "н+а стол, на ст+ул"),
        ("дверной з+амок", "дверной замок", "дверн+ой з+амок"),
        ("дверной з+амок\nдв+ерной", "дверной замок", "дв+ерной з+амок"),
        ("з+амок\nстарый зам+ок", "старый замок, замок", "ст+арый зам+ок, з+амок"),
        ("К+озлов\nкозл+ов", "Козлов пас козлов", "К+озлов п+ас козл+ов"),
        ("м+олоко\nмол+око", "молоко", "мол+око"),
        ("афёра", "афера", "аф+ёра"),
        ("б+ерег", "берёг", "бер+ёг"),
        ("ман+евр", "маневр", "ман+евр"),
        ("на п+ол", "на пол", "на п+ол"),
        ("кузьм+инки", "Кузьминки-Южные", "Кузьм+инки-+Южные"),
        ("кто-то/2", "кто-то", "кт+о-т+о"),
        ("§=параграф\n#+=плюс\n#8470=номер", "§ + №", "пар+аграф пл+юс н+омер"),
        ("Python=п+айтон", "Python", "п+айтон"),
        ("эээ=", "эээ да эээ эээ нет", "да н+ет"),
        ("кот=кот&кот", "кот", "к+от к+от"),
        ("\\s\nкот=пёс\n\\e\nkot/f", "кот", "п+ёс"),
        ("м+олоко\nкот=пёс", "молок+о к+от", "молок+о к+от"),
        ("на/1 стол/u", "на ст+ол", "на ст+ол"),
    ],
)
def test_rules(accent, rules, text, marked):
    assert accent(rules, text) == marked
    assert accent(rules, marked) == marked


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_a_dictionary_as_people_save_it(accent, encoding):
    assert accent("; мой словарь\r\n\r\nм+олоко\r\n".encode(encoding), "молоко") == "м+олоко"


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        ("молоко", "changes nothing"),
        ("мо+локо", "before a vowel"),
        ("молоко/4", "no syllable 4"),
        ("молоко/x", "syllable number"),
        ("м+олоко/2", "only one of"),
        ("мол{+око", "not closed"),
        ("мол+око}", "outside"),
        ("мо*л+око", "very start or end"),
        ("каф(е=+э", "a replacement is"),
        ("кот={а,б}", "matched side"),
        ("=кот", "nothing to match"),
        ("к+от=пёс", "after the ="),
        ("кот:[kot]", "X-SAMPA"),
        ("#55296=кот", "visible character"),
        ("+а" + "{а,б}" * 20, "more than 10,000"),
        ("\\s", "has no"),
    ],
)
def test_a_bad_line_is_reported(accent, rule, cause):
    with pytest.raises(TtsError, match=f"accent: .*my.dict:2: .*{cause}"):
        accent(f"к+от\n{rule}\n", "кот")


def test_the_users_folder_then_each_flag_in_order(tmp_path):
    folder = tmp_path / "dicts" / "ru"
    folder.mkdir(parents=True)
    (folder / "a.txt").write_text("м+олоко\nс+обака\nк+орова\n", "utf-8")
    (folder / "a.txt~").write_text("not a rule", "utf-8")
    (tmp_path / "1").write_text("собак+а\nкор+ова\n", "utf-8")
    (tmp_path / "2").write_text("коров+а\n", "utf-8")
    flags = ["--dict", tmp_path / "1", "--dict", tmp_path / "2"]
    done = ttsf("accent", *flags, stdin="молоко собака корова", env={"TTSF_CONFIG": tmp_path})
    assert done.stdout.decode() == "м+олоко собак+а коров+а\n"


def test_a_missing_dictionary_is_an_error(tmp_path):
    with pytest.raises(TtsError, match="absent: No such file"):
        lines("кот", "accent", dictionaries=[tmp_path / "absent"])


def test_explain_gives_the_rules_line(accent):
    assert accent("\nм+олоко", "молоко", explain=True).startswith(
        "; accent: м+олоко: dictionary my.dict:2\n"
    )


STORY = """Шмурдяев отпер ключом замок.

Этот замок, сказал Шмурдяев, далеко.
Замок! Шмурдяев и Шмурдяев: «замок-крепость» #1.
Бырдымбек спал. Шмурдяев тоже.
"""


def test_doubts_come_most_frequent_first_with_context():
    report = lines(STORY, "accent", doubts=True)[2:]
    assert report[0].startswith("шмурд+яев\t; 5× guessed; <test>:1: Шмурдяев отпер")
    assert report[1].startswith("; замок 4× homograph: ")
    assert any(line.startswith("ключом зам+ок\t; ") for line in report)
    assert "1× guessed" in report[-1]
    assert lines("Мама спит.", "accent", doubts=True) == []


def test_doubts_can_be_corrected_and_given_back(accent):
    report = "\n".join(lines(STORY, "accent", doubts=True))
    before = "\n".join(lines(STORY, "accent"))
    assert accent(report, STORY) == before
    report = report.replace("шмурд+яев", "шм+урдяев").replace("ключом зам+ок", "ключом з+амок")
    assert accent(report, STORY) == before.replace("Шмурд+яев", "Шм+урдяев").replace(
        "ключ+ом зам+ок", "ключ+ом з+амок"
    )


def test_a_voices_dictionary_yields_to_the_users(accent, tmp_path):
    voice = tmp_path / "voice"
    voice.mkdir()
    (voice / "voice.toml").write_text('format = 1\n[about]\nmodels_from = "nsh"\n')
    (voice / "dictionary.txt").write_text("белое мол+око\nс+обака\n", "utf-8")
    text = f";; voice {voice}\nбелое молоко, собака\n;; voice\nсобака"
    assert accent("", text).splitlines()[1::2] == ["б+елое мол+око, с+обака", "соб+ака"]
    assert accent("м+олоко", text).splitlines()[1] == "б+елое м+олоко, с+обака"
