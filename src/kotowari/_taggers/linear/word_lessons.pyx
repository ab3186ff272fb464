"""Gives a PathLearner the lattices of sentences that are already split."""

from libc.stdint cimport int32_t, uint8_t, uint16_t, uint64_t
from libcpp.vector cimport vector

from kotowari._lattice.candidates cimport Proposer
from kotowari._lattice.lattice cimport Word
from kotowari._learn.learner cimport Rows
from kotowari._learn.weights cimport mix
from kotowari._taggers.linear.paths cimport FORM_LOSS, LOSS_UNIT, PathLearner
from kotowari._taggers.linear.word_keys cimport (
    LONE_KEYS, ROW_KEYS, Knowledge, context_keys, propose, standing_key, summarise, top_standing,
)
from kotowari._taggers.words.items cimport WordSpace


def add_word_lessons(PathLearner paths, Proposer shapes, Rows rows, Rows lone,
                     const uint8_t[:, ::1] standings, const uint16_t[::1] coarse_lanes,
                     const uint16_t[::1] fine_lanes, sentences):
    """`sentences` are (words, tags, fold), and `standings` has a row for each fold."""
    cdef WordSpace space = WordSpace()
    cdef Knowledge known = Knowledge(
        <void*>shapes.lexicon, NULL, &shapes.lexicon.entry_tags[0],
        &shapes.shape_offsets[0], &shapes.shape_tags[0]
    )
    cdef vector[uint64_t] summaries
    cdef vector[Word] words
    cdef uint64_t row_keys[ROW_KEYS]
    cdef uint64_t lone_keys[LONE_KEYS + 1]
    cdef int32_t offsets[ROW_KEYS]
    cdef int32_t at, k, fold, keys
    cdef bint is_closed
    cdef uint16_t tag, right
    cdef size_t i, number = 0
    for surfaces, tags, fold in sentences:
        known.standings = &standings[fold, 0]
        space.read_sentence(shapes.lexicon, surfaces)
        summarise(space, &known, &summaries)
        for at in range(space.count):
            right, number = tags[at], number + 1
            is_closed = propose(space, at, &known, &words)
            keys = context_keys(space, at, &known, is_closed, summaries.data(), row_keys, lone_keys)
            for k in range(keys if words.size() > 1 else 0):
                offsets[k] = rows.meet(row_keys[k])
            for i in range(words.size()):
                tag, words[i].symbol = words[i].tag, number
                if words.size() > 1:
                    for k in range(keys):
                        if offsets[k] >= 0:
                            paths.features.push_back(offsets[k] + coarse_lanes[tag])
                            paths.features.push_back(offsets[k] + fine_lanes[tag])
                    lone_keys[LONE_KEYS] = standing_key(
                        &known, &words[i], top_standing(&known, words.data())
                    )
                    lone.append(&paths.features, lone_keys[LONE_KEYS], 0)
                    for k in range(LONE_KEYS + 1):
                        lone.append(&paths.features, mix(lone_keys[k], tag), 0)
                paths.end_word(
                    words[i],
                    0 if tag == right else FORM_LOSS if fine_lanes[tag] == fine_lanes[right]
                    else LOSS_UNIT,
                )
        paths.end_lesson(space.count, fold)
