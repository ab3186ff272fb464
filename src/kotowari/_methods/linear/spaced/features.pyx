"""The features of a word cost, for both training and analysis. Stored models depend on them all."""

from libc.stdint cimport uint32_t

from kotowari._lexicon.lexicon cimport Lexicon, first_entry, stop_entry
from kotowari._lexicon.trie cimport NO_NODE, ROOT
from kotowari._tagging.words.items cimport (
    PADDING_ITEMS, Item, is_bos_eos, look_up, prefix_key, suffix_key,
)
from kotowari._text.folding cimport Letter

cdef enum:
    SHORTEST_ENDING = 4
    LONGEST_ENDING = 12
    CLOSED_DENSE_KEYS = SUFFIX_1


cdef uint64_t _ambiguity_class(const LexiconTables* tables, uint32_t value) noexcept nogil:
    """A hash of the tags that a spelling has, and of those that it has most often."""
    cdef uint64_t tags = 0
    cdef uint32_t entry
    cdef uint8_t step, top = 0
    for entry in range(first_entry(value), stop_entry(value)):
        top = max(top, tables.frequency_buckets[entry] >> 1)
    for entry in range(first_entry(value), stop_entry(value)):
        step = tables.frequency_buckets[entry] >> 1
        if tables.frequency_buckets[entry] and step + 3 >= top:
            tags += mix(tables.entry_tags[entry], (step == top) + (step > 0))
    return tags


cdef int summarise(WordWorkspace space, const LexiconTables* tables,
                   vector[ItemSummary]* summaries) except -1 nogil:
    """Fill in a summary for each item, and for the padding on both sides."""
    cdef int32_t at, other, words
    cdef int32_t first = 0  # of the sentence
    cdef int32_t capitals = 0
    cdef const Item* item
    cdef uint64_t tags
    cdef ItemSummary bos_eos = ItemSummary(ambiguity_class=1, sentence_capitals=1)
    summaries.assign(<size_t>(space.count + 2 * PADDING_ITEMS), bos_eos)
    cdef ItemSummary* by_item = summaries.data() + <int>PADDING_ITEMS
    for at in range(space.count + 1):
        item = space.items + at
        if is_bos_eos(item):
            words = at - first
            for other in range(first, at):
                by_item[other].sentence_capitals = \
                    (capitals > 0) + (3 * capitals > words) + (3 * capitals > 2 * words)
            first = at + 1
            capitals = 0
        else:
            tags = _ambiguity_class(tables, item.exact)
            if not tags:
                tags = mix(_ambiguity_class(tables, item.lowered), item.shape)
            by_item[at].ambiguity_class = tags
            capitals += item.has_capital
    return 0


cdef uint32_t _capitalised(const LexiconTables* tables, const Letter* letters,
                           const Item* item) noexcept nogil:
    """The lexicon's value for "Asia", given "asia"."""
    cdef uint32_t node = ROOT
    cdef uint32_t code = letters[item.begin].code
    cdef int32_t at
    if not c"a" <= code <= c"z":
        return 0
    for at in range(item.begin, item.end):
        code = code - 32 if at == item.begin else letters[at].code
        node = (<Lexicon>tables.lexicon).trie.child(node, code)
        if node == NO_NODE:
            return 0
    return (<Lexicon>tables.lexicon).trie.units[node].value


cdef uint32_t _known_ending(const LexiconTables* tables, const Letter* letters,
                            const Item* item) noexcept nogil:
    """The value for the longest word that an unknown one ends in, as "unsubscribe" does."""
    cdef uint32_t value = 0
    cdef int32_t at = max(item.begin + 1, item.end - LONGEST_ENDING)
    if item.exact or item.lowered:
        return 0
    while not value and at + SHORTEST_ENDING <= item.end:
        value = look_up(<Lexicon>tables.lexicon, letters, at, item.end, True)
        at += 1
    return value


cdef void position_keys(WordWorkspace space, int32_t at, const LexiconTables* tables,
                        bint is_closed,
                        const ItemSummary* summaries, PositionKeys* keys) noexcept nogil:
    """A closed word needs no features of its spelling."""
    cdef const Letter* letters = space.text.letters
    cdef const Item* word = space.items + at
    cdef const Item* before = word - 1
    cdef const Item* after = word + 1
    cdef const Item* earlier = before if is_bos_eos(before) else before - 1
    cdef const Item* later = after if is_bos_eos(after) else after + 1
    cdef const ItemSummary* summary = summaries + at + <int>PADDING_ITEMS
    cdef uint64_t after_class = (summary + 1).ambiguity_class
    cdef uint64_t later_class = (summary + (later - word)).ambiguity_class
    cdef uint64_t capitals = \
        word.has_capital << 3 | is_bos_eos(before) << 2 | summary.sentence_capitals
    cdef uint64_t* dense = keys.dense
    cdef uint64_t* sparse = keys.sparse
    cdef uint32_t other_case, ending
    cdef int k, count = CLOSED_DENSE_KEYS
    dense[WORD] = word.key
    dense[SHAPE_AND_CAPITALS] = mix(word.shape, capitals)
    dense[WORD_CLASS] = summary.ambiguity_class
    dense[BEFORE] = before.key
    dense[AFTER] = after.key
    dense[EARLIER] = earlier.key
    dense[LATER] = later.key
    dense[BEFORE_CLASS] = (summary - 1).ambiguity_class
    dense[AFTER_CLASS] = after_class
    dense[LATER_CLASS] = later_class
    dense[EARLIER_CLASS] = (summary + (earlier - word)).ambiguity_class
    dense[AFTER_SUFFIX] = suffix_key(letters, after, 2)
    dense[THREE_SHAPES] = mix(mix(before.shape, word.shape), after.shape)
    dense[AFTER_AND_LATER_CLASSES] = mix(after_class, later_class)
    if not is_closed:
        count = DENSE_KEYS
        other_case = word.lowered if word.has_capital else _capitalised(tables, letters, word)
        ending = _known_ending(tables, letters, word)
        dense[SUFFIX_1] = mix(suffix_key(letters, word, 1), word.has_capital)
        dense[SUFFIX_2] = mix(suffix_key(letters, word, 2), word.has_capital)
        dense[SUFFIX_3] = suffix_key(letters, word, 3)
        dense[SUFFIX_4] = suffix_key(letters, word, 4)
        dense[PREFIX_1] = prefix_key(letters, word, 1)
        dense[PREFIX_2] = prefix_key(letters, word, 2)
        dense[PREFIX_3] = prefix_key(letters, word, 3)
        dense[BEFORE_SUFFIX] = suffix_key(letters, before, 2)
        dense[LENGTH_AND_SHAPE] = mix(min(word.end - word.begin, 8), word.shape)
        dense[CAPITALS_AROUND] = mix(capitals, (word.lowered != 0) << 1 | after.has_capital)
        dense[OTHER_CASE_CLASS] = mix(capitals, _ambiguity_class(tables, other_case))
        dense[ENDING_CLASS] = mix(word.has_capital, _ambiguity_class(tables, ending))
    sparse[BEFORE_AND_WORD] = mix(before.key, word.key)
    sparse[WORD_AND_AFTER] = mix(word.key, after.key)
    sparse[EXACT_WORD] = mix(word.exact_key, capitals)
    sparse[WORD_AND_AFTER_CLASS] = mix(word.key, after_class)
    sparse[EARLIER_AND_BEFORE] = mix(earlier.key, before.key)
    for k in range(count):
        dense[k] = mix(k, dense[k])
    for k in range(SPARSE_KEYS):
        sparse[k] = mix(k, sparse[k])
    keys.dense_count = count
