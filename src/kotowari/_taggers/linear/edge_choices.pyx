"""Turns gold sentences into yes-or-no questions: does a word begin at this letter?"""

from libc.stdint cimport int32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._learn.choices cimport Choices
from kotowari._learn.learner cimport Rows
from kotowari._taggers.linear.features cimport (
    EDGE_KEYS, EDGE_LANES, EDGE_REACH, EDGE_UNIT, edge_keys,
)
from kotowari._text.characters cimport NEWLINE
from kotowari._text.folding cimport FREE, Folded, source_of

LANES = EDGE_LANES
UNIT = EDGE_UNIT


def add_edge_choices(Choices choices, Rows rows, str text, starts):
    """Add a question for each edge of `text`, whose words begin at the offsets in `starts`.

    Returns a verdict for each: 1 for yes, 0 for no, -1 for an edge that is not in doubt.
    """
    cdef Folded folded = Folded()
    cdef uint64_t keys[EDGE_KEYS]
    cdef vector[int32_t] offsets
    cdef int32_t at, k, edge, offset, verdict
    folded.read(source_of(text))
    for at in range(-1, folded.length + 1):
        edge_keys(folded.letters + at, keys)
        for k in range(EDGE_KEYS):
            offsets.push_back(rows.meet(keys[k]))
    verdicts = []
    for edge in range(folded.length + 1):
        verdict = folded.letters[edge].start_char in starts
        if folded.letters[edge].edge != FREE \
                or min(folded.letters[edge - 1].script, folded.letters[edge].script) <= NEWLINE:
            verdict = -1
        for at in range(max(-1, edge + EDGE_REACH + 1 - EDGE_LANES),
                        min(folded.length, edge + EDGE_REACH) + 1):
            for k in range(EDGE_KEYS):
                offset = offsets[(at + 1) * EDGE_KEYS + k]
                if offset >= 0:
                    choices.features.push_back(offset + edge - at + EDGE_REACH)
        choices.end_option(verdict == 1)
        choices.end_option(verdict == 0)
        choices.end_question()
        verdicts.append(verdict)
    return verdicts
