from kotowari._text.folding cimport Letter

cdef struct Face:
    int begin
    int end  # 0 if there is no face


cdef Face face_at(const Letter* letters, int first_free, int at) noexcept nogil


cdef inline bint may_show_face(const Letter* letter) noexcept nogil:
    """Every face has one of these, so `face_at` need not be asked elsewhere."""
    return <Py_UCS4>letter.code in "(^_:;>・"
