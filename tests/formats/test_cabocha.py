import json

import pytest
from support import DATA, output

import kotowari
from kotowari._formats.cabocha import read_cabocha, write_cabocha
from kotowari._formats.corpus import read_corpus
from kotowari._formats.sentence import sentence_of

# With IPADIC: an unknown word has fewer columns, and named entities have a column of their own.
IPADIC = """\
* 0 2D 0/1 -1.250000
ポチ\t名詞,固有名詞,一般,*,*,*,*\tB-PERSON
は\t助詞,係助詞,*,*,*,*,は,ハ,ワ\tO
* 1 2D 0/1 2.500000
骨\t名詞,一般,*,*,*,*,骨,ホネ,ホネ\tO
を\t助詞,格助詞,一般,*,*,*,を,ヲ,ヲ\tO
* 2 -1D 0/1 0.000000
埋め\t動詞,自立,*,*,一段,連用形,埋める,ウメ,ウメ\tO
た\t助動詞,*,*,*,特殊・タ,基本形,た,タ,タ\tO
。\t記号,句点,*,*,*,*,。,。,。\tO
EOS
"""


def content(sentence):
    words = [(w.surface, w.tag.fields, w.lemma) for w in sentence.words]
    return words, [(chunk.first_word, chunk.head) for chunk in sentence.bunsetsu]


def test_the_lines_of_bunsetsu():
    lines = output("parse", "-f", "cabocha", input="「野良猫」が犬と鳥を見た。\n").splitlines()
    chunks = [line for line in lines if line.startswith("* ")]
    assert chunks[1:] == ["* 1 2D 0/1 0.000000", "* 2 3D 0/1 0.000000", "* 3 -1D 0/0 0.000000"]
    assert chunks[0] == "* 0 3D 2/4 0.000000"
    words = output("analyze", input="「野良猫」が犬と鳥を見た。\n").splitlines()
    assert [line for line in lines if line not in chunks] == words


@pytest.mark.parametrize("text", ["猫が魚を食べた。", 'EOSと*と#と"1,234"を見たm(_ _)m'])
def test_round_trip(ja, text):
    lines = output("parse", "-f", "cabocha", "--lines", input=text).splitlines()
    (sentence,) = read_cabocha(lines)
    assert content(sentence) == content(sentence_of(ja.parse(text)))
    word_lines = [f"{line}\n" for line in lines if "\t" in line]
    assert write_cabocha(sentence, word_lines).splitlines() == lines


def test_our_own_output_trains(tmp_path):
    text = "\n".join(sentence.text for sentence in read_corpus(DATA / "tiny.knp").sentences)
    output("parse", "-f", "cabocha", "-o", tmp_path / "corpus", input=text)
    assert read_corpus(tmp_path / "corpus").scheme == "juman"
    model = kotowari.train([tmp_path / "corpus"] * 5, tmp_path / "model")
    assert [chunk.text for chunk in model.parse("猫が鳴く。").bunsetsu] == ["猫が", "鳴く。"]


def test_a_corpus_with_ipadic_trains(tmp_path):
    corpus, path = tmp_path / "corpus", tmp_path / "model"
    corpus.write_text(IPADIC * 10, encoding="utf-8")
    doc = kotowari.train(corpus, path, dev=corpus).parse("ポチは骨を埋めた。")
    assert [chunk.text for chunk in doc.bunsetsu] == ["ポチは", "骨を", "埋めた。"]
    assert (doc[0].lemma, doc[4].lemma, doc[4].reading) == ("ポチ", "埋める", "うめ")
    assert (doc[4].tag, doc[4].morph) == ("動詞-自立-一段-連用形", {"Inflection": "一段;連用形"})
    assert json.loads(output("evaluate", corpus, "-m", path, "--json"))["bunsetsu_heads"] == 100
    rows = [line.split("\t") for line in output("parse", "-m", path, input=doc.text).splitlines()]
    assert [row[7] for row in rows[2:-1]] == [
        "nsubj",
        "case",
        "obj",
        "case",
        "root",
        "aux",
        "punct",
    ]
    with pytest.raises(kotowari.KotowariError, match="another kind"):
        kotowari.train([corpus, DATA / "tiny.knp"], path)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("EOS\n", "", "f:10: .*no EOS"),
        ("* 1 2D", "* 5 2D", "f:4: expected bunsetsu number 1"),
        ("* 1 2D", "* 1 3D", "f:11: a head"),
        ("骨\t", "骨 ", "f:5: expected features"),
        ("* 1 2D", "* 1 D", "f:4: expected a word"),
    ],
)
def test_a_broken_corpus_is_named_by_line(tmp_path, old, new, message):
    (tmp_path / "f").write_text(IPADIC.replace(old, new), encoding="utf-8")
    with pytest.raises(kotowari.KotowariError, match=message):
        read_corpus(tmp_path / "f")
