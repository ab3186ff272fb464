"""`Token.normalized` and 代表表記. The expected values are model-labelled."""

import json
import pickle
import subprocess
import sys

import pytest
import rhoknp
from support import DATA, output, shared

import kotowari
from kotowari._analyzer import components_of
from kotowari._doc.normalizer import pack_normalizer
from kotowari._store.arrays import prefixed
from kotowari._store.model_file import write_model
from kotowari._store.strings import pack_strings
from kotowari._text.number_values import in_digits


def forms(doc):
    return [token.normalized for token in doc]


def with_table(model, path, arrays):
    file = components_of(model).file
    about = {**file.description, "settings": {**file.description["settings"], "normalizer": {}}}
    write_model(path, about, {**file.arrays.verified(), **prefixed("normalizer", arrays)})
    return kotowari.load(path)


def test_a_table_by_class_with_old_kanji(tiny, tmp_path):
    rows = {
        "猫": {"*": "ねこ", "n": "ネコ"},
        "魚": {"*": "うお"},
        "が": {"*": "蛾"},
        "国": {"*": "くに"},
    }
    model = with_table(tiny, tmp_path / "m", pack_normalizer(rows, {}, {"國": "国", "學": "学"}))
    assert forms(model("猫が魚を")) == ["ネコ", "が", "うお", "を"]
    assert [model.tag([word])[0].normalized for word in "國學"] == ["くに", "学"]


def test_a_damaged_table(tiny, tmp_path):
    arrays = {**pack_normalizer({}, {}, {}), **prefixed("kanji", pack_strings(["國學", "国"]))}
    with pytest.raises(kotowari.KotowariError, match="damaged"):
        forms(with_table(tiny, tmp_path / "m", arrays)("猫"))


def test_without_a_table_it_is_the_plain_lemma(tiny):
    assert forms(tiny.tag(["ＡＢＣ", "ｻｰﾊﾞ"])) == ["abc", "サーバ"]
    assert forms(kotowari.load("en")("Cats visited Paris")) == ["cat", "visit", "paris"]


@pytest.mark.parametrize(
    ("text", "word", "form"),
    [
        ("意味がわかった", "わかった", "分かる"),
        ("漢字が書ける", "書ける", "書く"),
        ("しずかな夜", "しずかな", "静か"),
        ("来月引っ越します", "引っ越し", "引っ越す"),
        ("引っ越しの日", "引っ越し", "引っ越し"),
        ("本を読んでいる", "いる", "居る"),
        ("駅で待ってる", "る", "居る"),
        ("全部食べちゃった", "った", "仕舞う"),
        ("雨も降るし", "し", "し"),
        ("本を読みます", "ます", "ます"),
        ("行くんだ", "んだ", "の"),
        ("来るはずだ", "はずだ", "筈"),
        ("二千五百円", "二千五百", "2500"),
        ("髙橋さん", "髙橋", "高橋"),
    ],
)
def test_forms_in_context(ja, text, word, form):
    assert {token.surface: token.normalized for token in ja(text)}[word] == form


@pytest.mark.parametrize(
    "words",
    ["橋 箸 端 はし", "機会 機械 きかい", "紙 神 髪 かみ", "雨 飴 あめ", "記者 汽車 きしゃ"],
)
def test_words_that_sound_alike_stay_apart(ja, words):
    assert [ja.tag([word, "が"])[0].normalized for word in words.split()] == words.split()


@pytest.mark.parametrize(
    ("number", "digits"),
    [
        *[("二〇二四", "2024"), ("1,234.5", "1234.5"), ("3万5千", "35000"), ("十", "10")],
        *[("一億二千万", "120000000"), ("1万2,000", "12000"), ("007", "007"), ("2.50", "2.5")],
        *[(rough, None) for rough in ("数十", "万", "二三", "十五六", "1,2", "十十", "")],
    ],
)
def test_numbers(number, digits):
    assert in_digits(number) == digits


def test_user_words_pickles_and_trees_keep_it(ja):
    mine = ja.with_words([("鯖機", "名詞", "さばき", "サーバ")])
    doc = mine("子どもの鯖機")
    for each in (doc, pickle.loads(pickle.dumps(doc)), ja.parse(doc), ja.retag([doc])[0]):
        assert forms(each) == ["子供", "の", "サーバー"]


def test_formats():
    assert output("analyze", "-f", "normalized", input="子どものＰＣ\n\n") == "子供 の pc\n\n"
    record = json.loads(output("analyze", "-f", "json", input="子ども"))
    assert record["tokens"][0]["normalized"] == "子供"


@pytest.mark.parametrize("name", ["juman", "knp"])
def test_rhoknp_reads_the_canon(name):
    read = rhoknp.Sentence.from_knp if name == "knp" else rhoknp.Sentence.from_jumanpp
    sentence = read(output("analyze", "-f", name, input="子どもがはしをきれいに洗った"))
    canons = ["子供/こども", None, None, None, "綺麗だ/きれいだ", "洗う/あらう"]
    assert [morpheme.canon for morpheme in sentence.morphemes] == canons


def test_a_noun_made_from_a_verb_has_a_canon(ja):
    assert ja("体の動きが鈍い")[2]._canon == "動き/うごきv"


def test_the_reading_chooses_the_canon(ja):
    assert [ja(text)[1]._canon for text in ("あの方は先生だ", "この方が安い")] == [
        "方/かた",
        "方/ほう",
    ]


@pytest.fixture(scope="module")
def percent_of_groups():
    pytest.importorskip("sudachidict_core")
    recipe = DATA.parents[1] / "recipes" / "normalization_experiment.py"
    printed = subprocess.check_output([sys.executable, "-B", recipe, shared("corpora")])
    return float(printed.partition(b"%")[0])


def test_sudachis_groups_of_spellings(percent_of_groups):
    assert percent_of_groups >= 90


@pytest.mark.xfail(strict=True, reason="a short spelling alone is often another word")
def test_the_target_for_sudachis_groups(percent_of_groups):
    assert percent_of_groups >= 95
