"""What the chunker and the parser may ask. Stored models depend on every fact."""

from kotowari._doc.doc cimport STARTS_BUNSETSU
from kotowari._learn.weights cimport mix
from kotowari._text.sentences cimport is_opener, opener_of

cdef enum:
    SLOTS = 64

# The edge lies between the words b and c.
EDGE_FACTS = [
    f"{word}.{fact}" for word in "zabcde" for fact in ("word", "stem", "form", "group")
] + ["b.last", "c.first", "c.last", "b.shape", "c.shape", "spaces", "width"]
# The bunsetsu `d` may depend on `h`, and `n` is the one after that. The rival is the head
# of `h`. A child is the farthest that `h` has so far, and for `d` the bunsetsu before it.
LINK_FACTS = [
    f"{chunk}.{fact}" for chunk in "dh" for fact in (
        "stem", "group", "form", "last", "before", "start", "tail", "tails", "tail_form", "kind",
        "opening", "closing", "child",
    )
] + [
    "n.stem", "n.kind", "n.tail", "n.closing", "end.kind", "passed", "distance", "rest", "commas",
    "later_commas", "depth", "tail_between", "tail_later", "kind_later", "likeness", "after.kind",
    "rival.tail", "rival.closing", "rival.kind", "h.relation",
]


cdef void edge_facts(const Sentence* sentence, int32_t edge, uint64_t* facts) noexcept nogil:
    cdef const Unit* unit = sentence.units + edge
    cdef const Unit* word
    cdef int at
    for at in range(6):
        word = unit - 3 + at
        facts[1], facts[2], facts[3], facts[4] = word.word, word.stem, word.form, word.group
        facts += 4
    word = unit - 1
    facts[1], facts[2], facts[3] = word.last, unit.first, unit.last
    facts[4] = word.script << 8 | min(word.length, 4)
    facts[5] = unit.script << 8 | min(unit.length, 4)
    facts[6] = unit.follows_space + 2 * word.follows_space + 4 * unit[1].follows_space
    facts[7] = unit.is_folded + 2 * word.is_folded


cdef int find_chunks(const Sentence* sentence, const uint8_t* is_function,
                     vector[Chunk]* chunks) except -1 nogil:
    """Describe the bunsetsu that the tokens' flags mark. A blank one follows the last."""
    cdef int32_t with_tail[SLOTS]
    cdef uint64_t kinds = 0
    cdef int32_t at, count = 0, depth = 0, commas = 0
    cdef Chunk* chunk
    for at in range(sentence.count):
        count += (sentence.tokens[at].flags & STARTS_BUNSETSU) != 0
    chunks.clear()
    chunks.resize(count + 1)
    chunk = chunks.data()
    for at in range(1, sentence.count + 1):
        if at == sentence.count or sentence.tokens[at].flags & STARTS_BUNSETSU:
            chunk.stop = chunk[1].first = at
            _describe(sentence, is_function, chunk, &depth)
            commas += chunk.closing != 0
            chunk.commas = commas
            chunk += 1
    chunk.core = sentence.count
    for at in range(SLOTS):
        with_tail[at] = count
    for at in range(count - 1, -1, -1):
        chunk = &chunks[0][at]
        chunk.next_with_tail, with_tail[chunk.tail % SLOTS] = with_tail[chunk.tail % SLOTS], at
        chunk.is_kind_later = kinds >> chunk.kind % SLOTS & 1
        kinds |= 1ULL << chunk.kind % SLOTS
    return 0


cdef void _describe(const Sentence* sentence, const uint8_t* is_function, Chunk* chunk,
                    int32_t* depth) noexcept nogil:
    cdef const Unit* units = sentence.units
    cdef int32_t at, last = chunk.first
    cdef uint64_t inflects = 0
    chunk.core = chunk.first
    for at in range(chunk.first, chunk.stop):
        if not units[at].is_symbol:
            last = at
            if not is_function[sentence.tokens[at].tag]:
                chunk.core = at
    chunk.tails = chunk.tail = mix(0, units[chunk.core].form)
    for at in range(chunk.first, chunk.stop):
        if at == chunk.core:
            chunk.depth = depth[0]
        if units[at].is_symbol and is_opener(units[at].first):
            depth[0] += 1
            chunk.opening = 1
        elif units[at].is_symbol:
            depth[0] -= depth[0] > 0 and opener_of(units[at].first) != 0
            chunk.closing = mix(chunk.closing, units[at].word) if at > chunk.core else 0
        elif at > chunk.core:
            chunk.tail = units[at].word
            chunk.tails = mix(chunk.tails if at > chunk.core + 1 else 0, chunk.tail)
            inflects |= units[at].form != units[at].group and units[at].pos != units[at - 1].pos
    chunk.tail_form = units[last].form
    chunk.kind = mix(units[chunk.core].pos, inflects)


cdef inline void _chunk_facts(const Unit* units, const Chunk* chunk,
                              uint64_t* facts) noexcept nogil:
    cdef const Unit* core = units + chunk.core
    facts[0], facts[1], facts[2], facts[3] = core.stem, core.group, core.form, core.last
    facts[4] = (core - 1).stem if chunk.core > chunk.first else 0
    facts[5] = units[chunk.first].group
    facts[6], facts[7], facts[8], facts[9] = chunk.tail, chunk.tails, chunk.tail_form, chunk.kind
    facts[10], facts[11], facts[12] = chunk.opening, chunk.closing, chunk.last_child


cdef inline uint64_t _likeness(const Unit* units, const Chunk* a, const Chunk* b) noexcept nogil:
    cdef const Unit* left = units + a.core
    cdef const Unit* right = units + b.core
    return (left.group == right.group) + 2 * (left.last == right.last) \
        + 4 * (left.script == right.script) + 8 * (a.tail == b.tail) \
        + 16 * (a.first > 0 and (a - 1).tail == (b - 1).tail)


cdef void link_facts(const Unit* units, const vector[Chunk]& chunks, int32_t at, int32_t head,
                     int32_t passed, uint64_t* facts) noexcept nogil:
    """Whether bunsetsu `at` depends on `head`, once `passed` nearer candidates are passed."""
    cdef int32_t last = chunks.size() - 2, distance = head - at
    cdef const Chunk* d = &chunks[at]
    cdef const Chunk* h = &chunks[head]
    cdef const Chunk* rival = &chunks[h.head if head < last else head + 1]
    _chunk_facts(units, d, facts + 1)
    _chunk_facts(units, h, facts + 14)
    facts[13] = (d - 1).tail + (d - 1).closing if at else 0
    facts += 27
    facts[0], facts[1] = units[h[1].core].stem, h[1].kind
    facts[2], facts[3], facts[4] = h[1].tail, h[1].closing, chunks[last].kind
    facts[5] = min(passed, 3)
    facts[6], facts[7] = min(distance, 3) + (distance > 5), min(last - head, 3)
    facts[8] = min((h - 1).commas - d.commas, 2)
    facts[9] = head < last and chunks[last - 1].commas > h.commas
    facts[10] = (h.depth > d.depth) + 2 * (h.depth < d.depth) + 4 * (h[1].depth < d.depth)
    facts[11], facts[12] = d.next_with_tail < head, d.next_with_tail <= last
    facts[13], facts[14] = h.is_kind_later, _likeness(units, d, h)
    facts[15] = h[2].kind if head < last else 0
    facts[16], facts[17], facts[18], facts[19] = rival.tail, rival.closing, rival.kind, h.relation
