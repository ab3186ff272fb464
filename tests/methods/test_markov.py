import itertools
import json
import math
from collections import Counter

import numpy as np
import pytest
from support import DATA, output, refusal, run

import kotowari
from kotowari._formats.corpus import read_corpus
from kotowari._methods.markov.chunks import NOUNS, REST, VERBS, chunks_of
from kotowari._methods.markov.counts import ChunkedSentence, count_models
from kotowari._methods.markov.weights import HeldOutLattice, fit_weights

SENTENCES = read_corpus(DATA / "tiny.mrg").sentences
WEIGHTS = {"LLL": 256, "LPP": 16, "PLP": 16, "PPL": 16, "PPP": 1}


@pytest.fixture(scope="module")
def bare(tmp_path_factory):
    path = tmp_path_factory.mktemp("markov") / "model"
    return kotowari.train(DATA / "tiny.mrg", path, method="markov", guesser=False)


def test_chunks():
    assert chunks_of(SENTENCES[1]) == [(NOUNS, 2), (VERBS, 3), (REST, 2), (REST, 1)]
    assert chunks_of(SENTENCES[2]) == [
        (NOUNS, 2),
        (REST, 1),
        (NOUNS, 2),
        (VERBS, 1),
        (NOUNS, 2),
        (REST, 1),
    ]
    assert chunks_of(read_corpus(DATA / "tiny.txt").sentences[0]) == [
        (kind, 1) for kind in (REST, NOUNS, VERBS, REST)
    ]


def superposed():
    """The three tables, counted naively. A state is a tag or a tuple of (word, tag)."""
    states, transitions, emissions = Counter(), Counter(), Counter()
    for (model, weight), sentence in itertools.product(WEIGHTS.items(), SENTENCES):
        pairs, path = iter([(w.surface, w.tag.name) for w in sentence.words]), ["start"]
        for kind, size in chunks_of(sentence):
            chunk = tuple(itertools.islice(pairs, size))
            path += [chunk] if model[kind] == "L" else [tag for _, tag in chunk]
            emissions.update(
                {pair: weight * chunk.count(pair) for pair in chunk if model[kind] == "P"}
            )
        for state in path:
            states[state] += weight
        for pair in itertools.pairwise(path):
            transitions[pair] += weight
    return states, transitions, emissions


def every_tagging(words, tables, before="start"):
    states, transitions, emissions = tables
    if not words:
        yield 1, ()
        return
    for state in states:
        chunk = state if isinstance(state, tuple) else ((words[0], state),)
        probability = transitions[before, state] / states[before]
        probability *= 1 if isinstance(state, tuple) else emissions[chunk[0]] / states[state]
        if probability and [word for word, _ in chunk] == words[: len(chunk)]:
            for rest, tags in every_tagging(words[len(chunk) :], tables, state):
                yield probability * rest, (*(tag for _, tag in chunk), *tags)


@pytest.mark.parametrize(
    "text", ["the mill closed .", "the town runs the mill .", "a dog will be closed", "the runs"]
)
def test_nbest_matches_brute_force(bare, text):
    best = {}
    for probability, tags in every_tagging(text.split(), superposed()):
        best[tags] = max(best.get(tags, -math.inf), math.log(probability))
    found = {tuple(t.tag for t in doc): doc.score for doc in bare._tagger.tag(text.split(), 100)}
    assert best
    assert found == pytest.approx(best, abs=0.01)


@pytest.mark.parametrize("text", ["the zebra closed .", "mill the"])
def test_a_sentence_with_no_path_is_not_accepted(bare, text):
    doc = bare.tag(text.split())
    assert (doc.accepted, {token.tag for token in doc}) == (False, {""})
    assert bare.tag(["the", "mill"]).accepted
    status, out, errors = run("analyze", "-m", bare._file.path, "--words", "-f", "json", input=text)
    assert (status, json.loads(out)["accepted"]) == (0, False)
    assert "record 1 is not accepted" in errors


def test_dictionary_and_guesser(tmp_path):
    (tmp_path / "words.csv").write_text("opened,0,0,0,VBD,open\n")
    options = {"method": "markov", "dictionaries": tmp_path / "words.csv"}
    listed = kotowari.train(DATA / "tiny.mrg", tmp_path / "a", guesser=False, **options)
    assert [(t.tag, t.lemma) for t in listed.tag(["the", "mill", "opened"])][2] == ("VBD", "open")
    guessing = kotowari.train(DATA / "tiny.mrg", tmp_path / "b", **options)
    assert guessing.tag(["the", "zebra", "opened", "."])[1].tag == "NN"
    assert guessing.tag(["mill", "the"]).accepted


def test_em_beats_every_weighting_on_a_grid():
    ids = {}
    chunked = [
        ChunkedSentence(
            [ids.setdefault((w.surface, w.tag.name), len(ids)) for w in s.words], chunks_of(s)
        )
        for s in SENTENCES
    ]
    names, entry_tags = np.unique([tag for _, tag in ids], return_inverse=True)
    counts = count_models(chunked[:4], entry_tags, len(names))
    held_out = HeldOutLattice(
        counts, [each.entries for each in (*chunked[4:], chunked[0])], entry_tags
    )
    grid = (np.array([1.0, *rest]) for rest in itertools.product((0.1, 1, 16), repeat=4))
    best = max(held_out.expectations(weights)[0] for weights in grid)
    assert held_out.expectations(fit_weights(held_out))[0] > best - 0.02


def test_command_line(tmp_path):
    train = ("train", DATA / "tiny.mrg", "--method", "markov", "-o", tmp_path / "m")
    output(*train, "--weights", "em")
    assert json.loads(output("info", "-m", tmp_path / "m", "--json"))["weights"]["PPP"] == 1
    for weights in ("LLL", "XXX=1", "PPP=-1", "PPP=0", "PPP=nan"):
        assert "weights must be" in refusal(*train, "--weights", weights)
