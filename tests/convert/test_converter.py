import json
import subprocess
import sys
import unicodedata
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import DATA, missed, output, refusal, scorer, shared

import kotowari

TYPED = "きょうはいしゃにいった"


def best(analyzer, text, **options):
    return analyzer.convert(text, **options)[0].text


@pytest.mark.parametrize("typed", ["とうきょうにいった", "トウキョウニイッタ", "ﾄｳｷｮｳﾆｲｯﾀ"])
def test_any_kana(ja, typed):
    assert best(ja, typed) == best(ja, "toukyouniitta", romaji=True) == "東京に行った"


def test_decomposed_kana(ja):
    assert best(ja, unicodedata.normalize("NFD", "ぱんがたべたい")) == "パンが食べたい"


@pytest.mark.parametrize(
    ("typed", "texts"),
    [
        ("さんびきのねこ", ("三匹の猫", "3匹の猫")),
        ("ろっぽんのえんぴつ", ("六本の鉛筆", "6本の鉛筆")),
        ("にせんにじゅうろくねん", ("2026年",)),
        ("ぱそこんで123かい", ("パソコンで123回",)),
        ("Pythonで ＡＰＩを、よぶ！👍", ("Pythonで ＡＰＩを、呼ぶ！👍",)),
        ("東京にいく", ("東京に行く",)),
        ("", ("",)),
    ],
)
def test_numbers_and_mixed_input(ja, typed, texts):
    assert best(ja, typed) in texts


@given(text=st.text("あいうかがきしんっーア1a猫、 \n\x00\ud800\u3099👨", max_size=12))
def test_candidates_are_ranked_distinct_and_tiled(ja, ngram, text):
    for analyzer in (ja, ngram):
        candidates = analyzer.convert(text, 6)
        assert candidates[0].text == best(analyzer, text)
        assert len({c.text for c in candidates}) == len(candidates)
        assert [c.score for c in candidates] == sorted((c.score for c in candidates), reverse=True)
        segments = candidates[-1].segments
        for part, whole in (("text", candidates[-1].text), ("reading", text)):
            assert "".join("".join(getattr(s, part) for s in segments).split()) == "".join(
                whole.split()
            )
        assert all(s.alternatives[0] == s.text for s in segments[:1])


def test_a_plain_sentence_has_as_many_candidates_as_were_asked_for(ja):
    typed = "あしたはいいてんきになるでしょう"
    texts = [candidate.text for candidate in ja.convert(typed, 8)]
    assert (len(set(texts)), texts[0]) == (8, ja.convert(typed)[0].text)


def test_segments_and_alternatives(ja):
    segments = ja.convert("きしゃがおちゃをのんだ")[0].segments
    assert [(s.reading, s.start, s.end) for s in segments] == [
        ("きしゃが", 0, 4),
        ("おちゃを", 4, 8),
        ("のんだ", 8, 11),
    ]
    assert {"記者が", "汽車が", "貴社が", "きしゃが", "キシャガ"} <= set(segments[0].alternatives)


def test_fixing_an_edge(ja):
    segments = ja.convert(TYPED, edges=[3])[0].segments
    assert [s.reading for s in segments] == ["きょう", "はいしゃに", "いった"]
    assert "歯医者に" in segments[1].alternatives
    assert best(ja, TYPED, fixed={(0, 4): None}) == "今日は医者に行った"
    segments = ja.convert(TYPED, fixed={(0, 8): None})[0].segments
    assert [s.reading for s in segments] == ["きょうはいしゃに", "いった"]


def test_fixing_a_choice(ja):
    assert best(ja, "はしをわたる") == "橋を渡る"
    for choice in ("端を", "はしを", "🥢を"):
        candidates = ja.convert("はしをわたる", 3, fixed={(0, 3): choice})
        assert [c.segments[0].text for c in candidates] == [choice] * 3


@pytest.mark.parametrize(
    "options",
    [
        {"edges": [99]},
        {"edges": [-1]},
        {"fixed": {(2, 2): "x"}},
        {"fixed": {(0, 3): "x", (2, 5): None}},
        {"fixed": {(0, 3): "x"}, "edges": [1]},
        {"n": -1},
    ],
)
def test_impossible_requests(ja, options):
    with pytest.raises(kotowari.KotowariError):
        ja.convert(TYPED, **options)


def test_a_long_line(ja):
    assert best(ja, "ねこがすきです。" * 5000).count("猫が好きです。") == 5000
    with pytest.raises(kotowari.KotowariError, match="at most 100,000"):
        ja.convert("あ" * 100_001)
    assert "<stdin>:2: the line is over" in refusal("convert", input="あ\n" + "あ" * 100_001)


def test_threads_agree(ja):
    with ThreadPoolExecutor(8) as pool:
        assert set(pool.map(lambda text: best(ja, text), [TYPED] * 200)) == {best(ja, TYPED)}


def test_score_prefers_good_japanese(ja):
    assert 0 > ja.score("猫が好きです。") > ja.score("猫です好きが。") > ja.score("鬮が齟きです。")


def test_command_line(tiny_path):
    assert output("convert", "--romaji", input="nekogasukida\n\ninu") == "猫が好きだ\n\n犬\n"
    assert output("convert", "--nbest", 3, input="はし").count("\t") == 2
    record = json.loads(output("convert", "--json", input="ねこがすきだ"))
    assert [s["text"] for s in record["candidates"][0]["segments"]] == ["猫が", "好きだ"]
    assert "--method ngram" in refusal("convert", "-m", tiny_path)


def test_analysis_never_asks_for_the_converters_tables():
    code = """
import kotowari
from kotowari._store.arrays import Arrays
get = Arrays.get
Arrays.get = lambda self, name, *a, **k: print(self._prefix) or get(self, name, *a, **k)
[token.reading for token in kotowari.load("ja")("猫が鳴く")]
"""
    asked = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert {prefix.partition(".")[0] for prefix in asked} == {
        "lexicon",
        "glossary",
        "linear",
        "reader",
    }


@pytest.mark.parametrize("corpus", ["KWDLC", "WAC"])
def test_the_manual_and_evaluate_agree_with_the_independent_scorer(corpus):
    gold = shared(f"corpora/ja-{corpus.lower()}/test.knp.gz")
    converted = output("convert", input=scorer("kana", gold))
    scores = json.loads(scorer("convert", gold, "-", input=converted))
    assert json.loads(output("evaluate", gold, "--json"))["conversion"] == scores
    figures = (DATA.parent.parent / "docs" / "figures.md").read_text(encoding="utf-8")
    assert f"| {corpus} | `ja` | {scores['f1']:.2f} | {scores['exact']:.1f} |" in figures


@cache
def converted_scores(corpus):
    gold = shared(f"corpora/{corpus}/test.knp.gz")
    return json.loads(
        scorer("convert", gold, "-", input=output("convert", input=scorer("kana", gold)))
    )


# A missed target follows what is reached, less room for the noise of training again.
@pytest.mark.parametrize(
    ("corpus", "f1", "exact"),
    [
        ("ja-kwdlc", 96.0, 51.5),
        missed("ja-kwdlc", 96.2, 52),
        ("ja-wac", 96.8, 54),
        missed("ja-wac", 97, 60),
    ],
)
def test_sentences(corpus, f1, exact):
    scores = converted_scores(corpus)
    assert (scores["f1"] >= f1, scores["exact"] >= exact) == (True, True)


@pytest.mark.parametrize(
    ("name", "first", "in_ten"),
    [
        ("mozc", 76, 95),
        ("anthy-phrases", 87, 99.4),
        missed("anthy-phrases", 87, 99.7),
        ("stations", 77, 97.5),
    ],
)
def test_lists(name, first, in_ten):
    gold = shared(f"corpora/ja-candidates/{name}.tsv")
    typed = "".join(row.partition("\t")[0] + "\n" for row in gold.read_text("utf-8").splitlines())
    lists = output("convert", "--nbest", 10, input=typed)
    scores = json.loads(scorer("candidates", gold, input=lists, tool="lists"))
    assert (scores["first"] >= first, scores["in_ten"] >= in_ten) == (True, True)


@pytest.mark.parametrize(
    ("kana", "text"), [("さきにたべてて", "先に食べてて"), ("ごみだしといて", "ゴミ出しといて")]
)
def test_contractions_are_not_taken_for_kanji(ja, kana, text):
    assert best(ja, kana) == text
