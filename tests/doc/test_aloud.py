"""Furigana, pronunciation and romaji, of tokens and of lines."""

import html
import json
import pickle
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import DATA, output, refusal

import kotowari
from kotowari._doc.doc import listed_doc
from kotowari._doc.token_cache import TokenCache
from kotowari._formats.juman import juman_tag
from kotowari._formats.mecab import feature_layout
from kotowari._formats.output import WRITERS, Record
from kotowari._text.kana import to_hiragana
from kotowari._text.romanization import RomajiStyle, romanize

TEXTS = st.text(
    '東京行思十人日歳々ヶはへをういおっんゃゝゞーアッｶﾞ2０a<&"。「・ \u3000\t😀\u3099', max_size=16
)


def written(name, doc, **style):
    return (
        WRITERS[name]
        .write(Record(doc, "juman", romaji_style=RomajiStyle(**style)))
        .decode()
        .removesuffix("\n")
    )


def doc_of(*words):
    """From (surface, tag, readings): one for each letter, with | between."""
    rows, letters, text = [], [], ""
    for surface, tag, kana in words:
        parts = kana.split("|")
        tag = juman_tag(tuple(tag.split("-")))
        rows.append((len(text), len(text + surface), tag, surface, "".join(parts), False, 0))
        letters.append(tuple(zip(surface, parts, strict=True)))
        text += surface
    return listed_doc(text, rows, 0, None, None, letters)


def imported_doc(*words):
    """From a surface and its features, as MeCab prints them."""
    rows, features, text = [], [], ""
    for surface, *cells in (word.split(",") for word in words):
        _, lemma_at, reading_at = feature_layout(cells, 6)
        tag, reading = juman_tag(tuple(cells[:6])), to_hiragana(cells[reading_at])
        rows.append((len(text), len(text + surface), tag, cells[lemma_at], reading, False, 0))
        features.append(tuple(cells))
        text += surface
    return listed_doc(text, rows, 0, None, features)


@pytest.mark.parametrize(
    ("text", "said", "romaji"),
    [
        ("田中さんは東京都へ", "タナカサンワトーキョートエ", "Tanaka-san wa Tōkyō-to e"),
        ("お寿司を食べました。", "オスシオタベマシタ。", "osushi o tabemashita."),
        ("行こうと思う", "イコートオモウ", "ikō to omou"),
        ("こんにちは、井上先生", "コンニチワ、イノウエセンセー", "konnichiwa, Inoue sensei"),
        ("母または父には", "ハハマタワチチニワ", "haha matawa chichi ni wa"),
        ("大きい犬", "オーキーイヌ", "ōkii inu"),
        ("客を招いた", "キャクオマネイタ", "kyaku o maneita"),
        ("そう言う", "ソーユー", "sō iu"),
        ("鼻血が続く", "ハナジガツズク", "hanaji ga tsuzuku"),
        ("元気ですか？", "ゲンキデスカ？", "genki desu ka?"),
        ("学生であるので", "ガクセーデアルノデ", "gakusei de aru node"),
        ("見ていなかった", "ミテイナカッタ", "mite inakatta"),
        ("金曜日に切符を一枚", "キンヨービニキップオイチマイ", "kin'yōbi ni kippu o ichimai"),
        ("「ソウルのパーティー」と", "「ソウルノパーティー」ト", '"Souru no pātī" to'),
        ("３人と2人", "サンニントフタリ", "3-nin to futari"),
        ("二人で二十日に", "フタリデハツカニ", "futari de hatsuka ni"),
        ("四月一日から三日間", "シガツツイタチカラミッカカン", "shigatsu tsuitachi kara mikkakan"),
        ("駐車場の冷蔵庫", "チューシャジョーノレーゾーコ", "chūshajō no reizōko"),
        ("それ以外は5分ほど", "ソレイガイワゴフンホド", "sore igai wa 5-fun hodo"),
        ("麻婆豆腐を", "マーボードーフオ", "mābōdōfu o"),
        ("今日は-3℃", "キョーワマイナスサンド", "kyō wa -3℃"),
    ],
)
def test_pronunciation_and_romaji(ja, text, said, romaji):
    doc = ja(text)
    assert (written("pronunciation", doc), written("romaji", doc)) == (said, romaji)


@pytest.mark.parametrize(
    ("sounds", "hepburn", "kunrei"),
    [
        ("まっちゃ", "matcha", "mattya"),
        ("しんじゅく", "shinjuku", "sinzyuku"),
        ("ふつウ", "futsū", "hutû"),
        ("げんいん", "gen'in", "gen'in"),
        ("しんぶん", "shinbun", "sinbun"),
        ("ふぁっしょん", "fasshon", "fassyon"),
        ("うぃーく", "wīku", "wîku"),
        ("でゅえっと", "dyuetto", "dyuetto"),
        ("ちぇっく", "chekku", "tyekku"),
        ("あっ", "a", "a"),
    ],
)
def test_syllables(sounds, hepburn, kunrei):
    assert (romanize(sounds), romanize(sounds, RomajiStyle(kunrei=True))) == (hepburn, kunrei)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("取り扱いに注意", "取(と)り扱(あつか)いに注意(ちゅうい)"),
        (" 3人と2人 ", " 3人(にん)と2人(ふたり) "),
        ("TシャツとDVD", "TシャツとDVD"),
        ("3ヶ月", "3ヶ月(かげつ)"),
    ],
)
def test_furigana(ja, text, expected):
    assert written("furigana", ja(text)) == expected


def test_the_boundaries_between_letters_decide_long_vowels():
    doc = doc_of(
        ("格子", "名詞", "こう|し"), ("子牛", "名詞", "こ|うし"), ("毛糸", "名詞", "け|いと")
    )
    assert [token.pronunciation for token in doc] == ["コーシ", "コウシ", "ケイト"]
    assert [token.romaji for token in doc] == ["kōshi", "koushi", "keito"]


def test_a_reading_that_tokens_share():
    doc = doc_of(
        ("二十", "名詞-数詞", "はたち|"),
        ("歳", "接尾辞-名詞性名詞助数辞", ""),
        ("で", "助詞", "で"),
        ("¥", "特殊-記号", "ごひゃくえん"),
        ("500", "名詞-数詞", "||"),
    )
    assert [token.furigana for token in doc[:2]] == [(("二十", "はたち"),), (("歳", ""),)]
    assert [written(name, doc) for name in ("furigana", "pronunciation", "romaji")] == [
        "二十歳(はたち)で¥500",
        "ハタチデゴヒャクエン",
        "hatachi de ¥500",
    ]


def test_ipadic():
    doc = imported_doc(
        "物音,名詞,一般,*,*,*,*,物音,モノオト,モノオト",
        "を,助詞,格助詞,一般,*,*,*,を,ヲ,ヲ",
        "追っ,動詞,自立,*,*,五段・ワ行促音便,連用タ接続,追う,オッ,オッ",
        "て,助詞,接続助詞,*,*,*,*,て,テ,テ",
        "行こ,動詞,非自立,*,*,五段・カ行促音便,未然ウ接続,行く,イコ,イコ",
        "う,助動詞,*,*,*,不変化型,基本形,う,ウ,ウ",
    )
    assert written("pronunciation", doc) == "モノオトオオッテイコー"
    assert written("romaji", doc) == "monooto o otte ikō"
    assert [token.romaji for token in doc[2:]] == ["ot", "te", "ikō", ""]


def test_unidic():
    def word(surface, tag, lemma, said, kana):
        return ",".join([surface, tag, "*", lemma, "*", said, *"*" * 7, kana, *"*" * 8])

    doc = imported_doc(
        word("京成", "名詞,固有名詞,一般,*,*,*", "京成", "ケーセー", "ケイセイ"),
        word("は", "助詞,係助詞,*,*,*,*", "は", "ワ", "ハ"),
        word("混ん", "動詞,一般,*,*,五段-マ行,連用形-撥音便", "込む", "コン", "コン"),
        word("だ", "助動詞,*,*,*,助動詞-タ,終止形-一般", "た", "ダ", "ダ"),
    )
    assert written("pronunciation", doc) == "ケーセーワコンダ"
    assert written("romaji", doc) == "Keisei wa konda"


@pytest.mark.parametrize("name", ["ja", DATA / "format-1" / "mecab.kotowari"])
def test_a_users_reading(name):
    doc = kotowari.load(name).with_words([("光ノ上", "名詞", "こうのうえ")])("光ノ上")
    for (token,) in (doc, pickle.loads(pickle.dumps(doc))):
        assert token.furigana == (("光", "こう"), ("ノ", None), ("上", "うえ"))
        assert (token.pronunciation, token.romaji) == ("コーノウエ", "kōnoue")


def test_english_stays_as_it_is():
    doc = kotowari.load("en")("He’d “never”  seen it… (I think)")
    for token in doc:
        assert token.pronunciation == token.romaji == token.surface
        assert token.furigana == ((token.surface, None),)
    assert written("romaji", doc) == written("furigana", doc) == doc.text


@given(text=TEXTS)
def test_furigana_covers_the_text_and_pickles_agree(model, text):
    def strings(doc):
        return [(token.furigana, token.pronunciation, token.romaji) for token in doc]

    doc = model(text)
    assert strings(doc) == strings(pickle.loads(pickle.dumps(doc)))
    assert all("".join(run for run, _ in token.furigana) == token.surface for token in doc)
    bare = re.sub("</?ruby>|<rt>[ぁ-ゖゝゞー]+</rt>", "", written("ruby", doc))
    assert "<" not in bare
    assert html.unescape(bare) == text
    assert not re.search("[ぁ-ゔァ-ヴ]", written("romaji", doc))


@pytest.mark.parametrize("name", ["yomi", "pronunciation"])
@given(texts=st.lists(TEXTS, max_size=6))
def test_the_cached_writer_agrees_with_the_plain_one(model, name, texts):
    writer, docs = WRITERS[name], [model(text) for text in [*texts, "こ ゝ", "す ゝ"]]
    cached = TokenCache().apply(lambda each: writer.lines.write(docs, each), docs)
    assert cached.decode() == "".join(written(name, doc) + "\n" for doc in docs)


def test_the_commands_options():
    def analysed(*options):
        return output("analyze", *options, input="新宿で抹茶を飲もう")

    assert analysed("-f", "romaji", "--no-macrons") == "Shinjuku de matcha o nomo\n"
    record = json.loads(analysed("-f", "json", "--kunrei"))
    assert record["romaji"] == "Sinzyuku de mattya o nomô"
    assert record["tokens"][-1]["furigana"] == [["飲", "の"], ["もう", None]]
    assert "-f romaji" in refusal("analyze", "-f", "yomi", "--kunrei")
