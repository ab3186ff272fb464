"""The converter that `ja` has, built small from made-up text."""

import itertools
import random

import numpy as np
import pytest
from support import DATA

import kotowari
from kotowari._adapt.converter_training import train_converter
from kotowari._language.word_type import Numbering, WordType
from kotowari._lexicon.lexicon import Lexicon
from kotowari._progress import Progress
from kotowari._store.model_file import write_model
from kotowari._text.kana import to_hiragana

NOUNS = ["".join(letters) for letters in itertools.product("カキクケコサシスセソ", repeat=3)]
FIELDS = {"髪": NOUNS[:60], "神": NOUNS[60:120]}


def build(base, path):
    """Each reading of かみ keeps company with its own nouns, always too far off for an n-gram."""
    tags = [tag.name for tag in base._tags]
    noun, particle = tags.index("名詞-普通名詞"), tags.index("助詞-格助詞")
    numbering, chance, stream = Numbering(), random.Random(0), []
    for (word, nouns), _ in itertools.product([*FIELDS.items(), ("", NOUNS[120:])], range(3000)):
        texts = [*chance.sample(nouns, 1 if word else 4), *"がをにがを"]
        types = [WordType(t, to_hiragana(t), noun if len(t) > 1 else particle) for t in texts]
        if word and chance.random() < 0.03:
            types.append(WordType(word, "かみ", noun))
        stream += [*map(numbering.id_of, types), 0]
    arrays, about = base._file.arrays, base._file.description
    joins = np.array([at == particle for at in range(len(tags))], np.uint8)
    lexicon, words = Lexicon(arrays.section("lexicon"), base._tags), np.array(stream, np.uint32)
    settings, buffers = train_converter(
        lexicon, numbering.types, words[:7], words, joins, Progress()
    )
    description = {**about, "settings": {**about["settings"], "converter": settings}}
    write_model(path, description, {**arrays.verified(), **buffers})
    return kotowari.load(path)


def assert_follows_the_topic(model):
    for word, nouns in FIELDS.items():
        texts = [model.convert(f"{noun}がをにがをかみ")[0].text for noun in nouns[:20]]
        assert texts == [f"{noun}がをにがを{word}" for noun in nouns[:20]]


def test_topics_reach_further_than_ngrams(tiny, tmp_path):
    assert_follows_the_topic(build(tiny, tmp_path / "model"))


@pytest.mark.parametrize("again", [False, True])
def test_a_stored_adapted_model_opens(tmp_path, again):
    model = kotowari.load(DATA / "format-1" / "adapted.kotowari")
    if again:
        (tmp_path / "raw").write_text("犬が鳴く。", encoding="utf-8")
        model = kotowari.adapt(tmp_path / "raw", tmp_path / "model", model=model)
    assert model.convert("うさぎがないた。")[0].text == "兎が鳴いた。"
    assert_follows_the_topic(model)
