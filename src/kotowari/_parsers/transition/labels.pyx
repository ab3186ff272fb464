"""The attributes of an arc in a finished tree, for the labeller, which goes from left to right."""

from kotowari._parsers.transition.words cimport NO_WORD, attributes_of, pos_bit

# The names that templates use; LabelAttributes says what each means. Stored models depend on all.
_WORDS = ("d", "h", "g", "dl", "dl2", "dr", "di", "before", "after", "d-", "d+", "hl", "h+")
LABEL_ATTRIBUTES = [f"{word}.{name}" for word in _WORDS for name in "wtpe"] + [
    "side", "distance", "d.ltags", "d.rtags", "h.ltags", "h.rtags", "d.labels", "h.labels",
    "before.label", "h.label",
]
assert sizeof(LabelAttributes) == sizeof(uint64_t) * (1 + len(LABEL_ATTRIBUTES))


cdef int find_families(const ParserWord* words, const int32_t* heads, int32_t count,
                       vector[Family]* found) except -1 nogil:
    """The family of word i is `found[i + 1]`: a blank one comes first, for NO_WORD."""
    cdef int32_t word, sibling
    cdef Family* head
    cdef Family blank = Family(
        head=NO_WORD, left=NO_WORD, second_left=NO_WORD, right=NO_WORD, inner_left=NO_WORD,
        before=NO_WORD, after=NO_WORD, left_tags=0, right_tags=0, label=0, child_labels=0,
    )
    found.assign(<size_t>count + 1, blank)
    cdef Family* families = found.data() + 1
    for word in range(count):
        families[word].head = heads[word]
        if heads[word] == NO_WORD:
            continue
        head = families + heads[word]
        sibling = max(head.right, head.inner_left)
        families[word].before = sibling
        if sibling != NO_WORD:
            families[sibling].after = word
        if word > heads[word]:
            head.right = word
            head.right_tags |= pos_bit(words + word)
            continue
        head.inner_left = word
        head.left_tags |= pos_bit(words + word)
        if head.left == NO_WORD:
            head.left = word
        elif head.second_left == NO_WORD:
            head.second_left = word
    return 0


cdef void label_attributes(const ParserWord* words, const Family* families, int32_t word,
                           LabelAttributes* found) noexcept nogil:
    """Describe the arc from a word to its head."""
    cdef const Family* d = families + word
    cdef const Family* h = families + d.head
    found.d = attributes_of(words + word)
    found.h = attributes_of(words + d.head)
    found.g = attributes_of(words + h.head)
    found.dl = attributes_of(words + d.left)
    found.dl2 = attributes_of(words + d.second_left)
    found.dr = attributes_of(words + d.right)
    found.di = attributes_of(words + d.inner_left)
    found.before = attributes_of(words + d.before)
    found.after = attributes_of(words + d.after)
    found.d_previous = attributes_of(words + word - 1)
    found.d_next = attributes_of(words + word + 1)
    found.hl = attributes_of(words + h.left)
    found.h_next = attributes_of(words + d.head + 1)
    found.side = word < d.head
    found.distance = max(-4, min(word - d.head, 4)) + 4
    found.d_ltags = d.left_tags
    found.d_rtags = d.right_tags
    found.h_ltags = h.left_tags
    found.h_rtags = h.right_tags
    found.d_labels = d.child_labels
    found.h_labels = h.child_labels
    found.before_label = families[d.before].label
    found.h_label = h.label
