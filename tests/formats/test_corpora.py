import pytest
from support import DATA, shared

from kotowari import KotowariError
from kotowari._formats.conllu import read_conllu, write_conllu
from kotowari._formats.corpus import read_corpus
from kotowari._formats.juman import read_juman, write_juman
from kotowari._formats.mecab import read_dictionary
from kotowari._formats.slash import read_slash, write_slash
from kotowari._text.decoding import read_lines

NOUN = "名詞 6 普通名詞 1 * 0 * 0"


@pytest.mark.parametrize(
    ("name", "scheme", "spaced", "text"),
    [
        ("tiny.knp", "juman", False, "猫が鳴く。"),
        ("tiny.conllu", "conllu", True, "We don't see New York. "),
        ("tiny.txt", "plain", True, "the cat sleeps. "),
    ],
)
def test_the_format_is_found_from_the_content(tmp_path, name, scheme, spaced, text):
    (tmp_path / "corpus").write_bytes((DATA / name).read_bytes())
    corpus = read_corpus(tmp_path / "corpus")
    assert (corpus.scheme, corpus.is_spaced, corpus.sentences[0].text) == (scheme, spaced, text)


@pytest.mark.parametrize("corpus", [None, "en-ewt/dev.conllu.gz", "ja-gsd/dev.conllu.gz"])
def test_conllu_is_written_back_unchanged(corpus):
    lines = list(read_lines(shared(f"corpora/{corpus}") if corpus else DATA / "tiny.conllu"))
    assert "".join(map(write_conllu, read_conllu(lines))).split("\n")[:-1] == lines


def test_juman_round_trip():
    words = ("#", "*", "+", "@", "EOS", "a\\␣b", "\\", "　")
    lines = [*(f"{word} {word} {word} {NOUN} NIL" for word in words), "EOS"]
    (sentence,) = read_juman(lines)
    assert sentence.text == "#*+@EOSa b\\　"
    assert write_juman(sentence).splitlines() == lines


def test_knp_phrases_and_homographs():
    lines = ["# S-ID:1", "* 0 1P", "+ 1D", f"猫 ねこ 猫 {NOUN}", f"@ 猫 びょう 猫 {NOUN}", "* -1D"]
    (sentence,) = read_juman([*lines, f"犬 いぬ 犬 {NOUN} NIL <NE>", "EOS"])
    assert sentence.text == "猫犬"
    phrases = [(b.first_word, b.head, b.relation) for b in sentence.bunsetsu]
    assert phrases == [(0, 1, "P"), (1, -1, "D")]


def test_slash_round_trip():
    lines = ["1/2/CD a/DT", "猫/n 睡/v"]
    sentences = list(read_slash(lines))
    assert [sentence.text for sentence in sentences] == ["1/2 a ", "猫睡"]
    assert "".join(map(write_slash, sentences)).splitlines() == lines


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "f: is empty"),
        ("\nただの文章です。", "f:2: not a tagged corpus"),
        ("a/X b/Y\nc/X d", "f:2: expected word/TAG, found 'd'"),
        (f"猫 ねこ 猫 {NOUN}\n", "f:1: .*no EOS"),
        ("1\ta\ta\tX\tX\t_\t0\troot\t_\t_\n2\tb\tb\tX", "f:2: expected 10 .* found 4"),
        ("1\ta\ta\tX\tX\t_\tx\troot\t_\t_", "f:1: HEAD"),
        ("1\ta\ta\tX\tX\t_\t2\troot\t_\t_\n\n", "f:2: a HEAD"),
        ("2\ta\ta\tX\tX\t_\t0\troot\t_\t_", "f:1: expected word number 1"),
    ],
)
def test_a_broken_corpus_is_named_by_line(tmp_path, text, message):
    (tmp_path / "f").write_text(text, encoding="utf-8")
    with pytest.raises(KotowariError, match=message):
        read_corpus(tmp_path / "f")


def test_dictionary_rows(tmp_path):
    (tmp_path / "d.csv").write_bytes((DATA / "tiny.csv").read_bytes() + b"\xe3\x81,0,0,0,x\n")
    warnings = []
    words = list(read_dictionary(tmp_path / "d.csv", 4, None, warnings.append))
    assert [(w.surface, w.lemma, w.reading) for w in words[2:]] == [
        ("歩いた", "歩く", "あるいた"),
        ("Ａ,Ｂ", "Ａ,Ｂ", "えーびー"),
    ]
    assert len(warnings) == 1
    assert "d.csv:5: skipped 1 row" in warnings[0]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"a,0,0,0,X\nb,0,0", "d.csv:2: expected surface"),
        (b"a;0;0;0;X\n  \n;0;0;0;X", "d.csv:3: the surface"),
        (b"", "d.csv: has no words"),
        (b"a,0,0,cheap,X", "d.csv:1: the cost"),
        ("日本,0,0,0,X".encode("gbk"), "d.csv:1: the text may be"),
    ],
)
def test_a_broken_dictionary_is_named_by_line(tmp_path, data, message):
    (tmp_path / "d.csv").write_bytes(data)
    with pytest.raises(KotowariError, match=message):
        list(read_dictionary(tmp_path / "d.csv", 1, None, print))


def test_a_dictionary_from_a_spreadsheet(tmp_path):
    text = "私の辞書\n\n表層形;左;右;コスト;品詞\n 猫 ;1;1;5.000;名詞\n;;;;\n犬;1;1;40.0;名詞\n"
    (tmp_path / "d.csv").write_text(text, encoding="cp932")
    words = read_dictionary(tmp_path / "d.csv", 1, None, print)
    assert [(word.surface, word.cost) for word in words] == [("猫", 5000), ("犬", 40)]
