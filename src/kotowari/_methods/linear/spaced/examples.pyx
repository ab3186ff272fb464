"""Gives a PathLearner the lattices of sentences that are already split."""

from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from kotowari._lattice.candidates cimport CandidateGenerator
from kotowari._lattice.lattice cimport LatticeWord
from kotowari._learn.learner cimport FeatureIndex
from kotowari._methods.linear.path_learner cimport FORM_LOSS, LOSS_UNIT, GoldMatch, PathLearner
from kotowari._methods.linear.spaced.candidates cimport LexiconTables, list_tags, tables_of
from kotowari._methods.linear.spaced.features cimport (
    DENSE_KEYS, SPARSE_KEYS, ItemSummary, PositionKeys, frequency_key, position_keys, summarise,
    top_bucket,
)
from kotowari._store.hashing cimport mix
from kotowari._tagging.words.items cimport WordWorkspace


def add_spaced_examples(PathLearner paths, CandidateGenerator generator, FeatureIndex dense,
                        FeatureIndex sparse, const uint8_t[:, ::1] frequency_buckets,
                        const uint16_t[::1] coarse_columns, const uint16_t[::1] fine_columns,
                        sentences):
    """`sentences` are (words, tags, fold), and `frequency_buckets` has a row for each fold."""
    cdef WordWorkspace space = WordWorkspace()
    cdef LexiconTables tables
    cdef vector[ItemSummary] summaries
    cdef vector[LatticeWord] words
    cdef PositionKeys keys
    cdef int32_t offsets[DENSE_KEYS]
    cdef int32_t at, k, fold, loss, gold_word = 0
    cdef bint is_closed, is_ambiguous
    cdef uint16_t tag, gold_tag
    cdef uint64_t frequency
    cdef size_t i
    for surfaces, tags, fold in sentences:
        tables = tables_of(generator, &frequency_buckets[fold, 0])
        space.read_sentence(generator.lexicon, surfaces)
        summarise(space, &tables, &summaries)
        for at in range(space.count):
            gold_tag = tags[at]
            is_closed = list_tags(space, at, &tables, &words)
            is_ambiguous = words.size() > 1  # a word with one tag adds the same to every path
            if is_ambiguous:
                position_keys(space, at, &tables, is_closed, summaries.data(), &keys)
                for k in range(keys.dense_count):
                    offsets[k] = dense.meet(keys.dense[k])
            for i in range(words.size()):
                tag = words[i].tag
                if is_ambiguous:
                    for k in range(keys.dense_count):
                        if offsets[k] >= 0:
                            paths.features.push_back(offsets[k] + coarse_columns[tag])
                            paths.features.push_back(offsets[k] + fine_columns[tag])
                    frequency = frequency_key(&tables, &words[i], top_bucket(&tables, words.data()))
                    _add_sparse(sparse, &keys, frequency, tag, &paths.features)
                loss = _loss(tag, gold_tag, &fine_columns[0])
                paths.end_word(words[i], GoldMatch(loss=loss, gold_word=gold_word))
            gold_word += 1
        paths.end_example(space.count, fold)


cdef int _add_sparse(FeatureIndex sparse, const PositionKeys* keys, uint64_t frequency,
                     uint16_t tag, vector[uint32_t]* features) except -1:
    cdef int32_t k
    sparse.append(features, frequency, 0)
    for k in range(SPARSE_KEYS):
        sparse.append(features, mix(keys.sparse[k], tag), 0)
    sparse.append(features, mix(frequency, tag), 0)
    return 0


cdef int32_t _loss(uint16_t tag, uint16_t gold_tag, const uint16_t* fine_columns) noexcept:
    if tag == gold_tag:
        return 0
    return FORM_LOSS if fine_columns[tag] == fine_columns[gold_tag] else LOSS_UNIT
