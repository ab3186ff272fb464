"""What the guesser sees of an unseen word: its shape, its ending and its stem's entries."""

from libc.stdint cimport int32_t, uint32_t

from kotowari._learn.weights cimport mix
from kotowari._lexicon.lexicon cimport first_entry, stop_entry
from kotowari._taggers.words.items cimport (
    WordSpace, is_boundary, key_of, look_up, prefix_key, suffix_key,
)

UNIT = GUESS_UNIT


cdef uint64_t _tags_of(Lexicon lexicon, const uint8_t* standings, uint32_t value) noexcept nogil:
    cdef uint64_t tags = 0
    cdef uint32_t entry
    for entry in range(first_entry(value), stop_entry(value)):
        if standings[entry]:
            tags += mix(lexicon.entry_tags[entry], standings[entry] > 1)
    return tags


cdef void guess_keys(Lexicon lexicon, const uint8_t* standings, const Letter* letters,
                     const Item* item, uint64_t* keys) noexcept nogil:
    """A standing is 0 for an entry to be ignored, 1 for a dictionary's, and more for a seen one."""
    cdef bint opens = is_boundary(item - 1) or letters[(item - 1).begin].code in (c'"', c"`")
    cdef uint64_t place = mix(item.shape, opens)
    cdef uint64_t stem = 0
    cdef int32_t k, cut = item.end, last_part = item.end
    while not stem and cut > max(item.begin + 3, item.end - 4):
        cut -= 1
        stem = _tags_of(lexicon, standings, look_up(lexicon, letters, item.begin, cut, True))
    while last_part > item.begin and letters[last_part - 1].code != c"-":
        last_part -= 1
    keys[0] = place
    keys[1] = mix(place, _tags_of(lexicon, standings, item.lowered))
    keys[2] = mix(place, _tags_of(lexicon, standings, item.lowered) != 0)
    keys[3] = _tags_of(lexicon, standings, item.exact)
    keys[4] = mix(stem, key_of(letters, cut, item.end)) if stem else 0
    keys[5] = 0 if last_part == item.begin else \
        _tags_of(lexicon, standings, look_up(lexicon, letters, last_part, item.end, True)) + 1
    keys[6] = prefix_key(letters, item, 2)
    keys[7] = mix(min(item.end - item.begin, 6), item.shape)
    for k in range(4):
        keys[8 + k] = mix(suffix_key(letters, item, k + 1), item.has_capital)
    for k in range(GUESS_KEYS):
        keys[k] = mix(k, keys[k])


def keys_of_words(Lexicon lexicon, const uint8_t[::1] standings, words, wanted):
    """The keys of the `wanted` words of a sentence."""
    cdef WordSpace space = WordSpace()
    cdef uint64_t keys[GUESS_KEYS]
    cdef int32_t at
    space.read_sentence(lexicon, words)
    found = []
    for at in wanted:
        guess_keys(lexicon, &standings[0], space.text.letters, space.items + at, keys)
        found.append(keys)
    return found
