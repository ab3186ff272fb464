"""Turns gold sentences into questions for the model that picks a word's reading and lemma."""

from libc.stdint cimport uint64_t

from kotowari._doc.doc cimport Doc, TokenData, new_doc
from kotowari._learn.choices cimport Choices
from kotowari._learn.learner cimport Rows
from kotowari._lexicon.lexicon cimport Gloss, Lexicon
from kotowari._taggers.glossary cimport GLOSS_KEYS, gloss_keys


def add_gloss_choices(Choices choices, Rows rows, Lexicon lexicon, str text, tokens):
    """`tokens` are (start, end, entry, tag, which of the entry's glosses are right)."""
    cdef Doc doc = new_doc(text, None)
    cdef uint64_t keys[GLOSS_KEYS]
    cdef const Gloss* first
    cdef int rank, k
    for start, end, entry, tag, _ in tokens:
        doc.tokens.push_back(TokenData(start, end, entry, tag, 0))
    for index, (_, _, entry, _, verdicts) in enumerate(tokens):
        if all(verdicts) or not any(verdicts):
            continue
        first = &lexicon.glosses[lexicon.entry_glosses[<int>entry]]
        for rank in range(len(verdicts)):
            gloss_keys(doc, index, first + rank, rank, keys)
            for k in range(GLOSS_KEYS):
                rows.append(&choices.features, keys[k], 0)
            choices.end_option(verdicts[rank])
        choices.end_question()
