"""A reader over a dozen words."""

from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import DATA

import kotowari
from kotowari._analyzer import components_of
from kotowari._progress import Progress
from kotowari._readings.training.alignment import Aligner
from kotowari._readings.training.labels import Labels, PartialLabel
from kotowari._readings.training.listed_words import Evidence, ListedWord, WordClass
from kotowari._readings.training.packing import pack_words
from kotowari._readings.training.training import ReaderTrainer
from kotowari._store.arrays import prefixed
from kotowari._store.model_file import write_model

KANJI = {
    "猫": "ねこ びょう",
    "魚": "さかな ぎょ うお",
    "犬": "いぬ けん",
    "食": "しょく",
    "学": "がく",
}
SINGLE = [
    ListedWord(kanji, reading, WordClass.KUN_READING, Evidence.KANJIDIC)
    for kanji, readings in KANJI.items()
    for reading in readings.split()
]
WORDS = [
    *SINGLE,
    ListedWord("食べる", "たべる", WordClass.VOWEL_VERB, Evidence.EDICT),
    ListedWord("犬猫", "けんびょう", WordClass.NOUN, Evidence.ENAMDICT),
    ListedWord("猫魚", "なまず", WordClass.NOUN, Evidence.ENAMDICT),
]
RUBY = [
    "｜猫《ねこ》が｜魚《さかな》を｜食《た》べる。",
    "｜犬《いぬ》は｜魚《うお》と｜猫魚《なまず》だ。",
]


def trainer_for(analyzer):
    model = components_of(analyzer)
    return ReaderTrainer(pack_words(WORDS, {"學": "学"}), model.tagger, model.tags)


def write_with_reader(base, path):
    trainer = trainer_for(base)
    examples = trainer.examples(map(Labels.from_ruby, RUBY))
    write_reader(base, trainer.train(examples * 10, 3, Progress()), path)


def write_reader(base, reader, path):
    file = components_of(base).file
    about = {**file.description, "settings": {**file.description["settings"], "reader": {}}}
    write_model(path, about, {**file.arrays.verified(), **prefixed("reader", reader)})


def readings(doc):
    return "".join(token.reading for token in doc)


@pytest.mark.parametrize("stored", [False, True])
def test_it_learns_readings_in_context(tiny, tmp_path, stored):
    path = DATA / "format-1" / "reader.kotowari" if stored else tmp_path / "model"
    if not stored:
        write_with_reader(tiny, path)
    model = kotowari.load(path)
    assert readings(model("猫が魚を食べる。")) == "ねこがさかなをたべる。"
    assert readings(model("犬は魚と猫魚だ。")) == "いぬはうおとなまずだ。"
    assert readings(model("學が3匹")) == "がくがさんびき"


def spoken(text):
    """Every way to read a run of the kanji, by brute force."""
    if not text:
        return {""}
    words = [word for word in WORDS if text.startswith(word.spelling)]
    return {word.reading + rest for word in words for rest in spoken(text[len(word.spelling) :])}


@given(st.text("猫魚犬", min_size=1, max_size=3))
def test_a_label_is_used_just_when_some_path_spells_it(tiny, text):
    trainer, possible = trainer_for(tiny), spoken(text)
    sounds = ["ねこ", "びょう", "うお", "けん", "なまず"]
    for size in range(1, len(text) + 1):
        for reading in map("".join, product(sounds, repeat=size)):
            examples = trainer.examples([Labels(text, [(0, len(text), reading)])])
            assert bool(examples) == (reading in possible)


@pytest.mark.parametrize(
    ("spelling", "reading", "parts"),
    [
        ("犬猫", "いぬねこ", ["いぬ", "ねこ"]),
        ("学犬", "がっけん", ["がっ", "けん"]),
        ("猫魚", "ねこざかな", ["ねこ", "ざかな"]),
        ("猫魚", "なまず", ["なまず", ""]),
        ("お猫魚犬", "おなまずいぬ", ["お", "なまず", "", "いぬ"]),
    ],
)
def test_a_reading_is_divided_among_the_letters(spelling, reading, parts):
    assert Aligner(SINGLE).align(spelling, reading) == parts


def test_a_word_that_is_read_as_a_whole_keeps_its_reading_in_a_compound():
    aligner = Aligner(SINGLE, [ListedWord("猫魚", "なまず", WordClass.NOUN)])
    assert aligner.align("学猫魚犬", "がなまずけん") == [
        "がなまず",
        "",
        "",
        "けん",
    ]  # 学 is never が
    assert aligner.align("犬猫魚猫", "いぬなまずねこ") == ["いぬ", "なまず", "", "ねこ"]


@pytest.mark.parametrize("reading", ["さかな", "ぎょ", "うお"])
def test_a_partial_label_teaches_its_own_letters(tiny, tmp_path, reading):
    trainer = trainer_for(tiny)
    examples = trainer.examples([PartialLabel("犬魚犬が", 1, 2, reading)])
    write_reader(tiny, trainer.train(examples * 10, 3, Progress()), tmp_path / "model")
    assert reading in readings(kotowari.load(tmp_path / "model")("犬魚犬が"))


def test_a_partial_label_that_no_option_has_is_not_used(tiny):
    assert trainer_for(tiny).examples([PartialLabel("犬魚犬が", 1, 2, "ねこ")]) == []


def test_labels_give_nothing_for_a_span_that_they_do_not_cover():
    labels = Labels("今日は3匹の猫", [(0, 2, "キョウ/こんにち"), (4, 5, "びき")])
    assert labels.readings(0, 6) == ["きょうはびきの", "こんにちはびきの"]
    assert labels.readings(0, 1) == labels.readings(1, 3) == labels.readings(5, 7) == []
