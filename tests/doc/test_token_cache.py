from functools import cache

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import kotowari
from kotowari._analyzer import components_of
from kotowari._doc import romaji
from kotowari._doc.dependence import dependence_of
from kotowari._doc.token_cache import TokenCache
from kotowari._formats.output import WRITERS, Record

# Each is written in several ways, by what stands beside it.
WORDS = "2 二十 4 人 日 歳 引っ越し 行っ た ち の する 、 。"
WORDS += ' ー う ゝ こ 勉強 君 太郎 東京 ソフト A " 「 さん'


@cache
def cache_of(name):
    """It lives on between examples, so that a token comes back with other neighbours."""
    return TokenCache(dependence_of)


@pytest.mark.parametrize("name", ["ja", "ja-ud"])
@given(st.lists(st.sampled_from([*WORDS.split(), " "]), max_size=12).map("".join))
@example("2と2人。引っ越し、引っ越しの日")
def test_the_cache_changes_no_format(name, text):
    analyzer = kotowari.load(name)
    doc, scheme = analyzer(text), components_of(analyzer).scheme
    for format_name in ("json", "conllu", "furigana", "ruby", "romaji", "normalized"):
        writer = WRITERS[format_name]
        for tokens in doc.sentences if writer.splits_sentences else [doc]:
            cached = writer.write(Record(tokens, scheme, each=cache_of(name).map))
            assert cached == writer.write(Record(tokens, scheme))


def test_tokens_of_one_kind_are_spaced_alike(ja, monkeypatch):
    texts = [first + second for first in WORDS.split() for second in WORDS.split()]
    texts += ["大阪さん", "ウサギソフト", "猫ウサギ", "10人", "3ソフト", "Bさん", "第2", "お勉強"]
    docs = list(ja.pipe(texts))
    kept = [WRITERS["romaji"].write(Record(doc, "juman")) for doc in docs]
    monkeypatch.setattr(romaji, "_separators", {})
    monkeypatch.setattr(romaji, "_keep_separator", lambda pair, between: None)
    assert [WRITERS["romaji"].write(Record(doc, "juman")) for doc in docs] == kept


def test_a_word_is_worked_on_once(ja):
    seen, tokens = [], TokenCache(dependence_of)

    def surface(token):
        seen.append(token.surface)
        return token.surface

    assert tokens.map(surface, ja("猫と猫と猫。")) == [*"猫と猫と猫。"]
    assert seen == [*"猫と。"]
