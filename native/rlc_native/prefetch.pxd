"""A hint that memory is about to be read, where the compiler has one."""

cdef extern from *:
    """
    #if defined(__GNUC__) || defined(__clang__)
    #define rlc_prefetch(address) __builtin_prefetch(address)
    #else
    #define rlc_prefetch(address) ((void) 0)
    #endif
    """
    void prefetch "rlc_prefetch"(const void* address) noexcept nogil
