"""See word_keys.pxd."""

from kotowari._doc.doc cimport LOWERED, UNKNOWN
from kotowari._lattice.candidates cimport shape_of
from kotowari._learn.weights cimport mix
from kotowari._lexicon.lexicon cimport Lexicon, first_entry, stop_entry
from kotowari._lexicon.trie cimport NO_NODE, ROOT
from kotowari._taggers.words.items cimport (
    EDGE_ITEMS, Item, is_boundary, look_up, prefix_key, suffix_key,
)
from kotowari._text.folding cimport Letter

cdef enum:
    SHORTEST_PART = 4
    LONGEST_PART = 12
    COMMON_ROW_KEYS = 14
    NEGLIGIBLE_STANDING = 12  # below the best of a word's tags


cdef uint64_t _tags_of(const Knowledge* known, uint32_t value) noexcept nogil:
    """A hash of the tags that a spelling has, and of those that it has most often."""
    cdef uint64_t tags = 0
    cdef uint32_t entry
    cdef uint8_t top = 0, step
    for entry in range(first_entry(value), stop_entry(value)):
        top = max(top, known.standings[entry] >> 1)
    for entry in range(first_entry(value), stop_entry(value)):
        step = known.standings[entry] >> 1
        if known.standings[entry] and step + 3 >= top:
            tags += mix(known.entry_tags[entry], (step == top) + (step > 0))
    return tags


cdef int summarise(WordSpace space, const Knowledge* known, vector[uint64_t]* summaries) \
        except -1 nogil:
    """For each item and the padding, its usual tags; then how its sentence uses capitals."""
    cdef int32_t at, capitals = 0, words = 0, first = 0, other
    cdef const Item* item
    cdef uint64_t tags
    summaries.assign(2 * <size_t>(space.count + 2 * EDGE_ITEMS), 1)
    cdef uint64_t* out = summaries.data() + 2 * <int>EDGE_ITEMS
    for at in range(space.count + 1):
        item = space.items + at
        if not is_boundary(item):
            tags = _tags_of(known, item.exact)
            out[2 * at] = tags if tags else mix(_tags_of(known, item.lowered), item.shape)
            capitals += item.has_capital
            words += 1
            continue
        for other in range(first, at):
            out[2 * other + 1] = \
                (capitals > 0) + (3 * capitals > words) + (3 * capitals > 2 * words)
        first, capitals, words = at + 1, 0, 0
    return 0


cdef inline int _offer(vector[Word]* words, int32_t at, int32_t entry, uint16_t tag,
                       uint16_t flags) except -1 nogil:
    cdef size_t i
    for i in range(words.size()):
        if words[0][i].entry == UNKNOWN:
            break
        if words[0][i].tag == tag:
            return 0
    words.push_back(Word(at, at + 1, at + 1, entry, 0, tag, flags, 0, 0, 0))
    return 0


cdef int propose(WordSpace space, int32_t at, const Knowledge* known, vector[Word]* words) \
        except -1 nogil:
    """Returns whether the word is closed: frequent enough to have only the tags seen with it."""
    cdef const Item* item = space.items + at
    cdef uint32_t entry, shape = shape_of(space.text.letters, item.begin, item.end)
    cdef int top = 0
    words.clear()
    for entry in range(first_entry(item.exact), stop_entry(item.exact)):
        if known.standings[entry] and known.standings[entry] | 1 > top - <int>NEGLIGIBLE_STANDING:
            top = max(top, known.standings[entry])
            _offer(words, at, entry, known.entry_tags[entry], 0)
    for entry in range(first_entry(item.lowered), stop_entry(item.lowered)):
        if known.standings[entry] \
                and known.standings[entry] | 1 > top - <int>NEGLIGIBLE_STANDING // 2:
            _offer(words, at, entry, known.entry_tags[entry], LOWERED)
    if top >= CLOSED_STANDING:
        return True
    if known.shape_offsets[shape] == known.shape_offsets[shape + 1]:
        shape = shape_of(space.text.letters, item.begin, item.begin + 1)
    for entry in range(known.shape_offsets[shape], known.shape_offsets[shape + 1]):
        _offer(words, at, UNKNOWN, known.shape_tags[entry], 0)
    return False


cdef uint32_t _capitalised(const Knowledge* known, const Letter* letters,
                           const Item* item) noexcept nogil:
    """The lexicon's value for "Asia", given "asia"."""
    cdef uint32_t node = ROOT, code = letters[item.begin].code
    cdef int32_t at
    if not c"a" <= code <= c"z":
        return 0
    for at in range(item.begin, item.end):
        code = code - 32 if at == item.begin else letters[at].code
        node = (<Lexicon>known.lexicon).trie.child(node, code)
        if node == NO_NODE:
            return 0
    return (<Lexicon>known.lexicon).trie.units[node].value


cdef uint32_t _last_part(const Knowledge* known, const Letter* letters,
                         const Item* item) noexcept nogil:
    """The value for the longest word that an unknown one ends in, as "unsubscribe" does."""
    cdef uint32_t value = 0
    cdef int32_t at = max(item.begin + 1, item.end - LONGEST_PART)
    while not (item.exact or item.lowered or value) and at + SHORTEST_PART <= item.end:
        value = look_up(<Lexicon>known.lexicon, letters, at, item.end, True)
        at += 1
    return value


cdef int context_keys(WordSpace space, int32_t at, const Knowledge* known, bint is_closed,
                      const uint64_t* summaries, uint64_t* rows, uint64_t* lone) noexcept nogil:
    """Returns the number of row keys. A frequent word needs none for its spelling."""
    cdef const Letter* letters = space.text.letters
    cdef const Item* word = space.items + at
    cdef const Item* before = word - 1
    cdef const Item* after = word + 1
    cdef const Item* earlier = before if is_boundary(before) else before - 1
    cdef const Item* later = after if is_boundary(after) else after + 1
    cdef const uint64_t* tags = summaries + 2 * (at + <int>EDGE_ITEMS)
    cdef uint64_t capitals = word.has_capital << 3 | is_boundary(before) << 2 | tags[1]
    cdef int k, count = COMMON_ROW_KEYS if is_closed else ROW_KEYS
    rows[0] = word.key
    rows[1] = mix(word.shape, capitals)
    rows[2] = tags[0]
    rows[3] = before.key
    rows[4] = after.key
    rows[5] = earlier.key
    rows[6] = later.key
    rows[7] = (tags - 2)[0]
    rows[8] = tags[2]
    rows[9] = tags[2 * (later - word)]
    rows[10] = tags[2 * (earlier - word)]
    rows[11] = suffix_key(letters, after, 2)
    rows[12] = mix(mix(before.shape, word.shape), after.shape)
    rows[13] = mix(tags[2], tags[2 * (later - word)])
    if not is_closed:
        rows[14] = mix(suffix_key(letters, word, 1), word.has_capital)
        rows[15] = mix(suffix_key(letters, word, 2), word.has_capital)
        rows[16] = suffix_key(letters, word, 3)
        rows[17] = suffix_key(letters, word, 4)
        rows[18] = prefix_key(letters, word, 1)
        rows[19] = prefix_key(letters, word, 2)
        rows[20] = prefix_key(letters, word, 3)
        rows[21] = suffix_key(letters, before, 2)
        rows[22] = mix(min(word.end - word.begin, 8), word.shape)
        rows[23] = mix(capitals, (word.lowered != 0) << 1 | after.has_capital)
        rows[24] = mix(capitals, _tags_of(
            known, word.lowered if word.has_capital else _capitalised(known, letters, word)
        ))
        rows[25] = mix(word.has_capital, _tags_of(known, _last_part(known, letters, word)))
    lone[0] = mix(before.key, word.key)
    lone[1] = mix(word.key, after.key)
    lone[2] = mix(word.exact_key, capitals)
    lone[3] = mix(word.key, tags[2])
    lone[4] = mix(earlier.key, before.key)
    for k in range(count):
        rows[k] = mix(k, rows[k])
    for k in range(LONE_KEYS):
        lone[k] = mix(k, lone[k])
    return count
