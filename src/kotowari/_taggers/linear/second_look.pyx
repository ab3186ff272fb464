"""Scores the doubtful edges again, from left to right, with the lexicon.

The first pass knows only letters. Asking whether the pieces on either side are words is dear, but
few edges need it. Stored models depend on every fact.
"""

from libc.stdint cimport uint32_t

from kotowari._learn.classifier cimport MAX_FACTS, SCORE_UNIT
from kotowari._lexicon.lexicon cimport first_entry, is_common
from kotowari._lexicon.trie cimport NO_NODE, ROOT
from kotowari._taggers.linear.features cimport EDGE_UNIT
from kotowari._text.characters cimport NEWLINE
from kotowari._text.folding cimport CUT, FREE, source_of

cdef enum:
    REACH = 16  # letters: no piece is longer
    CLOSE = EDGE_UNIT * 5 // 8  # a neighbouring edge that scores within this of 0 may go either way

# `far` is the piece to the right if its first close edge goes the other way, and `wide` takes in
# the piece before the left one.
FACTS = [
    f"{piece}.{fact}" for piece in ("left", "right", "both", "far", "both_far", "wide")
    for fact in ("known", "tag", "entry")
] + ["score", "scripts", "sizes", "next_score"]


cdef bint is_in_doubt(const Letter* letters, const int32_t* scores, int32_t at,
                      int32_t doubt) noexcept nogil:
    return -doubt <= scores[at] <= doubt and letters[at].edge == FREE \
        and min(letters[at - 1].script, letters[at].script) > NEWLINE


cdef inline bint _cuts(const Letter* letters, const int32_t* scores, int32_t at) noexcept nogil:
    if letters[at].edge != FREE:
        return letters[at].edge == CUT
    return scores[at] > 0 or min(letters[at - 1].script, letters[at].script) <= NEWLINE


cdef inline void _pieces(Lexicon lexicon, const uint8_t* hidden, const Letter* letters,
                         int32_t begin, const int32_t* ends, const int* numbers, int count,
                         uint64_t* facts) noexcept nogil:
    """The facts of the pieces that start at `begin`, in one walk. An end of 0 is for none."""
    cdef uint64_t values[2 * REACH + 2]
    cdef uint64_t value
    cdef uint64_t* own
    cdef uint32_t node = ROOT
    cdef int32_t at = begin, k, stop = 0
    for k in range(count):
        stop = max(stop, ends[k])
    while at < stop:
        node = lexicon.trie.child(node, letters[at].code)
        if node == NO_NODE:
            break
        values[at - begin], at = lexicon.trie.units[node].value, at + 1
    for k in range(count):
        value = values[ends[k] - 1 - begin] if begin < ends[k] <= at else 0
        own = facts + 1 + 3 * numbers[k]
        if not value or hidden and hidden[first_entry(value)]:
            own[0] = own[1] = own[2] = ends[k] > 0
        else:
            own[0], own[1] = 2 + is_common(value), 2 + lexicon.entry_tags[first_entry(value)]
            own[2] = value if is_common(value) else own[1]


cdef void edge_facts(Lexicon lexicon, const uint8_t* hidden, const Letter* letters,
                     const int32_t* scores, int32_t edge, uint64_t* facts) noexcept nogil:
    cdef int32_t begin = edge - 1, end = edge + 1, close = 0, far = 0, wide
    while begin > edge - REACH and not _cuts(letters, scores, begin) and begin:
        begin -= 1
    wide = begin - (begin > edge - REACH and is_in_doubt(letters, scores, begin, CLOSE))
    while edge - REACH < wide < begin and not _cuts(letters, scores, wide) and wide:
        wide -= 1
    while end < edge + REACH:
        if not close and is_in_doubt(letters, scores, end, CLOSE):
            close = end
        if _cuts(letters, scores, end):
            break
        end += 1
    if close:
        far = close + (close == end)
        while close == end and far < edge + REACH and not _cuts(letters, scores, far):
            far += 1
    cdef int32_t[6] ends = [edge, end, far, end, far, end if wide < begin else 0]
    cdef int[6] numbers = [0, 2, 4, 1, 3, 5]
    _pieces(lexicon, hidden, letters, begin, ends, numbers, 3, facts)
    _pieces(lexicon, hidden, letters, edge, &ends[3], &numbers[3], 2, facts)
    _pieces(lexicon, hidden, letters, wide, &ends[5], &numbers[5], 1, facts)
    facts[19] = (scores[edge] + 8 * EDGE_UNIT) * 6 // EDGE_UNIT
    facts[20] = letters[edge - 1].script << 4 | letters[edge].script
    facts[21] = min(edge - begin, 4) << 4 | min(end - edge, 4)
    facts[22] = 1 + (scores[close] + CLOSE) * 2 // CLOSE if close else 0


cdef class SecondLook:
    def __init__(self, Lexicon lexicon not None, arrays, templates):
        self.lexicon, self.classifier = lexicon, Classifier(arrays, FACTS, templates, 2)

    cdef void refine(self, Folded text, int32_t* scores, int32_t doubt,
                     const uint8_t* hidden) noexcept nogil:
        cdef uint64_t facts[MAX_FACTS]
        cdef int32_t verdict[2]
        cdef int32_t at
        for at in range(1, text.length):
            if is_in_doubt(text.letters, scores, at, doubt):
                edge_facts(self.lexicon, hidden, text.letters, scores, at, facts)
                self.classifier.scores(facts, verdict)
                scores[at] = verdict[1] * (EDGE_UNIT // SCORE_UNIT)

    def refine_in_place(self, str text, int32_t[::1] scores, int32_t doubt,
                        const uint8_t[::1] hidden):
        cdef Folded folded = Folded()
        folded.read(source_of(text))
        self.refine(folded, &scores[0], doubt, &hidden[0])
