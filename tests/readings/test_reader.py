"""The reader of the bundled models."""

import json
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import output, shared

import kotowari
from kotowari._text.kana import is_hiragana, to_katakana

SPOKEN = """
    お巡りさん=オマワリサン 眩しい=マブシイ 謀反を起こす=ムホンヲオコス 血が出た=チガデタ
    丘を越える=オカヲコエル これは何ですか=コレハナンデスカ 店の前を通った=ミセノマエヲトオッタ
    彼は歌が上手だ=カレハウタガジョウズダ お腹が空いた=オナカガスイタ 8時頃=ハチジゴロ
    回転寿司=カイテンズシ 彼は金持ちだ=カレハカネモチダ 吉祥寺と下北沢=キチジョウジトシモキタザワ
    自由が丘と六本木=ジユウガオカトロッポンギ 佐渡市=サドシ 小林翔太くん=コバヤシショウタクン
    加藤結衣さん=カトウユイサン 高木さん=タカギサン 髙橋さん=タカハシサン 𠮷田さん=ヨシダサン
    國語の學校=コクゴノガッコウ 会社々長=カイシャシャチョウ YouTubeを見る=ユーチューブヲミル
    SNSとAI=エスエヌエストエーアイ 10:30に集合=ジュウジサンジュップンニシュウゴウ
    ¥500=ゴヒャクエン 60kg=ロクジュッキログラム 二十歳=ハタチ
    12/24(木)=ジュウニガツニジュウヨッカ(モク) 5日(土)=イツカ(ド) 中3の娘=チュウサンノムスメ
    午前中3回=ゴゼンチュウサンカイ CO2排出=シーオーツーハイシュツ CD2枚=シーディーニマイ
    B1F=チカイッカイ 1缶を=イッカンヲ 1人前あたり=イチニンマエアタリ 6枚切り=ロクマイギリ
    一人暮らし始めて=ヒトリグラシハジメテ 何時頃着く=ナンジゴロツク 当たったwww=アタッタwww
    おなかが空いて眠れない=オナカガスイテネムレナイ 席が空いた=セキガアイタ
    米を3合炊いた=コメヲサンゴウタイタ 米政府=ベイセイフ 十月一日=ジュウガツツイタチ
    25km/L=ニジュウゴキロメートルパーリットル 100平方メートル=ヒャクヘイホウメートル
    あと五分で着く=アトゴフンデツク 五名さま=ゴメイサマ 1周年記念=イッシュウネンキネン
    五分五分=ゴブゴブ 十二分に=ジュウニブンニ 四十九日=シジュウクニチ 八百屋=ヤオヤ 万歳=バンザイ
    〇〇さん=マルマルサン ○○株式会社=マルマルカブシキガイシャ
    五分待って=ゴフンマッテ 一九九五年の=センキュウヒャクキュウジュウゴネンノ
    二〇二六年三月=ニセンニジュウロクネンサンガツ 三五〇万=サンビャクゴジュウマン
    皿を回そう=サラヲマワソウ 入ろう=ハイロウ 深ければ危ない=フカケレバアブナイ
    怖ければやめる=コワケレバヤメル
"""
TEXTS = st.text("猫日本人行った上手々ヶ髙𠮷一二十歳3:¥kgAI アｶﾞー、\n\u3099") | st.text()


def yomi(doc):
    return to_katakana("".join(token.reading for token in doc))


@pytest.mark.parametrize("name", ["ja", "ja-fast"])
@pytest.mark.parametrize("row", SPOKEN.split())
def test_everyday_readings(name, row):
    text, reading = row.split("=")
    assert yomi(kotowari.load(name)(text)) == reading


@pytest.mark.parametrize("counter", [*"日分本回件冊杯倍名曲", "週間"])
@pytest.mark.parametrize("frame", ["{}です。", "あと{}で終わる。"])
def test_a_count_is_read_alike_in_kanji_and_in_digits(ja, counter, frame):
    numbers = {"十四": 14, "二十三": 23, "三十": 30, "五十": 50, "三百": 300, "八百": 800}
    for kanji, value in numbers.items():
        in_kanji, in_digits = (ja(frame.format(f"{n}{counter}")) for n in (kanji, value))
        assert yomi(in_kanji) == yomi(in_digits)


HOMOGRAPHS = """
    このカレーは辛い=コノカレーハカライ 一人で残業するのは辛い=ヒトリデザンギョウスルノハツライ
    鶏の唐揚げ=トリノカラアゲ
    受付の方に聞く=ウケツケノカタニキク 電車の方が早い=デンシャノホウガハヤイ
    靴下に穴が開いた=クツシタニアナガアイタ 新しいタブを開いて=アタラシイタブヲヒライテ
    明日は雪が降りますか=アシタハユキガフリマスカ 次の駅で降ります=ツギノエキデオリマス
    大分寒くなった=ダイブサムクナッタ 大分に旅行した=オオイタニリョコウシタ
    花の絵を描いた=ハナノエヲカイタ 100均で買った=ヒャッキンデカッタ
    神奈川県相模原市南区=カナガワケンサガミハラシミナミク
"""


@pytest.mark.parametrize("row", HOMOGRAPHS.split())
def test_the_words_around_a_homograph_choose_its_reading(ja, row):
    text, reading = row.split("=")
    assert yomi(ja(text)) == reading


def test_a_word_is_read_across_tokens_and_divided_among_them(ja):
    assert [t.reading for t in ja.tag(["お", "巡り", "さん"])] == ["お", "まわり", "さん"]
    assert [t.reading for t in ja.tag(["手", "土産"])] == ["て", "みやげ"]
    assert [t.reading for t in ja.tag(["二十", "歳"])] == ["はたち", ""]


def test_a_number_and_its_native_counter_share_their_furigana():
    printed = output("analyze", "-f", "furigana", input="一人で四月一日に")
    assert printed == "一人(ひとり)で四(し)月(がつ)一日(ついたち)に\n"


def test_a_notation_is_never_left_half_read(ja):
    assert is_hiragana("".join(t.reading for t in ja("総額3兆5000億円の1/2は10:30から¥1,200")))


@pytest.mark.xfail(reason="通る and 通う differ in tag, and the lemma keeps to the tagger's choice")
def test_the_lemma_follows_the_reading(ja):
    assert ja("店の前を通った")[-1].lemma == "通る"
    assert ja("毎日学校に通った")[-1].lemma == "通う"


def test_a_users_reading_wins_and_a_word_without_one_is_read(ja):
    own = ja.with_words([("高木", "人名", "たかき"), ("日本", "地名", "ひのもと"), "下北沢店"])
    assert (
        yomi(own("高木さんは日本の下北沢店にいる"))
        == "タカキサンハヒノモトノシモキタザワテンニイル"
    )


def test_english_phrases_and_addresses_stay_as_written(ja):
    assert yomi(ja("the first person")) == "thefirstperson"
    assert yomi(ja("https://apple.com/pen を開く")) == "https://apple.com/penヲヒラク"


def test_every_kanji_of_the_standard_is_read(ja):
    kanji = bytes(b for row in range(0xB0, 0xF4) for cell in range(0xA1, 0xFF) for b in (row, cell))
    letters = kanji.decode("euc_jis_2004", "ignore")
    assert len(letters) > 6000
    assert [each for each in letters if not is_hiragana(ja(each)[0].reading)] == []


@given(TEXTS)
def test_a_reading_is_the_same_however_it_is_reached(ja, text):
    doc = ja(text)
    for token in doc:
        if pieces := token._letter_readings:
            assert "".join(spelling for spelling, _ in pieces) == token.surface
            assert "".join(kana for _, kana in pieces) == token.reading
    copy = pickle.loads(pickle.dumps(doc))
    assert [(t.reading, t.romaji) for t in copy] == [(t.reading, t.romaji) for t in doc]
    assert yomi(ja.parse(text)) == yomi(doc)


def test_threads_may_read_one_doc(ja):
    text = "明日は日本橋で3人と会う。" * 300
    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(yomi, [ja(text)] * 8)) == {yomi(ja(text))}


def test_analysis_alone_does_not_open_the_reader():
    code = "import sys, kotowari; [t.tag for t in kotowari.load()('猫が3匹')]; print(*sys.modules)"
    assert b"_readings" not in subprocess.check_output([sys.executable, "-c", code])


@pytest.mark.parametrize(
    ("name", "exact", "errors"),
    [
        pytest.param(
            "jsut-test", 89.0, 0.8, marks=pytest.mark.xfail(reason="see docs/readings.md")
        ),
        ("jsut-test", 88.2, 0.9),
        ("stations", 92.0, 3.2),
    ],
)
def test_the_targets(name, exact, errors):
    scores = json.loads(output("evaluate", shared(f"corpora/ja-readings/{name}.tsv"), "--json"))
    assert scores["exact"] >= exact
    assert scores["errors"] <= errors
