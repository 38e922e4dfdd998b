"""A hint that memory is about to be read, where the compiler has one."""

cdef extern from *:
    """
    #if defined(__GNUC__) || defined(__clang__)
    /* Without the empty statement, GCC takes a function that only prefetches to do nothing, and drops its calls. */
    #define rlc_prefetch(address) do { __builtin_prefetch(address); __asm__ volatile(""); } while (0)
    #else
    #define rlc_prefetch(address) ((void) 0)
    #endif
    """
    void prefetch "rlc_prefetch"(const void* address) noexcept nogil
