"""How a kernel obeys the current budget: it calls `tick` in its loops, and takes its memory from `allocate`."""

from libc.stdint cimport int64_t


cdef extern from *:
    """
    #ifdef _MSC_VER
    #define RLC_THREAD_LOCAL __declspec(thread)
    #else
    #define RLC_THREAD_LOCAL __thread
    #endif
    static RLC_THREAD_LOCAL int64_t rlc_steps_left;
    """
    # Each module has its own, for each thread. It lasts from call to call, so many short searches add up.
    int64_t steps_left "rlc_steps_left"


cdef enum:
    STEPS_PER_CHECK = 1 << 14


cdef int check_budget() except -1 nogil
cdef void* allocate(size_t count, size_t size) except NULL nogil
cdef void* reallocate(void* data, size_t nbytes) except NULL nogil
cdef void release(void* data) noexcept nogil


cdef inline int tick(size_t steps) except -1 nogil:
    """Count work, of which a step is about one node or edge. Now and then this raises if the budget is spent."""
    global steps_left
    steps_left -= <int64_t> steps
    if steps_left >= 0:
        return 0
    steps_left = STEPS_PER_CHECK
    return check_budget()


cdef inline int tick_at(size_t index) except -1 nogil:
    """For a loop over consecutive indices whose body is too short for a `tick` of its own."""
    return tick(1024) if index & 1023 == 1023 else 0
