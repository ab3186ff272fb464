import pickle
from itertools import pairwise
from pathlib import Path

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from support import DATA, assert_covers, assert_trees, output, refusal, surfaces

import kotowari

MODELS = ["ja", *sorted(map(str, (DATA / "format-1").glob("*.kotowari")))]
FORMATS = {
    "ours": "word,tag,reading,count\n理環,名詞-人名,ことわ,3\n",
    "columns in another order": "単語の一覧\n\n読み;品詞;単語\nコトワ;人名;理環\n;;\n",
    "short": "理環,人名,ことわ\n",
    "ipadic": "理環,,,,名詞,固有名詞,人名,名,*,*,理環,コトワ,コトワ\n",
    "juman": "理環,1,1,5000.0,名詞,人名,*,*,理環,ことわ,*\n",
    "unidic": "理環,1,1,9,名詞,固有名詞,人名,名,*,*,コトワ,理環,理環,コトワ,*,*,固,*,*,*,*\n",
    "sudachi": "理環,4786,4786,5000,理環,名詞,固有名詞,人名,名,*,*,コトワ,理環,*,*,*,*,*\n",
    "ids that a spreadsheet spoiled": '理環,1E+00,NaN,"5,000",名詞,人名,*,*,理環,ことわ,*\n',
    "mozc with a title and commas": "私の辞書\n2026年\nことわ,理環,人名\n",
    "word last": "ことわ;人名;理環\n",
    "mozc": "# a comment\nことわ\t理環\t人名\t\nりかん\t理環\t抑制単語\n",
    "ms-ime": "!Microsoft IME Dictionary Tool\n!Version:\n\nことわ\t理環\t名\n",
}


def with_file(tmp_path, text, encoding="utf-8", model="ja"):
    (tmp_path / "words").write_bytes(text.encode(encoding))
    return kotowari.load(model, user_dict=tmp_path / "words")


@pytest.mark.filterwarnings("ignore:.*skipped (titles|suppressed)")
@pytest.mark.parametrize("name", FORMATS)
def test_every_format(tmp_path, name):
    analyzer = with_file(tmp_path, FORMATS[name], "utf-16" if name == "ms-ime" else "utf-8-sig")
    token = analyzer("昨日理環さんに会った。")[1]
    assert (token.surface, token.tag, token.reading) == ("理環", "名詞-人名", "ことわ")
    assert not token.is_unknown
    assert analyzer.convert("きのうことわさんがきた。")[0].text == "昨日理環さんが来た。"


@pytest.mark.xfail(reason="あった wins, after any name", strict=True)
def test_one_meets_a_users_person(ja):
    analyzer = ja.with_words([("理環", "人名", "ことわ")])
    assert analyzer.convert("きのうことわさんにあった。")[0].text == "昨日理環さんに会った。"


@pytest.mark.parametrize("model", MODELS, ids=lambda model: Path(model).stem)
def test_a_bare_word_may_hold_anything_and_matches_any_width_or_case(tmp_path, model):
    analyzer = with_file(tmp_path, "モーニング娘。\n藤岡弘、\nNew Relic\nA, B\n", model=model)
    for word in ("モーニング娘。", "ﾓｰﾆﾝｸﾞ娘｡", "藤岡弘、", "ＮＥＷ　relic", "A, B"):
        assert word in analyzer.split(f"猫 {word} が")
        assert not analyzer.tag(["猫", word])[1].is_unknown
    assert len(analyzer("モーニング娘。が").sentences) == 1


@pytest.mark.parametrize(
    ("word", "text", "kept"),
    [
        ("京都", "東京都に住む。", "東京"),
        ("国人", "外国人が来た。", "外国"),
        ("ロン", "エレクトロンを使う。", "エレクトロン"),
        ("cat", "concatenateする", "concatenate"),
        ("京都", "東京都から京都へ", "京都"),
        ("鬼滅の刃", "鬼滅の刃を読んだ。", "鬼滅の刃"),
        ("ズンドコ", "ズンドコサーバーを建てた。", "ズンドコ"),
        ("はがない", "アニメのはがないを見た。", "はがない"),
    ],
)
def test_a_word_wins_where_it_is_a_word_and_breaks_no_other(ja, word, text, kept):
    assert kept in ja.with_words([(word, "名詞")]).split(text)


@pytest.mark.parametrize(
    ("entry", "text", "form"),
    [
        (
            ("ググる", "動詞", "ぐぐる"),
            "昨日ググった。",
            ("ググった", "ググる", "ぐぐった", "ラ行-タ形"),
        ),
        (
            ("ググ", "ら行五段", "ぐぐ"),
            "まだググらない。",
            ("ググら", "ググる", "ぐぐら", "未然形"),
        ),
        (
            ("映える", "動詞一段", "ばえる"),
            "とても映えた。",
            ("映えた", "映える", "ばえた", "タ形"),
        ),
        (("エモい", "形容詞"), "実にエモかった。", ("エモかった", "エモい", "えもかった", "タ形")),
        (("チル", "形容動詞"), "少しチルな曲", ("チルな", "チルだ", "ちるな", "連体形")),
    ],
)
def test_verbs_and_adjectives_inflect(ja, entry, text, form):
    analyzer = ja.with_words([entry])
    token = analyzer(text)[1]
    assert (token.surface, token.lemma, token.reading) == form[:3]
    assert token.tag.endswith(form[3])
    assert not token.is_unknown


def test_english_inflects_too():
    en = kotowari.load("en").with_words([("zorp", "verb"), ("New Relic", "PROPN")])
    doc = en("She zorped it, zorping new relic.")
    assert [(t.lemma, t.tag[:2]) for t in (doc[1], doc[4], doc[5])] == [
        ("zorp", "VB"),
        ("zorp", "VB"),
        ("New Relic", "NN"),
    ]


def test_conversion_inflects_and_leaves_other_words_alone(ja):
    analyzer = ja.with_words(
        [("ググる", "動詞"), ("兄都", "地名", "きょうと"), ("葉", "名詞", "は")]
    )
    assert analyzer.convert("わたしはぐぐってみた。")[0].text == "私はググってみた。"
    assert analyzer.convert("わたしはきょうとにいく。")[0].text == "私は兄都に行く。"
    assert analyzer.convert("とうきょうとにすむ。")[0].text == "東京都に住む。"


def test_parsing_nbest_and_pickling(ja):
    analyzer = pickle.loads(
        pickle.dumps(ja.with_words(["吾輩は猫である"]).with_words(["坊っちゃん列車"]))
    )
    text = "吾輩は猫であるを坊っちゃん列車で読む。"
    assert [b.text for b in analyzer.parse(text).bunsetsu] == [
        "吾輩は猫であるを",
        "坊っちゃん列車で",
        "読む。",
    ]
    assert {doc[0].surface for doc in analyzer.nbest(text, 5)} == {"吾輩は猫である"}
    assert ja.split(text)[0] == "吾輩"


@given(
    st.lists(st.text("猫があ、。 aA1ー", min_size=1).filter(str.strip)),
    st.text("猫があ、。 aA1ー\n"),
)
def test_any_words_leave_a_whole_analysis(ja, words, text):
    analyzer = ja.with_words([(word, ["", "名詞", "副詞"][len(word) % 3]) for word in words])
    doc = analyzer.parse(text)
    assert_covers(doc)
    assert_trees(doc)
    assert surfaces(doc) == analyzer.split(text)


def test_a_voicing_mark_does_not_join_two_given_words(ja):
    words = ["か", "\u3099", "猫"]
    assert surfaces(ja.with_words(["が"]).tag(words)) == words
    assert ja.with_words([("か", "人名")]).tag(words)[0].tag == "名詞-人名"


AWKWARD_WORDS = (
    st.lists(
        st.sampled_from([*"かがハｶﾞﾟ猫aー1. \u3099\u309a\u0301\u200d\ufe0f\u2028", "か\u3099"]),
        min_size=1,
        max_size=2,
    )
    .map("".join)
    .filter(str.strip)
)


@pytest.mark.parametrize("model", [*MODELS, "ja-fast", "en"], ids=lambda model: Path(model).stem)
def test_given_words_stay_as_given_whatever_the_user_words(model):
    plain = kotowari.load(model)

    @given(st.lists(AWKWARD_WORDS, min_size=1, max_size=5), st.sampled_from(["", "副詞"]))
    @example(["か", "\u3099", "猫"], "")
    @example(["ﾊ", "ﾟ", "ン", "猫"], "副詞")
    def check(words, tag):
        pairs = [gap.join(pair) for pair in pairwise(words) for gap in ("", " ")]
        analyzer = plain.with_words([(word, tag) for word in words + pairs])
        assert surfaces(analyzer.tag(words)) == words

    check()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("ねこ /猫/\nいぬ /犬/\nとり 鳥\n", "words:3: expected a reading and /words/"),
        ("猫,猫,ネコ,名詞\n犬,犬,イヌ,名詞\n鳥,鳥\n", "words:3: expected a text, its tokens"),
        ("<plist><array><dict>", "words: not a valid property list"),
        ("word,tag\n\n,名詞\n", "words:3: the word is empty"),
        ('猫,名詞\n"犬"x,名詞\n', "words:2: bad quoting"),
        ("猫,1,1,1,名詞\n犬,1,1,1,名詞\n鳥,名詞\n", "words:3: expected a word, two ids"),
        ("ねこ\t猫\t名詞\nいぬ\t犬\t名詞\nとり\n", "words:3: expected a reading"),
        ('猫,名詞\n"犬\n鳥",名詞\n', "words:3: the word is over"),
        ("猫\n" + "犬" * 1001, "words:2: the word is over"),
    ],
)
def test_a_bad_row_is_named(tmp_path, text, cause):
    (tmp_path / "words").write_text(text, encoding="utf-8")
    assert cause in refusal("analyze", "--user-dict", tmp_path / "words")


def test_command_line(tmp_path):
    (tmp_path / "a").write_text("吾輩は猫である\n", encoding="utf-8")
    (tmp_path / "b").write_text("理環,ことわ\n", encoding="utf-8")
    both = ("--user-dict", tmp_path / "a", "--user-dict", tmp_path / "b")
    assert (
        output("analyze", "-f", "wakati", *both, input="理環の吾輩は猫である")
        == "理環 の 吾輩は猫である\n"
    )
    assert output("convert", *both, input="これはことわです") == "これは理環です\n"
