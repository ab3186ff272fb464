import gzip
import json
import lzma

import pytest
from support import DATA, output, refusal, shared, surfaces

import kotowari


def test_learns_its_corpus(tiny_path):
    scores = json.loads(output("evaluate", DATA / "tiny.knp", "-m", tiny_path, "--json"))
    assert scores.pop("tagging")["all"] == 100
    assert set(scores.pop("gold_morphemes").values()) == {100}
    assert set(scores.values()) == {100}


def test_uses_the_dictionary_and_guesses_the_rest(tiny):
    doc = tiny("兎がバナナを食べた。")
    assert [(t.surface, t.reading, t.is_unknown) for t in doc[:3]] == [
        ("兎", "うさぎ", False),
        ("が", "が", False),
        ("バナナ", "ばなな", True),
    ]
    assert tiny("猫が歩いた。")[2].lemma == "歩く"


def test_any_tag_set(tmp_path):
    tagger = kotowari.train(DATA / "tiny.txt", tmp_path / "model")
    assert [t.tag for t in tagger("the dog runs .")] == ["DT", "NN", "VBZ", "."]
    tagger = kotowari.train([DATA / "tiny.conllu"] * 20, tmp_path / "model")
    doc = tagger("We don't see New York.")
    assert surfaces(doc) == ["We", "do", "n't", "see", "New", "York", "."]
    assert tagger.tag(["New York"])[0].tag == "NNP"
    assert (doc[2].pos, doc[2].tag, doc[2].lemma) == ("PART", "RB", "not")


def test_one_word_is_enough(tmp_path):
    (tmp_path / "corpus").write_text("a/X")
    assert kotowari.train(tmp_path / "corpus", tmp_path / "model")("猫 b!")[0].tag == "X"


def test_a_dictionary_of_another_tag_set_is_mapped_by_shared_words(tmp_path):
    rows = [
        f"{word},1,1,9,体言,一般,*,*,*,*,{word},{kana},{kana}" for word, kana in ("猫ネ", "象ゾ")
    ]
    (tmp_path / "other.csv").write_text("\n".join(rows), encoding="utf-8")
    model = kotowari.train(DATA / "tiny.knp", tmp_path / "m", dictionaries=tmp_path / "other.csv")
    token = model("象が鳴く。")[0]
    assert (token.tag, token.reading, token.is_unknown) == ("名詞-普通名詞", "ぞ", False)


def test_same_input_gives_the_same_bytes(tmp_path):
    models = []
    for hash_seed, compress in (("1", gzip.compress), ("2", lzma.compress)):
        corpus, model = tmp_path / "corpus", tmp_path / hash_seed
        corpus.write_bytes(compress((DATA / "tiny.knp").read_bytes()))
        options = ("--dict", DATA / "tiny.csv", "--dev", corpus, "-o", model)
        output("train", corpus, *options, env={"PYTHONHASHSEED": hash_seed})
        models.append(model.read_bytes())
    assert models[0] == models[1]


def test_a_broken_corpus_leaves_the_old_model(tmp_path):
    lines = (DATA / "tiny.knp").read_text(encoding="utf-8").splitlines()
    lines[4] = "が が 助詞"
    (tmp_path / "bad.knp").write_text("\n".join(lines), encoding="utf-8")
    (tmp_path / "model").write_text("old")
    assert "bad.knp:5: expected" in refusal("train", tmp_path / "bad.knp", "-o", tmp_path / "model")
    assert (tmp_path / "model").read_text() == "old"
    assert len(list(tmp_path.iterdir())) == 2


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"output": "/no/such/folder/model"}, "folder does not exist"),
        ({"output": DATA / "tiny.knp"}, "one of the inputs"),
        ({"dev": DATA / "tiny.txt"}, "tiny.txt: its tags are of another kind"),
        ({"corpora": []}, "at least one corpus"),
        ({"method": "magic"}, "unknown method"),
        ({"epochs": 0}, "at least 1"),
    ],
)
def test_refusals(tmp_path, options, cause):
    with pytest.raises(kotowari.KotowariError, match=cause):
        kotowari.train(**{"corpora": DATA / "tiny.knp", "output": tmp_path / "m", **options})


def test_a_third_of_gsd_without_a_dictionary_meets_the_targets_for_all_of_it(tmp_path):
    text = gzip.decompress(shared("corpora/ja-gsd/train.conllu.gz").read_bytes())
    (tmp_path / "train").write_bytes(b"\n\n".join(text.split(b"\n\n")[::3]))
    output("train", tmp_path / "train", "-o", tmp_path / "gsd")
    test = shared("corpora/ja-gsd/test.conllu.gz")
    scores = json.loads(output("evaluate", test, "-m", tmp_path / "gsd", "--json"))
    assert scores["words"] >= 95
    assert scores["las"] >= 81
