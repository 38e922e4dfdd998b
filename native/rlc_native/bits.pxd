"""The bits of a word that is not 0."""

from libc.stdint cimport uint64_t


cdef extern from *:
    """
    #if defined(__GNUC__) || defined(__clang__)
    #define rlc_lowest_bit __builtin_ctzll
    #define rlc_highest_bit(word) (63 - __builtin_clzll(word))
    #else
    static int rlc_highest_bit(unsigned long long word) { int bit = 0; while (word >>= 1) bit++; return bit; }
    static int rlc_lowest_bit(unsigned long long word) { int bit = 0; while (!(word >> bit & 1)) bit++; return bit; }
    #endif
    """
    int lowest_bit "rlc_lowest_bit"(uint64_t word) noexcept nogil
    int highest_bit "rlc_highest_bit"(uint64_t word) noexcept nogil
