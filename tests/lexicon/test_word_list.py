from hypothesis import given
from hypothesis import strategies as st

from kotowari._lexicon.word_list import WordList, encode_reading
from kotowari._lexicon.word_list_builder import PackedWord, can_pack, pack_word_list
from kotowari._store.arrays import Arrays

# 一 and 丠 have the same low bits, so the trie alone cannot tell them apart.
SPELLINGS = st.text("一丠丁a𠮷", min_size=1, max_size=5)
WORDS = st.builds(PackedWord, SPELLINGS, st.binary(max_size=3), st.integers(0, 300))


@given(st.lists(WORDS, min_size=40, max_size=150), st.lists(SPELLINGS, max_size=10))
def test_it_finds_what_a_scan_finds(words, texts):
    words = list(filter(can_pack, words))
    found = WordList(Arrays(pack_word_list(words)), 301)
    for text in [*texts, *(word.spelling + "一" for word in words)]:
        expected = [word for word in words if text.startswith(word.spelling)]
        assert sorted(found.words_at_start(text)) == sorted(expected)


def test_a_reading_marks_where_each_letter_starts():
    assert encode_reading(["あー", "", "ん"]) == bytes([0x82, 0x5C, 0x80, 0xD3])
