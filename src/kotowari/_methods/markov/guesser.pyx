"""What the guesser sees of an unseen word: its shape, its ending and its stem's entries."""

from libc.stdint cimport int32_t, uint32_t

from kotowari._lexicon.lexicon cimport first_entry, stop_entry
from kotowari._store.hashing cimport mix
from kotowari._tagging.words.items cimport (
    WordWorkspace, is_bos_eos, key_of, look_up, prefix_key, suffix_key,
)

SEEN_BUCKET = SEEN
WEIGHT_SCALE = GUESS_SCALE

# The GUESS_KEYS templates. Stored models depend on their order.
cdef enum:
    SHAPE
    SHAPE_AND_LOWERED_TAGS
    SHAPE_AND_LOWERED_IS_KNOWN
    DICTIONARY_TAGS
    STEM_TAGS_AND_ENDING
    TAGS_AFTER_HYPHEN
    PREFIX
    LENGTH_AND_SHAPE
    FIRST_SUFFIX  # of one letter; the longer ones follow

cdef enum:
    LONGEST_SUFFIX = 4
    SHORTEST_STEM = 3


cdef uint64_t _tags_of(Lexicon lexicon, const uint8_t* frequency_buckets,
                       uint32_t value) noexcept nogil:
    """A hash of the tags of a spelling, given its value in the lexicon; 0 if it has none."""
    cdef uint64_t tags = 0
    cdef uint32_t entry
    for entry in range(first_entry(value), stop_entry(value)):
        if frequency_buckets[entry]:
            tags += mix(lexicon.entry_tags[entry], frequency_buckets[entry] >= SEEN)
    return tags


cdef void guess_keys(Lexicon lexicon, const uint8_t* frequency_buckets, const Letter* letters,
                     const Item* item, uint64_t* keys) noexcept nogil:
    # A capital says less at the start of a sentence or a quotation.
    cdef bint is_first = is_bos_eos(item - 1) or letters[(item - 1).begin].code in (c'"', c"`")
    cdef uint64_t shape = mix(item.shape, is_first)
    cdef uint64_t lowered_tags = _tags_of(lexicon, frequency_buckets, item.lowered)
    cdef uint64_t stem_tags = 0
    cdef uint32_t value
    cdef int32_t k, stem_end = item.end, after_hyphen = item.end
    while not stem_tags and stem_end > max(item.begin + SHORTEST_STEM, item.end - LONGEST_SUFFIX):
        stem_end -= 1
        value = look_up(lexicon, letters, item.begin, stem_end, True)
        stem_tags = _tags_of(lexicon, frequency_buckets, value)
    while after_hyphen > item.begin and letters[after_hyphen - 1].code != c"-":
        after_hyphen -= 1

    keys[SHAPE] = shape
    keys[SHAPE_AND_LOWERED_TAGS] = mix(shape, lowered_tags)
    keys[SHAPE_AND_LOWERED_IS_KNOWN] = mix(shape, lowered_tags != 0)
    keys[DICTIONARY_TAGS] = _tags_of(lexicon, frequency_buckets, item.exact)
    keys[STEM_TAGS_AND_ENDING] = \
        mix(stem_tags, key_of(letters, stem_end, item.end)) if stem_tags else 0
    keys[TAGS_AFTER_HYPHEN] = 0
    if after_hyphen > item.begin:
        value = look_up(lexicon, letters, after_hyphen, item.end, True)
        keys[TAGS_AFTER_HYPHEN] = _tags_of(lexicon, frequency_buckets, value) + 1
    keys[PREFIX] = prefix_key(letters, item, 2)
    keys[LENGTH_AND_SHAPE] = mix(min(item.end - item.begin, 6), item.shape)
    for k in range(LONGEST_SUFFIX):
        keys[FIRST_SUFFIX + k] = mix(suffix_key(letters, item, k + 1), item.has_capital)
    for k in range(GUESS_KEYS):
        keys[k] = mix(k, keys[k])


def keys_of_words(Lexicon lexicon, const uint8_t[::1] frequency_buckets, words, wanted):
    """The keys of the `wanted` words of a sentence."""
    cdef WordWorkspace space = WordWorkspace()
    cdef uint64_t keys[GUESS_KEYS]
    cdef int32_t at
    space.read_sentence(lexicon, words)
    found = []
    for at in wanted:
        guess_keys(lexicon, &frequency_buckets[0], space.text.letters, space.items + at, keys)
        found.append(keys)
    return found
