"""The best labels of a sentence's words in which every entity that begins also ends."""

from libc.math cimport INFINITY

from kotowari._doc.doc cimport OUTSIDE, entity_tag, entity_type


cdef void require_names(float* scores, size_t stride, int32_t count, int32_t types,
                        const uint16_t* tags) noexcept nogil:
    """A word that has a tag already is an entity of that type, unless it is in a longer one."""
    cdef float* own
    cdef float alone
    cdef int32_t at, kind
    for at in range(count):
        if tags[at] == OUTSIDE:
            continue
        own = scores + at * stride
        alone = own[0]
        own[0] = -INFINITY
        for kind in range(types):
            alone = max(alone, own[1 + kind * <int>POSITIONS + <int>ONLY_WORD])
            own[1 + kind * <int>POSITIONS + <int>ONLY_WORD] = -INFINITY
        own[1 + entity_type(tags[at]) * <int>POSITIONS + <int>ONLY_WORD] = alone


cdef int best_entities(const float* scores, size_t stride, int32_t count, int32_t types,
                       uint16_t* tags, EntitySearch* search) except -1 nogil:
    """Viterbi's search. `scores` are by word and class, and `tags` are those of a Doc."""
    cdef const float* own
    cdef float score, before, closed = 0  # of the best labels so far that leave nothing open
    cdef int32_t at, kind, word
    search.open_scores.assign(<size_t>types, -INFINITY)
    search.open_firsts.assign(<size_t>types, 0)
    search.firsts.resize(count)
    search.types.resize(count)
    for at in range(count):
        before = closed
        closed = before + scores[at * stride]
        search.firsts[at], search.types[at] = at, -1
        for kind in range(types):
            own = scores + at * stride + 1 + kind * <int>POSITIONS
            score = before + own[<int>ONLY_WORD]
            if score > closed:
                closed = score
                search.firsts[at], search.types[at] = at, kind
            score = search.open_scores[kind] + own[<int>LAST_WORD]
            if score > closed:
                closed = score
                search.firsts[at], search.types[at] = search.open_firsts[kind], kind
            search.open_scores[kind] += own[<int>MIDDLE_WORD]
            if before + own[<int>FIRST_WORD] > search.open_scores[kind]:
                search.open_scores[kind] = before + own[<int>FIRST_WORD]
                search.open_firsts[kind] = at
    at = count - 1
    while at >= 0:
        kind = search.types[at]
        for word in range(search.firsts[at], at + 1):
            tags[word] = OUTSIDE if kind < 0 else entity_tag(kind, word == search.firsts[at])
        at = search.firsts[at] - 1
    return 0


def entity_tags_of(const float[:, ::1] scores):
    cdef EntitySearch search
    cdef vector[uint16_t] tags = vector[uint16_t](scores.shape[0])
    if scores.shape[1] % POSITIONS != 1:
        raise ValueError("there must be one class, and four more for each type")
    best_entities(&scores[0, 0], scores.shape[1], scores.shape[0], scores.shape[1] // POSITIONS,
                  tags.data(), &search)
    return tags
