import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from kotowari._adapt.collocations import Collocation
from kotowari._adapt.other_cuts import other_cuts
from kotowari._adapt.raw_text import stream_of
from kotowari._text.batches import ONE_THREAD

TEXTS = st.text("猫犬が鳥 ", min_size=1, max_size=20)


@given(st.lists(TEXTS, min_size=1, max_size=3), st.lists(st.text("猫犬が鳥", max_size=4)))
def test_every_run_that_spells_a_word_is_found(tiny, texts, words):
    stream = stream_of(tiny._components, [["猫", *texts]], ONE_THREAD)
    wanted = {
        (text, first, size)
        for size in (2, 3)
        for first in range(len(stream.words) - size)
        if stream.words[first : first + size].all()
        and len(text := stream.text[stream.starts[first] : stream.ends[first + size - 1]]) > 2
        and text in words
    }
    known = {word: [] for word in words}
    if wanted:
        word, first, size = min(wanted)
        known[word].append(Collocation(np.array([first]), size=size, npmi=1))
        wanted.remove(min(wanted))
    found = other_cuts(stream, known)
    assert {(word, at, cut.size) for word, cut in found for at in cut.firsts} == wanted
