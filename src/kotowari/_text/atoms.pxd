from kotowari._text.folding cimport Letter, Source


cdef void join_atoms(Source text, Letter* letters, int length) noexcept nogil
