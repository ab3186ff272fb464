from hypothesis import given
from hypothesis import strategies as st

from kotowari._lexicon.lexicon import Lexicon
from kotowari._lexicon.lexicon_builder import pack_lexicon
from kotowari._lexicon.trie import Trie
from kotowari._lexicon.trie_builder import pack_trie
from kotowari._store.arrays import Arrays

keys = st.text("ab\x00あア猫𠮷", min_size=1, max_size=5)


@given(st.dictionaries(keys, st.integers(1, 2**32 - 1), max_size=60), st.lists(keys))
def test_trie_matches_a_dict(values, others):
    trie = Trie(Arrays(pack_trie(values)))
    assert dict(trie.items()) == values
    for key in [*values, *others, "", "z"]:
        assert trie.get(key) == values.get(key, 0)


@given(st.dictionaries(keys, st.lists(st.lists(st.tuples(keys, keys), min_size=1), min_size=1)))
def test_lemmas_and_readings_survive_being_stored_as_edits(words):
    entries = [
        (s, tag, each)
        for s, lemma_readings in words.items()
        for tag, each in enumerate(lemma_readings)
    ]
    lexicon = Lexicon(Arrays(pack_lexicon(entries)), range(100))
    assert entries == [
        (spelling, lexicon.tag_of(entry), lexicon.lemma_readings_of(entry, spelling))
        for spelling in words
        for entry in lexicon.entries(spelling)
    ]
