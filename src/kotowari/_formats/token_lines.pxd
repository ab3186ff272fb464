from libcpp.string cimport string


cpdef bytes utf8(str text)
cdef int append_text(string* written, str text) except -1
