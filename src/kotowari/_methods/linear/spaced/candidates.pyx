"""Lists the tags that a word may have, for both training and analysis."""

from kotowari._doc.doc cimport LOWERED, UNKNOWN
from kotowari._lattice.candidates cimport shape_of
from kotowari._lattice.lattice cimport lattice_word
from kotowari._lexicon.lexicon cimport first_entry, stop_entry
from kotowari._tagging.words.items cimport Item

# In frequency buckets.
cdef enum:
    CLOSED_BUCKET = 8
    MAX_GAP = 12  # an entry this far below the word's most frequent one is left out
    MAX_LOWERED_GAP = 6  # likewise for the entries of the word in lower case


cdef LexiconTables tables_of(CandidateGenerator generator,
                             const uint8_t* frequency_buckets) noexcept:
    """It is valid for as long as its arguments live."""
    return LexiconTables(
        lexicon=<void*>generator.lexicon,
        frequency_buckets=frequency_buckets,
        entry_tags=&generator.lexicon.entry_tags[0],
        shape_offsets=&generator.shape_offsets[0],
        shape_tags=&generator.shape_tags[0],
    )


cdef inline int _add(vector[LatticeWord]* words, int32_t at, int32_t entry, uint16_t tag,
                     uint16_t flags) except -1 nogil:
    """Unless a known word already has the tag."""
    cdef size_t i
    for i in range(words.size()):
        if words[0][i].entry == UNKNOWN:
            break
        if words[0][i].tag == tag:
            return 0
    cdef LatticeWord word = lattice_word(begin=at, end=at + 1, resume=at + 1, entry=entry, tag=tag)
    word.flags = flags
    words.push_back(word)
    return 0


cdef int list_tags(WordWorkspace space, int32_t at, const LexiconTables* tables,
                   vector[LatticeWord]* words) except -1 nogil:
    """Fill `words`, known ones first.

    Returns whether the word is closed: frequent enough to have only the tags seen with it.
    """
    cdef const Item* item = space.items + at
    cdef uint32_t entry, shape, k
    cdef int bucket, top = 0
    words.clear()
    for entry in range(first_entry(item.exact), stop_entry(item.exact)):
        bucket = tables.frequency_buckets[entry]
        if bucket and (bucket | 1) > top - <int>MAX_GAP:
            top = max(top, bucket)
            _add(words, at, entry, tables.entry_tags[entry], 0)
    for entry in range(first_entry(item.lowered), stop_entry(item.lowered)):
        bucket = tables.frequency_buckets[entry]
        if bucket and (bucket | 1) > top - <int>MAX_LOWERED_GAP:
            _add(words, at, entry, tables.entry_tags[entry], LOWERED)
    if top >= CLOSED_BUCKET:
        return True
    shape = shape_of(space.text.letters, item.begin, item.end)
    if tables.shape_offsets[shape] == tables.shape_offsets[shape + 1]:
        shape = shape_of(space.text.letters, item.begin, item.begin + 1)
    for k in range(tables.shape_offsets[shape], tables.shape_offsets[shape + 1]):
        _add(words, at, UNKNOWN, tables.shape_tags[k], 0)
    return False
