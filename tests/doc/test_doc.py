import pickle
from collections.abc import Sequence

import pytest
from support import surfaces

import kotowari


def test_a_doc_is_a_sequence(tiny):
    doc = tiny("猫が鳴く。")
    assert isinstance(doc, Sequence)
    assert (len(doc), doc[-1].surface, doc[2].index) == (4, "。", 2)
    assert surfaces(doc[1:3]) == ["が", "鳴く"]
    assert surfaces(reversed(doc)) == surfaces(doc)[::-1]
    assert doc[1] in doc
    for index in (4, -5):
        with pytest.raises(IndexError):
            doc[index]


def test_sentences_have_the_tokens_of_their_doc(tiny):
    doc = tiny("猫が鳴く。 犬が鳴いた。")
    second = doc.sentences[1]
    assert (second.text, second.start, second.end, len(second)) == ("犬が鳴いた。", 6, 12, 4)
    assert second[0] == doc[4]


def test_a_doc_pickles_without_its_model(tiny):
    doc = tiny("兎がバナナを食べた。")
    copy = pickle.loads(pickle.dumps(doc))
    assert (copy, copy.score, copy[4].lemma) == (doc, doc.score, "食べる")


@pytest.mark.parametrize("kind", [kotowari.Doc, kotowari.Token, kotowari.Span, kotowari.Analyzer])
def test_results_cannot_be_made_by_hand(kind):
    with pytest.raises(TypeError):
        kind()
