"""The order of a list, numbers, context, and the choice between readings of romaji."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import output

from kotowari._convert.characters import CharacterTable, pack_characters
from kotowari._convert.numbers import NumberWriter, in_digits, in_kanji
from kotowari._convert.words import ConvertedWord
from kotowari._store.arrays import Arrays
from kotowari._text.numerals import read_number

PIECES = "えき に は いしゃ きょう かんしょう を する はし が で いった"
PIECES += " しがつ ようか ん ー 、 3 a 猫 \u3099"
TYPED = st.lists(st.sampled_from([*PIECES.split(), " ", "\n"]), min_size=1, max_size=9).map("".join)


def texts(analyzer, typed, n=10, **options):
    return [candidate.text for candidate in analyzer.convert(typed, n, **options)]


def alternatives(analyzer, typed, **options):
    return analyzer.convert(typed, **options)[0].segments[0].alternatives


@pytest.mark.parametrize(
    ("typed", "text"),
    [
        ("あした", "明日"),
        ("おととい", "一昨日"),
        ("さみしい", "寂しい"),
        ("おつかれさまです", "お疲れ様です"),
    ],
)
def test_everyday_readings(ja, typed, text):
    assert text in texts(ja, typed, 3)


@pytest.mark.parametrize("typed", ["かんしょう", "こうしょう", "きかん"])
def test_every_real_word_comes_before_any_made_up_one(ja, typed):
    words = {text for _, text in ja._components.converter.words_read(typed)}
    assert len(words) > 15
    for listed in (texts(ja, typed, 300), alternatives(ja, typed)):
        last = max(map(listed.index, words))
        assert not [text for text in listed[:last] if text not in words and text[-1] > "ヿ"]


def test_every_noun_is_reachable_before_a_particle(ja):
    assert {"干渉を", "感傷を", "環礁を", "癇性を"} <= set(alternatives(ja, "かんしょうを"))
    assert "柿ます" not in alternatives(ja, "かきます")[:4]


@pytest.mark.parametrize(
    ("typed", "text"), [("やじるし", "→"), ("ほし", "☆"), ("ねこ", "🐈"), ("にこにこ", "(^^)")]
)
def test_symbols_follow_the_words(ja, typed, text):
    for listed in (texts(ja, typed, 100), alternatives(ja, typed)):
        assert text in [each.rstrip("\ufe0f") for each in listed[1:]]


def test_the_table_of_characters():
    table = CharacterTable(Arrays(pack_characters({"ほし": ["☆", "(^ ^)"], "ほ": ["帆"]})))
    assert [table.texts(key) for key in ("ほし", "ほ", "ほしい", "")] == [
        ["☆", "(^ ^)"],
        ["帆"],
        [],
        [],
    ]


@pytest.mark.parametrize(
    ("typed", "both"),
    [
        ("しがつようか", {"4月8日", "四月八日"}),
        ("さんびきのねこ", {"3匹の猫", "三匹の猫"}),
        ("さんまんごせんえん", {"3万5000円", "三万五千円"}),
        ("ごごさんじじゅうごふん", {"午後3時15分", "午後三時十五分"}),
    ],
)
def test_numbers_in_both_styles_and_dates_in_one(ja, typed, both):
    listed = texts(ja, typed, 50)
    assert both <= set(listed[:3])
    assert not re.search(r"4月八日|四月8日|3時十五分|三時15分|三万5|3万五", " ".join(listed))


def test_numerals_that_stay(ja):
    assert texts(ja, "ごじゅっぽひゃっぽ", 1) == ["五十歩百歩"]
    assert not re.search(r"1緒|4国", " ".join(texts(ja, "いっしょにしこくへいく")))
    assert all(text.startswith("4") for text in texts(ja, "4がつようか"))
    assert texts(ja, "しがつようか", 1, fixed={(0, 3): "四月"}) == ["四月八日"]
    assert texts(ja, "しがつようか", 1, fixed={(0, 3): "4月"}) == ["4月8日"]


@given(st.integers(1, 10**13))
def test_both_styles_are_the_same_number(value):
    assert read_number(in_kanji(value)) == read_number(str(value))
    writer = NumberWriter("あ", lambda _: True, (), ())
    for text in (in_kanji(value), in_digits(value)):
        variants = writer.variants([ConvertedWord(0, 1, text, 0)])
        assert [words[0].text for words in variants] == [in_digits(value), in_kanji(value)]


@pytest.mark.parametrize(
    "options",
    [{"fixed": {(0, 2): "駅"}}, {"fixed": {(0, 2): None}}, {"edges": [2]}],
)
def test_a_particle_after_a_fixed_span_or_an_edge(ja, options):
    assert texts(ja, "えきにいく", 1, **options) == ["駅に行く"]


def test_an_edge_prefers_a_longer_word_to_a_particle(ja):
    assert texts(ja, "ここではきものをぬぐ", 1, edges=[3]) == ["ここで履物を脱ぐ"]


def test_a_fixed_text_that_is_not_offered_is_context(ja):
    for chosen, rest in (("洋服を", "着る"), ("前髪を", "切る")):
        assert texts(ja, "あれをきる", 1, fixed={(0, 3): chosen}) == [chosen + rest]


def test_the_text_before_is_context(ja):
    for before, text in (("昨日は服を", "着る"), ("昨日は髪を", "切る")):
        assert texts(ja, "きる", before=before)[0] == text
        assert output("convert", "--before", before, input="きる") == text + "\n"
        assert alternatives(ja, "きる", before=before, fixed={(0, 2): "キル"})[1] == text
    assert texts(ja, "ました", 1, before="食べ") == ["ました"]
    assert texts(ja, "きる", before="服を。") == texts(ja, "きる")


@given(typed=TYPED, before=st.sampled_from(["", "駅", "猫が ", "\ud800👨"]), n=st.integers(1, 12))
def test_fixing_the_best_first_segment_changes_nothing(ja, ngram, typed, before, n):
    for analyzer in (ja, ngram):
        [best] = analyzer.convert(typed, before=before)
        for segment in best.segments[:1]:
            fixed = {(segment.start, segment.end): segment.text}
            found = analyzer.convert(typed, n, fixed=fixed, before=before)
            assert found[0].text == best.text
            assert [s.text for s in found[0].segments] == [s.text for s in best.segments]
            assert {each.segments[0].text for each in found} == {segment.text}


@given(typed=TYPED, before=st.sampled_from(["", "駅"]), n=st.integers(2, 40))
def test_any_list_is_ranked_and_any_alternative_can_be_fixed(ja, typed, before, n):
    found = ja.convert(typed, n, before=before)
    assert found[0].text == texts(ja, typed, 1, before=before)[0]
    assert len({each.text for each in found}) == len(found) <= n
    assert [each.score for each in found] == sorted((each.score for each in found), reverse=True)
    for segment in found[-1].segments:
        choice = segment.alternatives[len(segment.alternatives) // 2]
        [fixed] = ja.convert(typed, fixed={(segment.start, segment.end): choice}, before=before)
        assert (segment.start, choice) in [(s.start, s.text) for s in fixed.segments]


@pytest.mark.parametrize(
    ("typed", "text"),
    [("kinnyoubi", "金曜日"), ("rennai", "恋愛"), ("onna", "女"), ("konnichiha", "こんにちは")],
)
def test_the_score_chooses_how_nn_is_read(ja, typed, text):
    assert texts(ja, typed, 1, romaji=True) == [text]


def test_offsets_count_the_reading_that_was_chosen(ja):
    [found] = ja.convert("kinnyoubiniau", romaji=True, fixed={(0, 5): "金曜"})
    assert (found.reading, found.segments[0].reading) == ("きんようびにあう", "きんようび")
    assert {"近年", "禁煙"} <= set(texts(ja, "kinnenn", 5, romaji=True))


@pytest.mark.parametrize("typed", ["@neko_1さん", "3に", "12ご"])
def test_kana_never_lengthen_a_typed_number(ja, typed):
    digits = re.search(r"\d+", typed)[0]
    assert all(set(re.findall(r"\d+", text)) <= {digits} for text in texts(ja, typed, 3))
