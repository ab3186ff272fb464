from kotowari._text.folding cimport Letter


cdef void join_atoms(Letter* letters, int length) noexcept nogil
