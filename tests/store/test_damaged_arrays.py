"""Nonsense under right checksums is refused or harmless, in every component of every model."""

import random
from array import array
from pathlib import Path

import pytest
from support import DATA

import kotowari
from kotowari._lm.ngram_table import NgramTable
from kotowari._store.arrays import Arrays
from kotowari._store.model_file import ModelFile, write_model

# Known words, and unknown ones that occur twice, so that the joint model has work to do.
TEXT = "猫がバナナを3本食べたー。兎鳥とズンドコがズンドコを見た。the mill zorps. Dogs ran zorps"


def read_tokens(docs):
    for doc in docs:
        assert all(isinstance(t.tag + t.lemma + t.reading + t.normalized, str) for t in doc)
        assert all(isinstance(t.morph, dict) for t in doc)


def analyze(path):
    analyzer = kotowari.load(path)
    read_tokens([*analyzer.nbest(TEXT, 3), analyzer.tag(["猫", "が", "zorps"])])
    assert analyzer.split(TEXT)


def add_words(path):
    words = ["兎鳥", ("ズンドコる", "動詞"), ("zorp", "verb")]
    read_tokens([kotowari.load(path).with_words(words)(TEXT)])


def parse(path):
    doc = kotowari.load(path).parse(TEXT)
    assert all(token.relation is not None for token in doc)
    assert all(chunk.text for chunk in doc.bunsetsu + doc.entities)


def retag(path):
    for decoder in ("gibbs", "annealing"):
        read_tokens(kotowari.load(path).retag([TEXT, TEXT], decoder=decoder))


def discover(path):
    assert isinstance(kotowari.discover(texts=[TEXT], model=path), list)


def convert(path):
    assert kotowari.load(path).convert("ねこがばななをさんぼんたべた。", 3)[0].segments


def score(path):
    kotowari.load(path).score("猫が兎鳥とヂョヌゲを食べた。")


def adapt(path):
    text = path.with_name("raw.txt")
    text.write_text(f"{TEXT}\n" * 3, encoding="utf-8")
    kotowari.adapt(text, path.with_name("adapted"), model=path, new_words=False)


@pytest.mark.parametrize(
    ("name", "uses"),
    [
        ("ja", (analyze, parse, retag, discover, convert, score)),
        ("ja-ud", (analyze, parse, retag)),
        ("en", (analyze, parse, retag)),
    ],
)
def test_bundled_models_pass_the_checks_that_their_load_skips(name, uses, tmp_path):
    file, path = kotowari.load(name)._file, tmp_path / "model"
    read = set().union(*(arrays_read(use, Path(file.path)) for use in uses))
    if name == "ja":  # as ja-fast opens it
        write_model(path, kotowari.load("ja-fast")._file.description, file.arrays.verified())
        read |= arrays_read(analyze, path) | arrays_read(parse, path)
    assert set(file.offsets) - read <= {"lexicon.seen"}


def arrays_read(use, path):
    """The names of the arrays that `use` opens: none, if the model lacks the component."""
    names, get = set(), Arrays.get

    def watched_get(self, name, *arguments, **options):
        if self._source == str(path):
            names.add(self._prefix + name)
        return get(self, name, *arguments, **options)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Arrays, "get", watched_get)
        try:
            use(path)
        except kotowari.KotowariError:
            return set()
    return names


def spoiled(raw, rng):
    data = bytearray(raw)
    if data:
        for _ in range(rng.choice([1, 20])):
            data[rng.randrange(len(data))] = rng.choice([0, 1, 127, 255])
    if rng.random() < 0.2:
        del data[-4:]
    return data


@pytest.mark.parametrize(
    "stored",
    sorted(DATA.glob("format-*/*.kotowari")),
    ids=lambda path: f"{path.parent.name}-{path.stem}",
)
def test_every_array_is_spoiled_and_then_used(tmp_path, stored):
    file, rng, refused = ModelFile(str(stored)), random.Random(0), 0
    arrays = file.arrays.verified()
    readers = {name: [] for name in arrays}
    for use in (analyze, add_words, parse, retag, discover, convert, score, adapt):
        path = tmp_path / use.__name__  # a file of its own, as loads of one file share components
        path.write_bytes(stored.read_bytes())
        for name in arrays_read(use, path):
            # These two are slow, and adaptation copies every array, so they get what is left.
            if use not in (discover, adapt) or not readers[name]:
                readers[name].append(use)
    # Only `evaluate` reads this one, as flags, and no kernel does.
    assert {name for name, uses in readers.items() if not uses} <= {"lexicon.seen"}

    rounds = 2 if file.size > 10**6 or len(arrays) > 100 else 8
    for trial, name in enumerate(list(arrays) * rounds):
        path = tmp_path / f"{trial}-{name}"
        write_model(path, file.description, {**arrays, name: spoiled(arrays[name], rng)})
        is_refused = False
        for use in readers[name]:
            try:
                use(path)
            except kotowari.KotowariError:
                is_refused = True
        refused += is_refused
        path.unlink()
    assert refused > 20


def test_sizes_whose_sum_overflows():
    arrays = Arrays({"sizes": array("I", [2**31, 2**31, 1])})
    with pytest.raises(kotowari.KotowariError, match="sizes"):
        NgramTable(arrays)
