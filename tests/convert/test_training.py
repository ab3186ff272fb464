"""The converter that `ja` has, built small from made-up text."""

import itertools
import random

import numpy as np
import pytest
from support import DATA

import kotowari
from kotowari._convert.converter import Converter
from kotowari._convert.topics import VECTOR_SIZE, VECTOR_UNIT
from kotowari._convert.training.costs import CostDictionary, CostedWord, Use
from kotowari._convert.training.estimation import estimate_models
from kotowari._convert.training.product import ConverterBuilder
from kotowari._convert.training.topics import train_topics
from kotowari._lexicon.lexicon import Lexicon
from kotowari._lm.character_lm import CharacterLM
from kotowari._lm.model import LanguageModel
from kotowari._lm.word_type import Numbering, WordType
from kotowari._progress import Progress
from kotowari._store.model_file import write_model
from kotowari._text.kana import to_hiragana

NOUNS = ["".join(letters) for letters in itertools.product("カキクケコサシスセソ", repeat=3)]
TOPICS = {"髪": NOUNS[:60], "神": NOUNS[60:120]}
COLLOCATIONS = [(NOUNS[500], "髪"), (NOUNS[501], "神")]
NOUN, PARTICLE, NAME, ENDING = 1, 2, 3, 4
COSTS = CostDictionary(
    [
        *(CostedWord(noun, to_hiragana(noun), NOUN, NOUN, 6144) for noun in NOUNS),
        *(CostedWord(text, "かみ", NOUN, NOUN, 6144) for text in ("髪", "神")),
        CostedWord("加美", "かみ", NAME, NAME, 9216),
        CostedWord("蚊", "か", NOUN, NOUN, 7168),
        CostedWord("実", "み", NOUN, NOUN, 7168),
        *(CostedWord(text, text, PARTICLE, PARTICLE, 512, Use.PIECE) for text in "がをに"),
        CostedWord("が", "が", ENDING, ENDING, 0, Use.PIECE),  # cheaper, but it follows no noun
        CostedWord("神に", "かみに", NOUN, PARTICLE, 2048, Use.PHRASE),
        CostedWord("紙に", "かみに", NOUN, PARTICLE, 0, Use.PHRASE),
    ],
    1024
    * np.array(
        [[3, 1, 2, 1, 1], [1, 3, 1, 3, 2], [5, 1, 1, 1, 1], [3, 5, 3, 5, 3], [1, 9, 9, 9, 9]],
        np.int16,
    ),
)


def build(base, path):
    """Each reading of かみ keeps company with its own nouns, always too far off for an n-gram."""
    tags = [tag.name for tag in base._tags]
    noun, particle = tags.index("名詞-普通名詞"), tags.index("助詞-格助詞")
    numbering = Numbering()
    rng = random.Random(0)
    stream = []
    for (word, nouns), _ in itertools.product([*TOPICS.items(), ("", NOUNS[120:])], range(3000)):
        texts = [*rng.sample(nouns, 1 if word else 4), *"がをにがを"]
        types = [WordType(t, to_hiragana(t), noun if len(t) > 1 else particle) for t in texts]
        if word and rng.random() < 0.03:
            types.append(WordType(word, "かみ", noun))
        stream += [*map(numbering.id_of, types), 0]
    arrays, about = base._file.arrays, base._file.description
    joins = np.array([at == particle for at in range(len(tags))], np.uint8)
    lexicon = Lexicon(arrays.section("lexicon"), base._tags)
    words = np.array(stream, np.uint32)
    models = estimate_models(lexicon, numbering.types, words[:7], words, joins, Progress())
    builder = ConverterBuilder(models, COSTS, COLLOCATIONS)
    settings, buffers = builder.pack(builder.entries)
    description = {**about, "settings": {**about["settings"], "converter": settings}}
    write_model(path, description, {**arrays.verified(), **buffers})
    return kotowari.load(path)


def assert_follows_the_topic(model):
    for word, nouns in TOPICS.items():
        texts = [model.convert(f"{noun}がをにがをかみ")[0].text for noun in nouns[:20]]
        assert texts == [f"{noun}がをにがを{word}" for noun in nouns[:20]]


def test_words_of_the_same_passages_get_close_vectors():
    topics, size = 60, 15
    rng = np.random.default_rng(0)
    passages = 1 + size * rng.integers(topics, size=(4000, 1)) + rng.integers(size, size=(4000, 12))
    passages[:, [5, 11]] = 0  # two sentences in each
    keys = ["", *map(str, range(topics * size))]
    packed = train_topics(passages.ravel().astype(np.uint32), keys)
    assert packed["rows"][0] == 0
    assert packed["vectors"].shape[1] == VECTOR_SIZE
    vectors = packed["vectors"][packed["rows"][1:]] / VECTOR_UNIT
    topic_of = np.arange(topics * size) // size
    cosines = vectors @ vectors.T
    is_same = topic_of[:, None] == topic_of
    assert cosines[is_same].mean() > 0.8
    assert abs(cosines[~is_same].mean()) < 0.1


@pytest.fixture(scope="module")
def built(tiny, tmp_path_factory):
    return build(tiny, tmp_path_factory.mktemp("models") / "converter")


def test_topics_reach_further_than_ngrams(built):
    assert_follows_the_topic(built)


def test_a_listed_collocation_chooses_the_homophone(built):
    for noun, word in COLLOCATIONS:
        assert built.convert(to_hiragana(f"{noun}をかみ"))[0].text == f"{noun}を{word}"


def test_a_connection_that_the_text_often_has_is_not_dear(built):
    costs = np.reshape(built._file.arrays.get("converter.connections.costs", "h"), (5, 5))
    assert costs[NOUN, NOUN] < COSTS.matrix[NOUN, NOUN]
    assert (costs <= COSTS.matrix).all()


def entries_of(model, reading):
    return model._components.converter.search.dictionaries[-1].entries(reading)


def test_a_word_gets_the_ids_that_suit_its_neighbours(built):
    (particle,) = (entry for entry in entries_of(built, "が") if entry.word > len(built._tags))
    assert (particle.left_id, particle.right_id, particle.word_cost) == (PARTICLE, PARTICLE, 512)


def test_listed_words_join_and_phrases_only_if_their_words_are_known(built):
    assert "加美" in [candidate.text for candidate in built.convert("かみ", 10)]
    (phrase,) = entries_of(built, "かみに")
    words = {entry.text: entry.word for kana in ("かみ", "に") for entry in entries_of(built, kana)}
    assert (phrase.text, phrase.word, phrase.tail) == ("神に", words["神"], (words["に"],))


def segmentations(model, kana):
    if not kana:
        yield []
    for end in range(1, len(kana) + 1):
        for entry in entries_of(model, kana[:end]):
            yield from ([entry, *rest] for rest in segmentations(model, kana[end:]))


@pytest.mark.parametrize("kana", ["かみに", "かみがかみ", "かみにかみを", "かかかをかみ"])
def test_the_search_finds_the_cheapest_path_of_the_product(built, kana):
    components = built._components
    arrays, settings = components.file.arrays, components.settings["converter"]
    powers = {"words": 0.5, "tags": 0.25, "letters": 0.5, "short_connections": 0.75}
    settings = {**settings, "powers": powers, "letter_bonus": 0, "topic_costs": (0, 0)}
    factors = {
        name: LanguageModel(arrays.section("language"), {name: 1}) for name in settings["parts"]
    }
    letters = CharacterLM(arrays.section("converter.letters"))
    matrix = np.reshape(arrays.get("converter.connections.costs", "h"), COSTS.matrix.shape)

    def cost(path):
        words = [*(word for entry in path for word in (entry.word, *entry.tail)), 0]
        total = sum(powers.get(name, 0) * sum(lm.costs_of(words)) for name, lm in factors.items())
        total += powers["letters"] * letters.cost("".join(entry.text for entry in path))
        lefts, rights = [*(e.left_id for e in path), 0], [0, *(e.right_id for e in path)]
        listed = int(matrix[lefts, rights].sum()) + sum(e.word_cost for e in path)
        return total + powers["short_connections"] * listed + sum(e.cost for e in path)

    # The character model's cost of a letter that it lacks is not the same in both.
    paths = [p for p in segmentations(built, kana) if all(e.word > len(built._tags) for e in p)]
    best = min(paths, key=cost)
    [(found, words)] = Converter(arrays, settings, components.tags).search.paths(kana, 1)
    assert [word.text for word in words] == [entry.text for entry in best]
    assert found == pytest.approx(cost(best), abs=20)


@pytest.mark.parametrize("again", [False, True])
def test_a_stored_adapted_model_opens(tmp_path, again):
    model = kotowari.load(DATA / "format-1" / "adapted.kotowari")
    if again:
        (tmp_path / "raw").write_text("犬が鳴く。", encoding="utf-8")
        model = kotowari.adapt(tmp_path / "raw", tmp_path / "model", model=model)
    assert model.convert("うさぎがないた。")[0].text == "兎が鳴いた。"
    assert_follows_the_topic(model)
