import pytest
from support import DATA

from kotowari import KotowariError
from kotowari._formats.brackets import read_brackets, write_brackets
from kotowari._formats.corpus import read_corpus


def test_traces_and_function_labels_are_dropped():
    sentences = read_corpus(DATA / "tiny.mrg").sentences
    assert write_brackets(sentences[1]) == (
        "( (S (NP (DT the) (NN mill)) (VP (MD will) (VP (VB be) (VP (VBN closed) "
        "(ADVP (RB very) (RB soon))))) (. .)))\n"
    )
    assert sentences[3].text == "the runs ended (1/2). "
    assert list(read_brackets(map(write_brackets, sentences))) == sentences


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("(S (NN a))\n(S (NN b)", "f:2: .*not closed"),
        ("(S (NN a)))", "f:1: a closing bracket"),
        ("(S (NN a b) (NN c))", "f:1: expected a bracket round each word, found 'b'"),
        ("(S (NN a) b)", "f:1: expected a bracket round each word"),
        ("(S (NN a))\nstray", "f:2: expected an opening bracket"),
        ("(S " * 600 + "(NN a)", "f:1: brackets nest more than 500"),
    ],
)
def test_a_broken_tree_is_named_by_line(tmp_path, text, message):
    (tmp_path / "f").write_text(text)
    with pytest.raises(KotowariError, match=message):
        read_corpus(tmp_path / "f")
