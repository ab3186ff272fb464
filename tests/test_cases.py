"""Text that trips other analysers. The expected values are model-labelled."""

import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import assert_covers, output, surfaces

TRICKY = " \t\n\r　\x00\ud800\u3099\u200d\ufe0f\U000e0100\U0001f1ef"
TRICKY += "ーぁ〜ﾞｶ㍿…,.:/@1一aAあすごい猫。「」👨"


def analysis(doc):
    return [(t.tag, t.lemma, t.reading) for t in doc]


@settings(max_examples=400)
@given(text=st.text(TRICKY, max_size=30) | st.text(st.characters(), max_size=30))
def test_any_text_is_covered(ja, tiny, ngram, text):
    for analyzer in (ja, tiny, ngram):
        doc = analyzer(text)
        assert_covers(doc)
        assert analyzer.split(text) == surfaces(doc)
        assert analyzer.nbest(text, 2)[0] == doc
        assert all(t.lemma and t.reading for t in doc)
        assert [t for sentence in doc.sentences for t in sentence] == list(doc)


def test_white_space(ja):
    doc = ja(" 猫 が\t鳴く　　")
    assert [(t.surface, t.start) for t in doc] == [("猫", 1), ("が", 3), ("鳴く", 5)]


def test_characters_that_expand_when_folded(ja):
    assert ja.split("それは…㍿の①番") == ["それ", "は", "…", "㍿", "の", "①", "番"]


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
def test_loose_voicing_marks(ja, text):
    assert "".join(ja.split(text)) == text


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
def test_clusters_are_not_cut(ja, text, cluster):
    for doc in ja.nbest(text, 20):
        assert any(cluster in token.surface for token in doc)


def test_a_glyph_variant_is_the_same_word(ja):
    assert analysis(ja("葛\U000e0100飾区")) == analysis(ja("葛飾区"))


@pytest.mark.parametrize("control", ["\x00", "\ud800", "\x1b"])
def test_control_characters(ja, control):
    assert ja.split(f"前{control}後") == ["前", control, "後"]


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
        ("ありがとー", "ありがとう", "感動詞"),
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


def test_nothing(ja):
    assert len(ja("")) == len(ja("\n")) == len(ja.tag([])) == 0
    assert ja.split(" ") == ja("").sentences == []


def test_quoted_sentences(ja):
    text = "彼は「行く。すぐ戻る。」と言った。"
    assert [sentence.text for sentence in ja(text * 2).sentences] == [text, text]


def test_lines_are_analysed_apart(ja):
    lines = ["東京に行っ", "たまご焼き", "を食べた。"]
    assert analysis(ja("\r\n".join(lines))) == [row for x in lines for row in analysis(ja(x))]


def test_readings_as_spoken():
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
    lines = output("analyze", "-f", "yomi", input="\n".join(readings)).splitlines()
    assert dict(zip(readings, lines, strict=True)) == readings
