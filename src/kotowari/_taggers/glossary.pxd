from libc.stdint cimport uint64_t

from kotowari._doc.doc cimport Doc
from kotowari._lexicon.lexicon cimport Gloss

cdef enum:
    GLOSS_KEYS = 10

cdef int gloss_keys(Doc doc, Py_ssize_t index, const Gloss* gloss, int rank, uint64_t* keys) \
    except -1
