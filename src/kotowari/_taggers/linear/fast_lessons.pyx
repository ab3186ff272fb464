"""Turns tagged text into lessons for the tagger without a lattice."""

from libc.stdint cimport int32_t, uint8_t, uint64_t
from libcpp.vector cimport vector

from kotowari._doc.doc cimport UNKNOWN
from kotowari._lattice.candidates cimport Proposer
from kotowari._lattice.lattice cimport Word, boundary_at
from kotowari._lattice.tagger cimport Workspace
from kotowari._learn.classifier cimport MAX_FACTS
from kotowari._learn.classifier_lessons cimport ClassifierLessons
from kotowari._taggers.linear.fast_facts cimport (
    candidate_facts, list_candidates, next_place, place_facts,
)
from kotowari._text.characters cimport NEWLINE
from kotowari._text.folding cimport CUT, FREE, JOINED, Letter, source_of


def add_fast_lessons(ClassifierLessons known, ClassifierLessons unknown, Proposer proposer, texts):
    """`texts` are (text, its words as (start, end, tag), the entries to hide or None)."""
    cdef uint64_t facts[MAX_FACTS]
    cdef Workspace space = Workspace()
    cdef ClassifierLessons lessons
    cdef vector[int32_t] tag_at
    cdef const uint8_t[::1] hidden
    cdef const Word* words
    cdef const Word* chosen
    cdef Word start = boundary_at(-1)
    cdef Letter* letters
    cdef size_t rank, count, right
    cdef int32_t at
    for text, tagged, hidden in texts:
        space.text.read(source_of(text))
        space.proposals.hidden = NULL
        if hidden is not None:
            space.proposals.hidden = &hidden[0]
        tag_at.assign(<size_t>len(text) + 1, -1)
        for at, _, tag in tagged:
            tag_at[at] = tag
        letters = space.text.letters
        for at in range(1, space.text.length):
            if letters[at].edge == FREE:
                letters[at].edge = CUT if tag_at[letters[at].start_char] >= 0 \
                    or min(letters[at - 1].script, letters[at].script) <= NEWLINE else JOINED
        list_candidates(proposer, None, space)
        words, chosen = space.candidates.data(), &start
        while words.begin < space.text.length:
            count = right = next_place(words) - words
            for rank in range(count):
                if words[rank].tag == tag_at[letters[words.begin].start_char] and right == count:
                    right = rank
            if count > 1 and right < count:
                lessons = unknown if words.entry == UNKNOWN else known
                place_facts(letters, chosen, words, words + count, facts)
                for rank in range(count):
                    candidate_facts(words + rank, rank, facts)
                    lessons.add(facts, rank == right)
                lessons.end_rivalry()
            chosen, words = words + right % count, words + count
