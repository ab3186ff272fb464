"""Which words go together, counted in made-up text."""

from collections import Counter
from itertools import pairwise
from math import log

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from kotowari._convert.collocations import LONGEST_GAP, pair_key, stem_key
from kotowari._convert.training.collocations import collocation_gains
from kotowari._lm.word_type import Numbering, WordType

CONTENT, PARTICLE = 0, 1
JOINS = np.array([0, 1], np.uint8)
WORDS = [
    *(WordType(text, kana, CONTENT) for text, kana in [("風邪", "かぜ"), ("猫", "ねこ")]),
    *(WordType(text, kana, CONTENT) for text, kana in [("引く", "ひく"), ("引いた", "ひいた")]),
    *(WordType(kana, kana, PARTICLE) for kana in ("を", "ばかり")),
]
RARE = [WordType("鯖", "さば", CONTENT), WordType("読む", "よむ", CONTENT)]


def near_pairs(sentence):
    places = [at for at, word in enumerate(sentence) if word.tag == CONTENT]
    for left, right in pairwise(places):
        if sum(len(word.reading) for word in sentence[left + 1 : right]) <= LONGEST_GAP:
            yield stem_key(sentence[left].text), stem_key(sentence[right].text)


@given(st.lists(st.lists(st.sampled_from(WORDS), min_size=1, max_size=6), max_size=30))
def test_the_gains_are_those_of_plain_counting(sentences):
    sentences = [*sentences, *[RARE] * 3, *[WORDS[:2]] * 60]
    numbering = Numbering()
    stream = [number for each in sentences for number in (*map(numbering.id_of, each), 0)]
    pairs = [pair for sentence in sentences for pair in near_pairs(sentence)]
    lefts, rights = (Counter(side) for side in zip(*pairs, strict=True))
    wanted = {}
    for (left, right), count in Counter(pairs).items():
        gain = log((count + 0.5) / (lefts[left] * rights[right] / len(pairs) + 0.5))
        if count >= 3 and gain >= 1.5:
            wanted[pair_key(left, right)] = gain
    assert pair_key(stem_key("鯖"), stem_key("読んだ")) in wanted
    found = collocation_gains(numbering.types, np.array(stream, np.uint32), JOINS)
    assert found == pytest.approx(wanted)


def test_a_stem_leaves_out_the_hiragana_around_it():
    assert stem_key("引いた") == stem_key("引く") != stem_key("弾く")
    assert stem_key("お風呂") == stem_key("風呂")
    assert stem_key("つった") != stem_key("かいた")


@pytest.mark.parametrize(
    ("kana", "text"),
    [
        ("かぜをひいた", "風邪を引いた"),
        ("てんぷらをあげる", "天ぷらを揚げる"),
        ("おふろがわいた", "お風呂が沸いた"),
        ("かたがこる", "肩が凝る"),
        ("ともだちにあった", "友達に会った"),
    ],
)
def test_everyday_collocations(ja, kana, text):
    assert ja.convert(kana)[0].text == text


def test_the_text_before_the_input_chooses_too(ja):
    assert ja.convert("あげる", before="天ぷらを")[0].text == "揚げる"
