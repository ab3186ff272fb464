from concurrent.futures import ThreadPoolExecutor
from functools import cache

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import kotowari
from kotowari._analyzer import components_of
from kotowari._doc import running_romaji
from kotowari._doc.dependence import dependence_of
from kotowari._doc.token_cache import UNCACHED, TokenCache
from kotowari._formats.output import WRITERS, Record

# Each is written in several ways, by what stands beside it.
WORDS = "2 二十 4 人 日 歳 引っ越し 行っ た ち の する 、 。"
WORDS += ' ー う ゝ こ 勉強 君 太郎 東京 ソフト A " 「 さん お 待ち 一 匹'


@cache
def cache_of(name):
    """It lives on between examples, so that a token comes back with other neighbours."""
    return TokenCache(dependence_of)


def every_format(doc, scheme, each):
    return [
        writer.write(Record(tokens, scheme, each=each))
        for writer in WRITERS.values()
        if not writer.needs_tree
        for tokens in (doc.sentences if writer.splits_sentences else [doc])
    ]


@pytest.mark.parametrize("name", ["ja", "ja-ud"])
@given(st.lists(st.sampled_from([*WORDS.split(), " "]), max_size=12).map("".join))
@example("2と2人。引っ越し、引っ越しの日")
@example("待ちする。お待ちする。2 人、2人")
def test_the_cache_changes_no_format(name, text):
    analyzer = kotowari.load(name)
    doc, scheme = analyzer(text), components_of(analyzer).scheme
    cached = cache_of(name).apply(lambda each: every_format(doc, scheme, each), [doc])
    assert cached == every_format(doc, scheme, UNCACHED)


def test_threads_may_share_a_cache(ja):
    texts = [first + second for first in WORDS.split() for second in WORDS.split()[:8]]
    shared = TokenCache(dependence_of)

    def cached(doc):
        return shared.apply(lambda each: every_format(doc, "juman", each), [doc])

    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(cached, map(ja, texts)))
    assert found == [every_format(ja(text), "juman", UNCACHED) for text in texts]


@pytest.mark.parametrize("name", ["ja", "ja-ud"])
def test_tokens_of_one_kind_are_spaced_alike(name):
    others = "大阪 市 猫 ウサギ 円 語 食べ 読み て 過ぎる 始める ない 第 約 10 B"
    words = f"{WORDS} {others}".split()
    docs = list(kotowari.load(name).pipe(first + second for first in words for second in words))

    def written(doc):
        return WRITERS["romaji"].write(Record(doc, "juman"))

    kept = [*map(written, docs)]
    assert [running_romaji.forget_spaces() or written(doc) for doc in docs] == kept


def test_a_word_is_worked_on_once(ja):
    seen, doc = [], ja("猫と猫と猫と。")

    def surface(token):
        seen.append(token.surface)
        return token.surface

    found = TokenCache(dependence_of).apply(lambda each: each(surface, doc), [doc])
    assert (found, seen) == ([*"猫と猫と猫と。"], [*"猫と。"])
