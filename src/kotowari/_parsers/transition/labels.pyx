"""What the labeller may ask about an arc of a finished tree. It goes from left to right."""

# The dependent, its head and theirs, its children and siblings, its neighbours, and the head's.
_WORDS = ("d", "h", "g", "dl", "dl2", "dr", "di", "before", "after", "d-", "d+", "hl", "h+")
cdef enum:
    WORDS = 13
# Stored models depend on every fact.
LABEL_FACTS = [f"{word}.{fact}" for word in _WORDS for fact in "wtpe"] + [
    "side", "distance", "d.ltags", "d.rtags", "h.ltags", "h.rtags", "d.labels", "h.labels",
    "before.label", "h.label",
]


cdef int find_families(const Unit* units, const int32_t* heads, int32_t count,
                       vector[Family]* found) except -1 nogil:
    """The family of word i is `found[i + 1]`: a blank one comes first."""
    cdef int32_t word, sibling
    cdef Family* head
    found.assign(<size_t>count + 1, Family(-1, -1, -1, -1, -1, -1, -1, 0, 0, 0, 0))
    cdef Family* families = found.data() + 1
    for word in range(count):
        families[word].head = heads[word]
        if heads[word] < 0:
            continue
        head = families + heads[word]
        sibling = families[word].before = max(head.right, head.inner_left)
        if sibling >= 0:
            families[sibling].after = word
        if word > heads[word]:
            head.right = word
            head.right_tags |= 1U << units[word].pos % 32
            continue
        head.inner_left = word
        head.left_tags |= 1U << units[word].pos % 32
        if head.left < 0:
            head.left = word
        elif head.second_left < 0:
            head.second_left = word
    return 0


cdef void label_facts(const Unit* units, const Family* families, int32_t word,
                      uint64_t* facts) noexcept nogil:
    cdef const Family* d = families + word
    cdef const Family* h = families + d.head
    cdef const Unit* unit
    cdef int32_t[WORDS] words = [
        word, d.head, h.head, d.left, d.second_left, d.right, d.inner_left, d.before, d.after,
        word - 1, word + 1, h.left, d.head + 1,
    ]
    cdef int k
    facts += 1
    for k in range(WORDS):
        unit = units + words[k]
        facts[0], facts[1], facts[2], facts[3] = unit.word, unit.tag, unit.pos, unit.ending
        facts += 4
    facts[0], facts[1] = word < d.head, max(-4, min(word - d.head, 4)) + 4
    facts[2], facts[3], facts[4], facts[5] = d.left_tags, d.right_tags, h.left_tags, h.right_tags
    facts[6], facts[7] = d.child_labels, h.child_labels
    facts[8], facts[9] = families[d.before].label, h.label
