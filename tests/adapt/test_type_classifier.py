import numpy as np
import pytest
from scipy import sparse, special

import kotowari
from kotowari._adapt import gazetteer
from kotowari._adapt.type_classifier import SECTION
from kotowari._adapt.type_training import train_type_classifier
from kotowari._analyzer import components_of
from kotowari._learn.maxent import fit_real_maxent
from kotowari._readings.training.listed_words import Evidence, ListedWord, WordClass
from kotowari._store.model_file import write_model

TEXTS = ["ポメラグを買った。", "ポメラグは赤い。"]


def rewritten(ja, path, arrays):
    """`ja` with these arrays for its classifier, and without the large ones that it can spare."""
    file = components_of(ja).file
    spared = (SECTION, "language.", "converter.", "parser.")
    kept = {k: v for k, v in file.arrays.verified().items() if not k.startswith(spared)}
    write_model(path, file.description, kept | arrays)
    return kotowari.load(path)


def test_real_maxent_reaches_the_optimum():
    values = np.random.default_rng(0).random((40, 5))
    labels = values[:, :3].argmax(axis=1)
    weights = fit_real_maxent(sparse.csr_array(values), labels, 3, variance=2.0)
    residuals = np.eye(3)[labels] - special.softmax(values @ weights, axis=1)
    assert values.T @ residuals == pytest.approx(weights / 2.0, abs=1e-2)


def test_the_gazetteer_keeps_what_the_reader_does_not():
    rows = [
        ("ヌベリカ", WordClass.SURNAME, Evidence.SUDACHI),
        ("ヌベリカ", WordClass.PLACE, Evidence.ENAMDICT),
        ("穿溝", WordClass.VERBAL_NOUN, Evidence.UNIDIC),
        ("ポメラグ", WordClass.VERBAL_NOUN, Evidence.MOZC),
        ("理環", WordClass.GIVEN_NAME, Evidence.SUDACHI),
    ]
    table = gazetteer.build_gazetteer(ListedWord(word, "", *rest) for word, *rest in rows)
    flags = gazetteer.flags_of(table, ["ヌベリカ", "穿溝", "ポメラグ", "理環", "猫"])
    assert flags == [gazetteer.PERSON | gazetteer.PLACE, gazetteer.VERBAL_NOUN, 0, 0, 0]


def test_a_model_without_a_classifier_still_discovers(ja, tmp_path):
    [new] = kotowari.discover(texts=TEXTS, model=rewritten(ja, tmp_path / "m", {}))
    assert (new.word, new.tag) == ("ポメラグ", "名詞-普通名詞")


def test_a_damaged_classifier_is_refused(ja, tmp_path):
    arrays = components_of(ja).file.arrays.verified()
    own = {name: raw for name, raw in arrays.items() if name.startswith(SECTION)}
    model = rewritten(ja, tmp_path / "m", own | {f"{SECTION}.labels": np.array([999], np.uint16)})
    with pytest.raises(kotowari.KotowariError, match="labels"):
        kotowari.discover(texts=TEXTS, model=model)


def test_training_learns_a_context_from_hidden_nouns(ja, tmp_path):
    """In this text, only places are bought."""
    places = ["グルノーブル", "ジャカルタ", "トロント", "バンクーバー", "ムンバイ", "ラゴス"]
    things = ["ピンセット", "スポイト", "フラスコ", "ビーカー", "ドアノブ", "ペンチ", "スパナ"]
    lines = [text.replace("ポメラグ", word) for word in places for text in TEXTS * 2]
    lines += [text for word in things for text in [f"この{word}で作る。", f"{word}も使う。"] * 2]
    classifier = train_type_classifier(components_of(ja), [lines], gazetteer.build_gazetteer([]))
    model = rewritten(ja, tmp_path / "m", classifier.pack())
    assert kotowari.discover(texts=TEXTS, model=model)[0].tag == "名詞-地名"
