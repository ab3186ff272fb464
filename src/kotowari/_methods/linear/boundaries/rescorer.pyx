"""Scores again, from left to right and with the lexicon, the boundaries that score near 0.

The boundary classifier knows only letters. Asking whether the spans on either side are words is
slow, but few boundaries need it. Stored models depend on every attribute.
"""

from libc.stdint cimport uint32_t

from kotowari._learn.classifier cimport MAX_ATTRIBUTES, SCORE_UNIT
from kotowari._lexicon.lexicon cimport first_entry, is_common
from kotowari._lexicon.trie cimport NO_NODE, ROOT
from kotowari._methods.linear.boundaries.features cimport BOUNDARY_UNIT
from kotowari._text.characters cimport NEWLINE
from kotowari._text.folding cimport CUT, FREE, source_of

cdef enum:
    REACH = 16  # letters on each side of the boundary
    CLOSE = BOUNDARY_UNIT * 5 // 8  # a neighbouring boundary within this margin may go either way
    NO_END = 0  # of a span that does not exist

ATTRIBUTES = [
    f"{span}.{attribute}" for span in ("left", "right", "both", "far", "both_far", "wide")
    for attribute in ("known", "tag", "entry")
] + ["score", "scripts", "sizes", "next_score"]

# The attributes of each span.
cdef enum:
    KNOWN
    TAG
    ENTRY
    PER_SPAN

# In the order of ATTRIBUTES.
cdef enum:
    LEFT = 1  # from the cut before to the boundary
    RIGHT = LEFT + PER_SPAN  # from the boundary to the next cut
    BOTH = RIGHT + PER_SPAN  # those two as one
    FAR = BOTH + PER_SPAN  # RIGHT, if its first close boundary goes the other way
    BOTH_FAR = FAR + PER_SPAN  # LEFT and FAR as one
    WIDE = BOTH_FAR + PER_SPAN  # BOTH with the span before it, if the cut between them is close
    SCORE = WIDE + PER_SPAN
    SCRIPTS = SCORE + 1
    SIZES = SCRIPTS + 1
    NEXT_SCORE = SIZES + 1

cdef struct SpanQuery:
    int32_t end
    int32_t first_attribute


cdef bint is_within_margin(const Letter* letters, const int32_t* scores, int32_t at,
                           int32_t margin) noexcept nogil:
    """False too for a boundary that is already fixed, or is beside white space."""
    return -margin <= scores[at] <= margin and letters[at].boundary == FREE \
        and min(letters[at - 1].script, letters[at].script) > NEWLINE


cdef inline bint _is_cut(const Letter* letters, const int32_t* scores, int32_t at) noexcept nogil:
    if letters[at].boundary != FREE:
        return letters[at].boundary == CUT
    return scores[at] > 0 or min(letters[at - 1].script, letters[at].script) <= NEWLINE


cdef inline void _look_up_spans(Lexicon lexicon, const uint8_t* hidden, const Letter* letters,
                                int32_t begin, const SpanQuery* spans, int count,
                                uint64_t* attributes) noexcept nogil:
    """Set the attributes of spans that start at `begin`, in one walk down the trie.

    They are 0 for a span that does not exist, 1 for one that is no word, and more for a word.
    """
    cdef uint64_t values[2 * REACH + 2]
    cdef uint64_t value
    cdef uint64_t* own
    cdef uint32_t node = ROOT
    cdef int32_t k, end
    cdef int32_t at = begin
    cdef int32_t stop = 0
    for k in range(count):
        stop = max(stop, spans[k].end)
    while at < stop:
        node = lexicon.trie.child(node, letters[at].code)
        if node == NO_NODE:
            break
        values[at - begin] = lexicon.trie.units[node].value
        at += 1
    for k in range(count):
        end = spans[k].end
        value = values[end - 1 - begin] if begin < end <= at else 0
        own = attributes + spans[k].first_attribute
        if not value or hidden and hidden[first_entry(value)]:
            own[KNOWN] = end != NO_END
            own[TAG] = own[ENTRY] = own[KNOWN]
        else:
            own[KNOWN] = 2 + is_common(value)
            own[TAG] = 2 + lexicon.entry_tags[first_entry(value)]
            own[ENTRY] = value if is_common(value) else own[TAG]


cdef void boundary_attributes(Lexicon lexicon, const uint8_t* hidden, const Letter* letters,
                              const int32_t* scores, int32_t boundary,
                              uint64_t* attributes) noexcept nogil:
    cdef int32_t begin = boundary - 1
    while begin > boundary - REACH and not _is_cut(letters, scores, begin) and begin:
        begin -= 1
    cdef int32_t wide_begin = \
        begin - (begin > boundary - REACH and is_within_margin(letters, scores, begin, CLOSE))
    while boundary - REACH < wide_begin < begin and not _is_cut(letters, scores, wide_begin) \
            and wide_begin:
        wide_begin -= 1

    cdef int32_t end = boundary + 1
    cdef int32_t close = 0  # the first close boundary on the right, if any
    while end < boundary + REACH:
        if not close and is_within_margin(letters, scores, end, CLOSE):
            close = end
        if _is_cut(letters, scores, end):
            break
        end += 1
    cdef int32_t far_end = NO_END
    if close == end:
        far_end = end + 1
        while far_end < boundary + REACH and not _is_cut(letters, scores, far_end):
            far_end += 1
    elif close:
        far_end = close

    cdef SpanQuery spans[3]
    spans[0] = SpanQuery(end=boundary, first_attribute=LEFT)
    spans[1] = SpanQuery(end=end, first_attribute=BOTH)
    spans[2] = SpanQuery(end=far_end, first_attribute=BOTH_FAR)
    _look_up_spans(lexicon, hidden, letters, begin, spans, 3, attributes)
    spans[0] = SpanQuery(end=end, first_attribute=RIGHT)
    spans[1] = SpanQuery(end=far_end, first_attribute=FAR)
    _look_up_spans(lexicon, hidden, letters, boundary, spans, 2, attributes)
    spans[0] = SpanQuery(end=end if wide_begin < begin else <int32_t>NO_END, first_attribute=WIDE)
    _look_up_spans(lexicon, hidden, letters, wide_begin, spans, 1, attributes)
    attributes[SCORE] = (scores[boundary] + 8 * BOUNDARY_UNIT) * 6 // BOUNDARY_UNIT
    attributes[SCRIPTS] = letters[boundary - 1].script << 4 | letters[boundary].script
    attributes[SIZES] = min(boundary - begin, 4) << 4 | min(end - boundary, 4)
    attributes[NEXT_SCORE] = 1 + (scores[close] + CLOSE) * 2 // CLOSE if close else 0


cdef class BoundaryRescorer:
    def __init__(self, Lexicon lexicon not None, arrays, templates):
        self.lexicon = lexicon
        self.classifier = Classifier(arrays, ATTRIBUTES, templates, 2)

    cdef void rescore(self, Folded text, int32_t* scores, int32_t margin,
                      const uint8_t* hidden) noexcept nogil:
        """`hidden`, unless it is NULL, says by entry which words to treat as unknown."""
        cdef uint64_t attributes[MAX_ATTRIBUTES]
        cdef int32_t class_scores[2]
        cdef int32_t at
        for at in range(1, text.length):
            if is_within_margin(text.letters, scores, at, margin):
                boundary_attributes(self.lexicon, hidden, text.letters, scores, at, attributes)
                self.classifier.scores(attributes, class_scores)
                scores[at] = class_scores[1] * (BOUNDARY_UNIT // SCORE_UNIT)

    def rescore_text(self, str text, int32_t[::1] scores, int32_t margin,
                     const uint8_t[::1] hidden):
        """Changes `scores` in place."""
        cdef Folded folded = Folded()
        folded.read(source_of(text))
        self.rescore(folded, &scores[0], margin, &hidden[0])
