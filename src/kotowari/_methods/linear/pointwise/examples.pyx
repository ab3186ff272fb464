"""Turns tagged text into examples for the pointwise tagger's two rankers."""

from libc.stdint cimport int32_t, uint8_t, uint64_t
from libcpp.vector cimport vector

from kotowari._doc.doc cimport UNKNOWN
from kotowari._lattice.candidates cimport CandidateGenerator
from kotowari._lattice.lattice cimport LatticeWord, bos_eos_at
from kotowari._learn.classifier cimport MAX_ATTRIBUTES
from kotowari._learn.classifier_examples cimport ClassifierExamples
from kotowari._methods.linear.pointwise.attributes cimport candidate_attributes, span_attributes
from kotowari._methods.linear.pointwise.candidates cimport (
    PointwiseWorkspace, list_candidates, next_span,
)
from kotowari._text.characters cimport NEWLINE
from kotowari._text.folding cimport CUT, FREE, JOINED, Folded, Letter, source_of

cdef enum:
    NO_WORD = -1  # as the tag at a character: none begins there
    NO_RANK = -1


def add_pointwise_examples(ClassifierExamples known, ClassifierExamples unknown,
                           CandidateGenerator generator, texts):
    """`texts` are (text, its words as (start, end, tag), the entries to hide or None)."""
    cdef PointwiseWorkspace space = PointwiseWorkspace()
    cdef vector[int32_t] tag_at
    cdef const uint8_t[::1] hidden
    cdef int32_t start
    for text, words, hidden in texts:
        space.text.read(source_of(text))
        space.generated.hidden = NULL
        if hidden is not None:
            space.generated.hidden = &hidden[0]
        tag_at.assign(<size_t>len(text) + 1, NO_WORD)
        for start, _, tag in words:
            tag_at[start] = tag
        _fix_gold_boundaries(space.text, tag_at.data())
        list_candidates(generator, None, space)
        _add_spans(known, unknown, space, tag_at.data())


cdef void _fix_gold_boundaries(Folded text, const int32_t* tag_at) noexcept:
    cdef Letter* letters = text.letters
    cdef int32_t at
    cdef bint is_cut
    for at in range(1, text.length):
        if letters[at].boundary == FREE:
            is_cut = tag_at[letters[at].start_char] != NO_WORD \
                or min(letters[at - 1].script, letters[at].script) <= NEWLINE
            letters[at].boundary = CUT if is_cut else JOINED


cdef int _add_spans(ClassifierExamples known, ClassifierExamples unknown, PointwiseWorkspace space,
                    const int32_t* tag_at) except -1:
    """A span gives examples if it has a choice of candidates, and one of them is right."""
    cdef uint64_t attributes[MAX_ATTRIBUTES]
    cdef ClassifierExamples examples
    cdef const Letter* letters = space.text.letters
    cdef LatticeWord bos = bos_eos_at(-1)
    cdef const LatticeWord* before = &bos
    cdef const LatticeWord* words = space.span_candidates.data()
    cdef int32_t rank, count, gold_rank
    while words.begin < space.text.length:
        count = next_span(words) - words
        gold_rank = _rank_of(tag_at[letters[words.begin].start_char], words, count)
        if count > 1 and gold_rank != NO_RANK:
            examples = unknown if words.entry == UNKNOWN else known
            span_attributes(letters, before, words, words + count, attributes)
            for rank in range(count):
                candidate_attributes(words + rank, rank, attributes)
                examples.add(attributes, rank == gold_rank)
            examples.end_ranking_group()
        before = words if gold_rank == NO_RANK else words + gold_rank
        words += count
    return 0


cdef int32_t _rank_of(int32_t tag, const LatticeWord* words, int32_t count) noexcept:
    cdef int32_t rank
    for rank in range(count):
        if words[rank].tag == tag:
            return rank
    return NO_RANK
