from itertools import combinations

from hypothesis import given
from hypothesis import strategies as st

from kotowari._formats.sentence import Bunsetsu, Sentence, Word
from kotowari._parsers.trees import head_final_tree, is_projective, lifted, top_down


@st.composite
def trees(draw):
    order = draw(st.permutations(range(draw(st.integers(1, 9)))))
    heads = [-1] * len(order)
    for at, word in enumerate(order[1:], 1):
        heads[word] = order[draw(st.integers(0, at - 1))]
    return heads


def crosses(heads):
    arcs = [sorted(arc) for arc in enumerate(heads)]
    return any(a < c < b < d or c < a < d < b for (a, b), (c, d) in combinations(arcs, 2))


@given(trees())
def test_lifting_removes_crossings_and_moves_words_only_upward(heads):
    assert is_projective(heads) != crosses(heads)
    result = lifted(heads)
    assert not crosses(result)
    assert len(top_down(result)) == len(heads)
    assert crosses(heads) or result == heads
    for word, head in enumerate(result):
        while word not in (head, -1):
            word = heads[word]
        assert word == head


def test_a_bunsetsu_depends_on_the_last_content_word_of_its_head():
    words = [Word(text, None) for text in ("赤い", "電話", "機", "を", "買う", "。")]
    chunks = [Bunsetsu(0, 1, "D"), Bunsetsu(1, 2, "D"), Bunsetsu(4, -1, "D")]
    assert head_final_tree(Sentence(words, chunks), [0, 0, 0, 1, 0, 1]) == [2, 2, 3, 4, 5, -1]
