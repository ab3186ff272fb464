from libc.stdint cimport uint64_t

cdef extern from *:
    """
    #if defined(__GNUC__)
    #define kotowari_prefetch(address) __builtin_prefetch(address)
    #else
    #define kotowari_prefetch(address) ((void)0)
    #endif
    """
    void prefetch "kotowari_prefetch" (const void* address) noexcept nogil


# Stored models depend on this function.
cdef inline uint64_t mix(uint64_t key, uint64_t value) noexcept nogil:
    """Fold one more value into a feature's key. A key starts as its template's number."""
    key = (key * 0xD6E8FEB86659FD93ULL + value + 1) * 0x9E3779B97F4A7C15ULL
    return key ^ (key >> 32)
