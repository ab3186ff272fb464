from itertools import product

import pytest
from support import DATA, assert_trees

import kotowari
from kotowari._learn.classifier import UNIT
from kotowari._learn.weights import WeightTable
from kotowari._parsers.transition.examples import tree_score
from kotowari._parsers.transition.parser import load_parser
from kotowari._parsers.trees import is_projective, top_down

CROSSING = """\
1	What	what	PRON	WP	_	4	obj	_	_
2	is	be	AUX	VBZ	_	3	cop	_	_
3	hard	hard	ADJ	JJ	_	0	root	_	_
4	see	see	VERB	VB	_	3	xcomp	_	_

"""


@pytest.mark.parametrize("text", ["Time flies like an arrow", "of the , saw I", "Dogs", "a b c d"])
def test_a_wide_beam_finds_the_best_of_all_trees(text):
    en = kotowari.load(DATA / "format-1" / "transition.kotowari")
    settings = {**en._file.description["settings"]["parser"], "beam": 4096, "margin": 1e6}
    parser = load_parser(en._file.arrays, en._tags, settings)
    doc = parser.parse(en.tag(text.split()), True)
    weights = WeightTable(en._file.arrays.section("parser.moves"), 3).weights

    def score(heads):
        return tree_score(parser, doc, heads, settings["moves"], weights) / UNIT

    trees = [
        heads
        for heads in product(range(-1, len(doc)), repeat=len(doc))
        if heads.count(-1) == 1 and len(top_down(heads)) == len(doc) and is_projective(heads)
    ]
    assert score([t.head.index if t.head else -1 for t in doc]) == max(map(score, trees))


def test_learns_from_a_treebank_with_crossing_arcs(tmp_path):
    (tmp_path / "train").write_text((DATA / "tiny.conllu").read_text("utf-8") + CROSSING, "utf-8")
    model = kotowari.train([tmp_path / "train"] * 20, tmp_path / "model")
    doc = model.parse(["What", "is", "hard", "see"])
    assert [token.head and token.head.surface for token in doc] == ["hard", "hard", None, "hard"]
    assert [token.relation for token in doc[1:]] == ["cop", "root", "xcomp"]
    assert_trees(model.parse("We don't see New York. What is hard"))
