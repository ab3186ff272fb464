"""Text that trips other analysers. The expected values are model-labelled."""

import csv
import os
import pickle
import re
import unicodedata
from concurrent.futures import ThreadPoolExecutor

import pytest
import rhoknp
from hypothesis import given
from hypothesis import strategies as st
from support import assert_covers, output, surfaces

import kotowari

TRICKY = " \t\n\r　\x00\ud800\u3099\u200d\ufe0f\U000e0100\U0001f1ef"
TRICKY += "ーぁ〜ﾞｶ㍿…,.:/@1一aAあすごい猫。「」👨"


@pytest.fixture(scope="module", params=["ja", "ja-fast"])
def ja(request):
    """For what needs a real lexicon. `model` is for what any method must do."""
    return kotowari.load(request.param)


@pytest.fixture
def folding(model):
    if model._file.description["method"] == "mecab":
        pytest.skip("an imported dictionary is as MeCab is")
    return model


def analysis(doc):
    return [(t.tag, t.lemma, t.reading, t.normalized) for t in doc]


@given(text=st.text(TRICKY, max_size=30) | st.text(st.characters(), max_size=30))
def test_any_text_is_covered(model, text):
    doc = model(text)
    if model._file.description["method"] != "mecab":
        assert_covers(doc)
    assert model.split(text) == surfaces(doc)
    assert model.nbest(text, 2)[0] == doc
    assert all(t.lemma and t.reading for t in doc)
    assert [t for sentence in doc.sentences for t in sentence] == list(doc)


def test_white_space(folding):
    doc = folding(" 猫 が\t鳴く　　")
    assert_covers(doc)
    assert [t.start for t in doc[:3]] == [1, 3, 5]


def test_no_token_is_empty_or_overlaps(model):
    assert "".join(filter(None, model.split("それは…㍿の①番"))) == "それは…㍿の①番"
    assert all(model.split("それは…㍿の①番"))


def test_decomposed_and_half_width_text_gets_the_same_tags(folding):
    for text, other in (("パンが鳴く", "ハ\u309aンか\u3099鳴く"), ("データを見た", "ﾃﾞｰﾀを見た")):
        assert [t.tag for t in folding(other)] == [t.tag for t in folding(text)]


def test_addresses_and_numbers_are_never_cut(folding):
    words = folding.split("https://example.com/a?b=1を見て1,234.5円")
    assert words[0] == "https://example.com/a?b=1"
    assert any("1,234.5" in word for word in words)


@pytest.mark.parametrize("letter", "あ1")
def test_a_long_line_of_one_letter(model, letter):
    size = 20_000 if model._file.description["method"] in ("structural", "tree") else 300_000
    assert "".join(model.split(letter * size)) == letter * size


def test_characters_that_expand_when_folded(ja):
    assert ja.split("それは…㍿の①番") == ["それ", "は", "…", "㍿", "の", "①", "番"]


@pytest.mark.parametrize("signs", ["★♪", "😀🎉", "→※", "！✨"])
def test_different_signs_are_different_words(ja, signs):
    assert ja.split(f"今日は{signs}です") == ["今日", "は", *signs, "です"]


@pytest.mark.parametrize("text", ["がっこうへ行く", "パン", "ガイドブックを読んだ。"])
def test_decomposed_kana(ja, text):
    decomposed = ja(unicodedata.normalize("NFD", text))
    assert [unicodedata.normalize("NFC", t.surface) for t in decomposed] == ja.split(text)
    assert analysis(decomposed) == analysis(ja(text))


def test_half_width_kana(ja):
    first = ja("ﾃﾞｰﾀﾍﾞｰｽを更新")[0]
    assert (first.surface, first.lemma, first.reading) == ("ﾃﾞｰﾀﾍﾞｰｽ", "データベース", "でーたべーす")


def test_latin_width_changes_no_tag_and_stays_in_the_lemma(ja):
    narrow, wide = ja("CDを3枚買う"), ja("ＣＤを３枚買う")
    assert [t.tag for t in narrow] == [t.tag for t in wide]
    assert (narrow[0].lemma, wide[0].lemma) == ("CD", "ＣＤ")


@pytest.mark.parametrize("text", ["あ゛あ゛あ゛", "あ\u3099あ\u3099", "\u3099あ", "ﾞﾞ"])
def test_loose_voicing_marks(model, text):
    assert "".join(model.split(text)) == text


@pytest.mark.parametrize(
    ("text", "cluster"),
    [
        ("👨‍👩‍👧で𠮷野家へ", "👨‍👩‍👧"),
        ("葛\U000e0100飾区", "葛\U000e0100"),
        ("🇯🇵🇺🇸", "🇺🇸"),
        ("いいね👍🏽👍", "👍🏽"),
        ("1\ufe0f\u20e3番", "1\ufe0f\u20e3"),
    ],
)
def test_clusters_are_not_cut(folding, text, cluster):
    for doc in folding.nbest(text, 20):
        assert any(cluster in token.surface for token in doc)


def test_a_glyph_variant_is_the_same_word(ja):
    assert analysis(ja("葛\U000e0100飾区")) == analysis(ja("葛飾区"))


@pytest.mark.parametrize("control", ["\x00", "\ud800", "\x1b"])
def test_control_characters(ja, control):
    assert ja.split(f"前{control}後") == ["前", control, "後"]


def test_the_text_after_a_control_character_is_analysed(model):
    assert "".join(model.split("前\x00後\ud800猫")) == "前\x00後\ud800猫"


def test_ascii_symbols(ja):
    pos = {t.surface: t.pos for t in ja("(税込)100%!")}
    assert [pos[symbol] for symbol in "()!"] == ["特殊"] * 3


@pytest.mark.parametrize(
    "symbol", "!\"#&'()*+,./:;<=>?@[\\]^_`{|}"
)  # ~ may draw out the word before
def test_every_ascii_mark_is_a_symbol(ja, symbol):
    assert [t.pos for t in ja(f"猫が鳴く{symbol}犬も鳴く") if t.surface == symbol] == ["特殊"]


def test_addresses_and_numbers(ja):
    url = "https://example.com/a?b=1"
    assert ja.split(f"{url}を見て1,234.5円") == [url, "を", "見て", "1,234.5", "円"]


@pytest.mark.parametrize(
    ("text", "lemma", "pos"),
    [
        ("すごーい", "すごい", "形容詞"),
        ("すご〜〜い", "すごい", "形容詞"),
        ("うれしぃ", "うれしい", "形容詞"),
        ("おはよー", "おはよう", "感動詞"),
    ],
)
def test_stretched_spelling(ja, text, lemma, pos):
    assert [(t.lemma, t.pos) for t in ja(text)] == [(lemma, pos)]


def test_a_range_mark_is_not_a_stretch(ja):
    assert ja.split("東京〜大阪間") == ["東京", "〜", "大阪", "間"]


def test_one_long_line_has_no_seams(ja):
    piece = "今日は天気が良いので公園を散歩したが、"
    repeats = 10_000_000 // len(piece.encode())
    assert ja.split(piece * repeats) == ja.split(piece) * repeats


@pytest.mark.parametrize("letter", "あ1アa一ー、")
def test_a_million_of_one_letter(ja, letter):
    doc = ja(letter * 10**6)
    assert sum(t.end - t.start for t in doc) == 10**6
    assert doc[-1].reading


def test_nothing(model):
    assert len(model("")) == len(model("\n")) == len(model.tag([])) == 0
    assert model.split(" ") == model("").sentences == []


def test_quoted_sentences(ja):
    text = "彼は「行く。すぐ戻る。」と言った。"
    assert [sentence.text for sentence in ja(text * 2).sentences] == [text, text]


def test_lines_are_analysed_apart(ja):
    lines = ["東京に行っ", "たまご焼き", "を食べた。"]
    assert analysis(ja("\r\n".join(lines))) == [row for x in lines for row in analysis(ja(x))]


def test_readings_as_spoken(ja):
    readings = {
        "9時": "クジ",
        "4人": "ヨニン",
        "2人": "フタリ",
        "6本": "ロッポン",
        "800円": "ハッピャクエン",
        "20日": "ハツカ",
        "ぽにゃぺけ": "ポニャペケ",
        "ズンドコベロンチョ": "ズンドコベロンチョ",
        "４月１日に三匹": "シガツツイタチニサンビキ",
        "DVDを 1,000枚": "ディーブイディーヲ センマイ",
    }
    lines = output(
        "analyze", "-m", ja._components.reference, "-f", "yomi", input="\n".join(readings)
    ).splitlines()
    assert dict(zip(readings, lines, strict=True)) == readings


@pytest.mark.parametrize(
    "spellings",
    [
        "子供 子ども こども",
        "サーバー サーバ ｻｰﾊﾞ",
        "引っ越し 引越 引越し",
        "付属 附属",
        "国語 國語",
        "pc ＰＣ Pc",
    ],
)
def test_spellings_have_one_normalized_form(ja, spellings):
    words = spellings.split()
    assert {"".join(token.normalized for token in ja(word)) for word in words} == {words[0]}


def test_other_programs_read_text_that_looks_like_their_format(model):
    lines = ["# 見出し", "* 1D", "+ 項目", "@名前", "EOS", "a b", "a,b", '"引用"']
    options, words = ("-m", model._components.reference, "--lines"), [*map(model.split, lines)]
    juman = output("analyze", *options, "-f", "juman", input="\n".join(lines))
    records = re.findall(r"(?:.+ .+\n)+EOS\n", juman)
    assert [[m.text for m in rhoknp.Sentence.from_jumanpp(r).morphemes] for r in records] == words
    rows = output("analyze", *options, "-f", "mecab", input=lines[-2] + lines[-1]).splitlines()[:-1]
    features = [tuple(next(csv.reader([row.partition("\t")[2]], strict=True))) for row in rows]
    assert features == [token.features for token in model(lines[-2] + lines[-1])]


def test_pickles_forks_and_threads(model):
    texts = [f"猫が{n}匹の魚を食べた。" for n in range(200)]
    first = model(texts[0])
    wanted = [analysis(model(text)) for text in texts]
    assert analysis(first) == wanted[0]
    with ThreadPoolExecutor(8) as threads:
        assert [*map(analysis, threads.map(pickle.loads(pickle.dumps(model)), texts))] == wanted
    if hasattr(os, "fork"):
        if not (child := os.fork()):
            os._exit(analysis(model(texts[1])) != wanted[1])
        assert os.waitpid(child, 0)[1] == 0
