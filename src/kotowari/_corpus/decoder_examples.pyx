"""Turns gold sentences into examples for the model that picks a word's lemma and reading."""

from libc.stdint cimport uint64_t

from kotowari._doc.doc cimport Doc, TokenData, new_doc
from kotowari._learn.examples cimport Examples
from kotowari._lexicon.lexicon cimport LemmaReading, Lexicon
from kotowari._tagging.lexicon_decoder cimport CHOICE_KEYS, choice_keys


def add_decoder_examples(Examples examples, Lexicon lexicon, str text, tokens):
    """`tokens` are (start, end, entry, tag, which of the entry's lemmas and readings are right)."""
    cdef Doc doc = new_doc(text, None)
    cdef uint64_t keys[CHOICE_KEYS]
    cdef const LemmaReading* first
    cdef int rank
    for start, end, entry, tag, _ in tokens:
        doc.tokens.push_back(
            TokenData(start_char=start, end_char=end, entry=entry, tag=tag, flags=0)
        )
    for index, (_, _, entry, _, verdicts) in enumerate(tokens):
        if all(verdicts) or not any(verdicts):
            continue
        first = &lexicon.lemma_readings[lexicon.entry_lemma_readings.at(<int>entry)]
        for rank in range(len(verdicts)):
            choice_keys(doc, index, first + rank, rank, keys)
            examples.add_keys(keys, CHOICE_KEYS, verdicts[rank])
        examples.end_ranking_group()
