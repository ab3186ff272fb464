"""The Japanese that people type. The expected values are model-labelled."""

import pytest

import kotowari

# A text, and then a word that it has: its surface, lemma and part of speech.
CASUAL = """
    全然わかんない わかん わかる 動詞
    そんなの知らんよ 知ら 知る 動詞
    何してんの して する 動詞
    もう帰んなきゃ 帰ん 帰る 動詞
    先に食べちゃった 食べちゃ 食べる 動詞
    そんなの知らねえよ ねえ ない 接尾辞
    それすげえな すげえ すごい 形容詞
    宿題はやっとくね やっ やる 動詞
    行かなあかん あかん あかん 形容詞
    明日は行けへんねん へん ぬ 助動詞
    今日は雨やで や だ 判定詞
    もっと頑張れよ 頑張れ 頑張る 動詞
    早く行け 行け 行く 動詞
    こっち来い 来い 来る 動詞
    そろそろ帰ろっか 帰ろっ 帰る 動詞
    どうしよっかな しよっ する 動詞
    絶対行くっしょ っしょ だろう 助動詞
    ていうか何それ ていうか ていうか 接続詞
    それどうなん？ ん の 助詞
    ちゃうねん ちゃう 違う 動詞
    動画がバズった バズった バズる 動詞
    この曲はエモかった エモかった エモい 形容詞
"""
COINED = """
    昨日からずっとポニョってる ポニョって ポニョる 動詞
    また画面がゾビった ゾビった ゾビる 動詞
    ここではヌポらないでね ヌポら ヌポる 動詞
    この店はとてもギョモかった ギョモかった ギョモい 形容詞
    部屋がゾモくて困る ゾモくて ゾモい 形容詞
"""


def rows(table):
    return [line.split() for line in table.strip().splitlines()]


@pytest.mark.parametrize(("text", "surface", "lemma", "pos"), rows(CASUAL))
def test_casual_speech(ja, text, surface, lemma, pos):
    assert (surface, lemma, pos) in [(t.surface, t.lemma, t.pos) for t in ja(text)]


def test_the_fast_model_has_most_of_it():
    fast = kotowari.load("ja-fast")
    missed = [
        text
        for text, *word in rows(CASUAL) + rows(COINED)
        if word not in [[t.surface, t.lemma, t.pos] for t in fast(text)]
    ]
    assert len(missed) <= 3, missed


@pytest.mark.parametrize(("text", "surface", "lemma", "pos"), rows(COINED))
def test_a_coined_word_inflects(ja, text, surface, lemma, pos):
    found = [(t.surface, t.lemma, t.pos) for t in ja(text) if t.is_unknown]
    assert found == [(surface, lemma, pos)]


@pytest.mark.parametrize(
    "words",
    [
        "すもも も もも も もも の うち",
        "きょう は てんき が いい ので こうえん に いき ます",
        "わたし は まいにち がっこう で べんきょう して い ます",
    ],
)
def test_text_in_hiragana(ja, words):
    assert ja.split(words.replace(" ", "")) == words.split()


@pytest.mark.parametrize("word", ["サブスク", "令和", "インスタ", "自撮り"])
def test_modern_words_are_known(ja, word):
    first = ja(f"{word}の話をした")[0]
    assert (first.surface, first.is_unknown) == (word, False)


def test_a_trained_model_learns_endings_from_its_new_words(tmp_path):
    stems = [first + second for first in "カキクケコ" for second in "パピプペポ"]
    sentences = (
        f"猫 ねこ 猫 名詞 6 普通名詞 1 * 0 * 0\nが が が 助詞 9 格助詞 1 * 0 * 0\n"
        f"{stem}った {stem}った {stem}る 動詞 2 * 0 子音動詞ラ行 10 タ形 10\nEOS\n"
        for stem in stems
    )
    (tmp_path / "corpus").write_text("".join(sentences), "utf-8")
    last = kotowari.train(tmp_path / "corpus", tmp_path / "model")("猫がバズった")[-1]
    assert (last.surface, last.lemma, last.is_unknown) == ("バズった", "バズる", True)
