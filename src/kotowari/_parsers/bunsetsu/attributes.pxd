from libc.stdint cimport int32_t, uint8_t, uint64_t
from libcpp.vector cimport vector

from kotowari._parsers.parser cimport ParserSentence, ParserWord

cdef enum:
    MAX_CANDIDATES = 10

cdef enum:
    INSIDE = 1  # the relation of a word to the content word of its own bunsetsu
    FIRST_BETWEEN = 2  # the corpus's relations between bunsetsu start here

cdef struct ParserBunsetsu:
    int32_t first, stop  # its words
    int32_t content_word  # the last one, which carries its arc
    uint64_t tail  # its last function word, or else the inflected form of its content word
    uint64_t tails  # likewise, but all its function words
    uint64_t tail_form  # the inflected form of its last word that is not a symbol
    uint64_t kind  # what can depend on it: its part of speech, and whether its tail inflects
    uint64_t opening  # whether it opens a bracket
    uint64_t closing  # the punctuation after its content word
    int32_t depth  # of brackets, at its content word
    int32_t commas  # how many bunsetsu up to and with this one have a `closing`
    int32_t next_with_tail  # the next bunsetsu with the same tail
    bint is_kind_later  # whether a later bunsetsu is of the same kind
    # What the parser has attached so far.
    int32_t head
    int32_t relation  # counted from 1
    uint64_t farthest_child  # its tail and closing


# A classifier reads each struct of attributes as an array of uint64_t, from index 1. So the
# fields are in the order of their names in attributes.pyx.

cdef struct ChunkWordAttributes:
    uint64_t word, stem, form, group

cdef struct ChunkBoundaryAttributes:
    uint64_t unused
    ChunkWordAttributes z, a, b, c, d, e  # six words in a row; the boundary is between b and c
    uint64_t b_last, c_first, c_last  # letters
    uint64_t b_shape, c_shape  # script and length
    uint64_t spaces  # which of b, c and d follow one
    uint64_t width  # which of b and c were folded

cdef struct BunsetsuAttributes:
    uint64_t stem, group, form, last  # of its content word; `last` is a letter
    uint64_t before  # the stem of the word before that
    uint64_t start  # the tag group of its first word
    uint64_t tail, tails, tail_form, kind, opening, closing
    uint64_t child  # the head's farthest child so far; for the dependent, the bunsetsu before it

cdef struct ArcAttributes:
    uint64_t unused
    BunsetsuAttributes d, h  # the dependent, and the candidate for its head
    uint64_t n_stem, n_kind, n_tail, n_closing  # of the bunsetsu next after h
    uint64_t end_kind  # of the sentence's last bunsetsu
    uint64_t passed  # how many candidates are nearer than h
    uint64_t distance  # from d to h
    uint64_t rest  # from h to the last bunsetsu
    uint64_t commas, later_commas  # between d and h; after h
    uint64_t depth  # how the brackets around h and n differ from those around d
    uint64_t tail_between, tail_later  # whether d's tail comes again before h; or at all
    uint64_t kind_later  # whether h's kind comes again
    uint64_t likeness  # what d and h have in common, which suggests coordination
    uint64_t after_kind  # of the bunsetsu after n
    uint64_t rival_tail, rival_closing, rival_kind  # of h's own head, the next candidate
    uint64_t h_relation


cdef void chunk_boundary_attributes(const ParserSentence* sentence, int32_t word,
                                    ChunkBoundaryAttributes* found) noexcept nogil
cdef int describe_bunsetsu(const ParserSentence* sentence, const uint8_t* is_function,
                           vector[ParserBunsetsu]* chunks) except -1 nogil
cdef void arc_attributes(const ParserWord* words, const vector[ParserBunsetsu]& chunks,
                         int32_t dependent, int32_t head, int32_t passed,
                         ArcAttributes* found) noexcept nogil


cdef inline int32_t last_bunsetsu(const vector[ParserBunsetsu]& chunks) noexcept nogil:
    """The index of the sentence's last bunsetsu, which a blank one follows."""
    return <int32_t>chunks.size() - 2


cdef inline void attach(ParserBunsetsu* chunks, int32_t dependent, int32_t head,
                        int32_t relation) noexcept nogil:
    cdef ParserBunsetsu* child = chunks + dependent
    child.head = head
    child.relation = relation + 1
    chunks[head].farthest_child = child.tail + child.closing


cdef inline int32_t candidate_heads(const vector[ParserBunsetsu]& chunks, int32_t dependent,
                                    int32_t* heads) noexcept nogil:
    """List the heads that cross no arc to the right: the next bunsetsu, its head, and so on.

    Returns how many there are. The last is always the sentence's last bunsetsu.
    """
    cdef int32_t last = last_bunsetsu(chunks)
    cdef int32_t count = 1
    heads[0] = dependent + 1
    while heads[count - 1] != last:
        heads[count] = last if count == MAX_CANDIDATES - 1 else chunks[heads[count - 1]].head
        count += 1
    return count
