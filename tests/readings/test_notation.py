import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kotowari._readings.notation import NotationFinder
from kotowari._readings.notation_kinds import NotationKind
from kotowari._text.counters import COUNTERS

read_notations = NotationFinder().notations
SPOKEN = """
    3匹=さんびき 2人=ふたり 第1人=第いちにん 1人前=いちにんまえ 1切れ=ひときれ 2袋=ふたふくろ
    1年1組=いちねんいちくみ 1組=ひとくみ 1コ=いっこ 1コイン=いちコイン 110番=ひゃくとおばん
    4月1日=しがつついたち 1日に3回=いちにちにさんかい 1日付=ついたち付 24日=にじゅうよっか
    04月01日=しがつついたち 0時=れいじ 3分の1=さんぶんのいち 3割5分=さんわりごぶ 二十歳=はたち
    二千二十四年=にせんにじゅうよねん 一〇〇=ひゃく 何本=なんぼん 何百=なんびゃく 数日=すうじつ
    十数人=じゅうすうにん 1.5億=いってんごおく 1,200千円=せんにひゃくせんえん
    均一100円=均一ひゃくえん 人数三人=人数さんにん 万一=万一 何者=何者 一=一
    2、3日=にさんにち 四五人=しごにん 二、三十人=にさんじゅうにん 5月2、3日=ごがつに、みっか
    9時00分=くじれいふん 1234-5=せんにひゃくさんじゅうよんのご
    1・5倍=いってんごばい 1・2年生=いち・にねんせい
    10:00=じゅうじ 10:00:00=じゅうじ 9:05:07=くじごふんななびょう 10:30分=じゅうじさんじゅっぷん
    2024/12/20=にせんにじゅうよねんじゅうにがつはつか 2024-04-01=にせんにじゅうよねんしがつついたち
    12/20=じゅうにがつはつか 1/2(月)=いちがつふつか(げつ) 大さじ1/2=大さじにぶんのいち
    1/4個=よんぶんのいっこ 3~5人=さんからごにん 1~2人=ひとりからふたり 3-5人=さんからごにん
    10時~12時=じゅうじからじゅうにじ 10:00-12:00=じゅうじからじゅうにじ 一緒~=一緒~
    1990-1995=せんきゅうひゃくきゅうじゅうからせんきゅうひゃくきゅうじゅうご
    -5℃~-1℃=まいなすごどからまいなすいちど F-15=えふ-じゅうご 3×4=さんかけるよん
    $5=ごどる $1.50=いちどるごじゅっせんと ¥500円=ごひゃくえん 50%=ごじゅっぱーせんと
    60kg=ろくじゅっきろぐらむ 60㎏=ろくじゅっきろぐらむ 5m²=ごへいほうめーとる 2LDK=にえるでぃーけー
    03-1234-5678=ぜろさんのいちにさんよんのごろくななはち
    〒100-0001=ゆうびんばんごういちぜろぜろのぜろぜろぜろいち 1-2-3=いちのにのさん
    1ー2ー3=いちのにのさん 本町2-5=本町にのご 2-3で=にたいさんで 16:9=じゅうろくたいきゅう
    1.2.3=いってんにてんさん No.1=なんばーわん ①本=いち本 Ⅲ世=さんせい III=さん
    SNS=えすえぬえす JR=じぇーあーる Q&A=きゅーあんどえー Tシャツ=てぃーシャツ Tokyo=Tokyo
    WONDERFUL=WONDERFUL https://example.com/A1=https://example.com/A1 A1@example.jp=A1@example.jp
"""


def spoken(text):
    """By the longest option at each place."""
    longest = {begin: readings for begin, readings, _ in read_notations(text)}
    parts = []
    while len(parts) < len(text):
        parts += longest.get(len(parts), text[len(parts)])
    return "".join(parts)


@pytest.mark.parametrize("row", SPOKEN.split())
def test_spoken(row):
    text, reading = row.split("=")
    assert spoken(text) == reading


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("3万円", ["さん|まん", "さん|まん|えん"]),
        ("1,200円", ["せんにひゃく||||", "せんにひゃく|||||えん"]),
        ("4時間", ["よん", "よ|じ", "よ|じ|かん"]),
        ("三百本", ["さん|びゃく", "さん|びゃっ|ぽん"]),
        ("三匹", ["さん|びき"]),
        ("10:30", ["じゅう||じ|さんじゅっぷん|"]),
        ("¥500", ["ごひゃくえん|||"]),
        ("25℃", ["にじゅうご||ど"]),
    ],
)
def test_options_and_their_division(text, options):
    assert ["|".join(option.readings) for option in read_notations(text)] == options


def test_kinds():
    assert [option.kind for option in read_notations("3本のCD、4F、五冊")] == list(NotationKind)


def check(text):
    options = read_notations(text)
    spans = [(begin, begin + len(readings)) for begin, readings, _ in options]
    assert spans == sorted(set(spans))
    assert all(end <= len(text) for _, end in spans)
    for _, readings, _ in options:
        assert readings[0]
        assert re.fullmatch("[ぁ-ゖー]+", "".join(readings))
    covered = {at for span in spans for at in range(*span)}
    assert all(at in covered for at, letter in enumerate(text) if letter.isdecimal())


PIECES = [
    *"01239٣,.:/-~+()、・ー〇一二三十百千万億何数零¥$〒%℃㎏㌔①⓪Ⅲ○第月日人分つ本歳のAIm \n",
    *["00", "10", "12", "000", "2024", "No.", "km/h", "時間"],
]


@settings(derandomize=True, max_examples=500)
@given(st.lists(st.sampled_from(PIECES), max_size=10).map("".join))
def test_options_are_well_formed_and_cover_every_digit(text):
    check(text)


def test_every_counter_has_a_reading_for_each_letter():
    for counter, readings in COUNTERS.items():
        assert len(readings) == len(counter)
        for number in ("1", "3", "二十", "何"):
            check(number + counter)


@pytest.mark.parametrize("piece", ["1", "1,", "1-", "1.", "一", "1万", "A"])
def test_long_runs(piece):
    check(piece * 5000)
