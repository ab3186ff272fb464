"""The attributes of a chunk boundary and of an arc. Stored models depend on every one."""

from kotowari._doc.doc cimport STARTS_BUNSETSU
from kotowari._store.hashing cimport mix
from kotowari._text.sentences cimport is_opener, opener_of

cdef enum:
    BUCKETS = 64  # tails, or kinds, whose hashes share a bucket count as the same

# The names that templates use. The structs in attributes.pxd say what each means.
CHUNK_BOUNDARY_ATTRIBUTES = [
    f"{word}.{name}" for word in "zabcde" for name in ("word", "stem", "form", "group")
] + ["b.last", "c.first", "c.last", "b.shape", "c.shape", "spaces", "width"]
ARC_ATTRIBUTES = [
    f"{chunk}.{name}" for chunk in "dh" for name in (
        "stem", "group", "form", "last", "before", "start", "tail", "tails", "tail_form", "kind",
        "opening", "closing", "child",
    )
] + [
    "n.stem", "n.kind", "n.tail", "n.closing", "end.kind", "passed", "distance", "rest", "commas",
    "later_commas", "depth", "tail_between", "tail_later", "kind_later", "likeness", "after.kind",
    "rival.tail", "rival.closing", "rival.kind", "h.relation",
]
assert sizeof(ChunkBoundaryAttributes) == sizeof(uint64_t) * (1 + len(CHUNK_BOUNDARY_ATTRIBUTES))
assert sizeof(ArcAttributes) == sizeof(uint64_t) * (1 + len(ARC_ATTRIBUTES))


cdef inline ChunkWordAttributes _word_attributes(const ParserWord* word) noexcept nogil:
    return ChunkWordAttributes(word=word.spelling, stem=word.stem, form=word.form, group=word.group)


cdef inline uint64_t _shape(const ParserWord* word) noexcept nogil:
    return word.script << 8 | min(word.length, 4)


cdef void chunk_boundary_attributes(const ParserSentence* sentence, int32_t word,
                                    ChunkBoundaryAttributes* found) noexcept nogil:
    """Describe the boundary before a word."""
    cdef const ParserWord* c = sentence.words + word
    cdef const ParserWord* b = c - 1
    cdef const ParserWord* d = c + 1
    found.z = _word_attributes(b - 2)
    found.a = _word_attributes(b - 1)
    found.b = _word_attributes(b)
    found.c = _word_attributes(c)
    found.d = _word_attributes(d)
    found.e = _word_attributes(d + 1)
    found.b_last = b.last_letter
    found.c_first = c.first_letter
    found.c_last = c.last_letter
    found.b_shape = _shape(b)
    found.c_shape = _shape(c)
    found.spaces = c.follows_space + 2 * b.follows_space + 4 * d.follows_space
    found.width = c.is_folded + 2 * b.is_folded


cdef int describe_bunsetsu(const ParserSentence* sentence, const uint8_t* is_function,
                           vector[ParserBunsetsu]* chunks) except -1 nogil:
    """Describe the bunsetsu that the tokens' flags start. A blank one follows the last."""
    cdef int32_t at, count = 0, depth = 0, commas = 0
    cdef ParserBunsetsu* chunk
    for at in range(sentence.count):
        count += (sentence.tokens[at].flags & STARTS_BUNSETSU) != 0
    chunks.clear()
    chunks.resize(count + 1)
    chunk = chunks.data()
    for at in range(1, sentence.count + 1):
        if at == sentence.count or sentence.tokens[at].flags & STARTS_BUNSETSU:
            chunk.stop = at
            _describe(sentence, is_function, chunk, &depth)
            commas += chunk.closing != 0
            chunk.commas = commas
            chunk += 1
            chunk.first = at
    chunk.content_word = sentence.count
    _find_repeats(chunks.data(), count)
    return 0


cdef void _describe(const ParserSentence* sentence, const uint8_t* is_function,
                    ParserBunsetsu* chunk, int32_t* depth) noexcept nogil:
    """Fill in what a bunsetsu's own words decide. `depth` follows the brackets through it."""
    cdef const ParserWord* words = sentence.words
    cdef const ParserWord* word
    cdef int32_t at, last = chunk.first, content = chunk.first
    cdef uint64_t inflects = 0
    for at in range(chunk.first, chunk.stop):
        if not words[at].is_symbol:
            last = at
            if not is_function[sentence.tokens[at].tag]:
                content = at
    chunk.content_word = content
    chunk.tails = chunk.tail = mix(0, words[content].form)
    for at in range(chunk.first, chunk.stop):
        word = words + at
        if at == content:
            chunk.depth = depth[0]
        if word.is_symbol and is_opener(word.first_letter):
            depth[0] += 1
            chunk.opening = 1
        elif word.is_symbol:
            depth[0] -= depth[0] > 0 and opener_of(word.first_letter) != 0
            chunk.closing = mix(chunk.closing, word.spelling) if at > content else 0
        elif at > content:
            chunk.tail = word.spelling
            chunk.tails = mix(chunk.tails if at > content + 1 else 0, chunk.tail)
            inflects |= word.form != word.group and word.pos != words[at - 1].pos
    chunk.tail_form = words[last].form
    chunk.kind = mix(words[content].pos, inflects)


cdef void _find_repeats(ParserBunsetsu* chunks, int32_t count) noexcept nogil:
    """Note where each bunsetsu's tail comes again, and whether its kind does."""
    cdef int32_t next_by_tail[BUCKETS]
    cdef uint64_t later_kinds = 0  # a bit for each bucket
    cdef ParserBunsetsu* chunk
    cdef int32_t at
    for at in range(BUCKETS):
        next_by_tail[at] = count
    for at in range(count - 1, -1, -1):
        chunk = chunks + at
        chunk.next_with_tail = next_by_tail[chunk.tail % BUCKETS]
        next_by_tail[chunk.tail % BUCKETS] = at
        chunk.is_kind_later = later_kinds >> chunk.kind % BUCKETS & 1
        later_kinds |= 1ULL << chunk.kind % BUCKETS


cdef inline void _bunsetsu_attributes(const ParserWord* words, const ParserBunsetsu* chunk,
                                      uint64_t child, BunsetsuAttributes* found) noexcept nogil:
    cdef const ParserWord* content = words + chunk.content_word
    found.stem = content.stem
    found.group = content.group
    found.form = content.form
    found.last = content.last_letter
    found.before = (content - 1).stem if chunk.content_word > chunk.first else 0
    found.start = words[chunk.first].group
    found.tail = chunk.tail
    found.tails = chunk.tails
    found.tail_form = chunk.tail_form
    found.kind = chunk.kind
    found.opening = chunk.opening
    found.closing = chunk.closing
    found.child = child


cdef inline uint64_t _likeness(const ParserWord* words, const ParserBunsetsu* d,
                               const ParserBunsetsu* h) noexcept nogil:
    cdef const ParserWord* left = words + d.content_word
    cdef const ParserWord* right = words + h.content_word
    return (
        (left.group == right.group)
        + 2 * (left.last_letter == right.last_letter)
        + 4 * (left.script == right.script)
        + 8 * (d.tail == h.tail)
        + 16 * (d.first > 0 and (d - 1).tail == (h - 1).tail)
    )


cdef void arc_attributes(const ParserWord* words, const vector[ParserBunsetsu]& chunks,
                         int32_t dependent, int32_t head, int32_t passed,
                         ArcAttributes* found) noexcept nogil:
    """Describe the arc from a bunsetsu to a candidate head, which has `passed` nearer ones."""
    cdef int32_t last = last_bunsetsu(chunks)
    cdef int32_t distance = head - dependent
    cdef const ParserBunsetsu* d = &chunks[dependent]
    cdef const ParserBunsetsu* h = &chunks[head]
    cdef const ParserBunsetsu* n = h + 1
    cdef const ParserBunsetsu* rival = &chunks[h.head if head < last else head + 1]
    # The dependent has no children yet, but the bunsetsu before it is likely to become one.
    cdef uint64_t likely_child = (d - 1).tail + (d - 1).closing if dependent else 0
    _bunsetsu_attributes(words, d, likely_child, &found.d)
    _bunsetsu_attributes(words, h, h.farthest_child, &found.h)
    found.n_stem = words[n.content_word].stem
    found.n_kind = n.kind
    found.n_tail = n.tail
    found.n_closing = n.closing
    found.end_kind = chunks[last].kind
    found.passed = min(passed, 3)
    found.distance = min(distance, 3) + (distance > 5)
    found.rest = min(last - head, 3)
    found.commas = min((h - 1).commas - d.commas, 2)
    found.later_commas = head < last and chunks[last - 1].commas > h.commas
    found.depth = (h.depth > d.depth) + 2 * (h.depth < d.depth) + 4 * (n.depth < d.depth)
    found.tail_between = d.next_with_tail < head
    found.tail_later = d.next_with_tail <= last
    found.kind_later = h.is_kind_later
    found.likeness = _likeness(words, d, h)
    found.after_kind = (n + 1).kind if head < last else 0
    found.rival_tail = rival.tail
    found.rival_closing = rival.closing
    found.rival_kind = rival.kind
    found.h_relation = h.relation
