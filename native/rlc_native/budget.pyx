"""One statement's budget: its deadline, its cancellation and its memory.

Each thread has a current budget, which the kernels consult without the GIL. All their memory comes from `allocate`,
and while `Budget.run` lasts so does that of every numpy array (NEP 49). A block starts with its size and its account,
so any thread may free it, however long after the statement. Freeing never calls Python.
"""

from cpython.exc cimport PyErr_CheckSignals
from cpython.object cimport PyObject
from cpython.pycapsule cimport PyCapsule_GetPointer, PyCapsule_New
from cpython.time cimport monotonic
from libc.math cimport INFINITY
from libc.stdint cimport INT64_MAX, int64_t, uint8_t
from libc.stdlib cimport calloc, free, malloc, realloc
from libc.string cimport strcpy

import os
import threading
from importlib import import_module

import numpy as np


cdef extern from "pythread.h":
    unsigned long PyThread_get_thread_ident() nogil


cdef extern from *:
    """
    #ifdef _MSC_VER
    #include <intrin.h>
    #define rlc_add(counter, amount) (_InterlockedExchangeAdd64(counter, amount) + (amount))
    static __declspec(thread) PyObject* rlc_current;
    #else
    #define rlc_add(counter, amount) __atomic_add_fetch(counter, amount, __ATOMIC_ACQ_REL)
    static __thread PyObject* rlc_current;
    #endif
    #ifdef __linux__
    #include <sys/mman.h>
    #define rlc_use_huge_pages(data, size) madvise((void*) (((uintptr_t) (data) | 4095) + 1), (size) - 4096, 14)
    #else
    #define rlc_use_huge_pages(data, size)
    #endif
    """
    int64_t add_atomically "rlc_add" (int64_t* counter, int64_t amount) nogil
    void use_huge_pages "rlc_use_huge_pages" (void* data, size_t size) nogil
    PyObject* running "rlc_current"  # borrowed from the call of `Budget.run`, or NULL


cdef enum:
    RESERVATION_STEP = 1 << 20
    LARGE_ARRAY = 1 << 18  # a spent budget refuses these, which ends a series of numpy calls
    HUGE_ARRAY = 1 << 22  # numpy's own allocator asks for huge pages from this size on
    SLOW_TO_FREE = 1 << 24  # unmapping this much takes milliseconds, for which other threads get the GIL
    SET_HANDLER = 304  # the place of PyDataMem_SetHandler in numpy's C API

cdef double SECONDS_PER_SIGNAL_CHECK = 0.01
cdef double signals_due = 0
cdef unsigned long main_thread = threading.main_thread().ident


cdef struct Header:
    int64_t* account  # NULL outside any budget
    int64_t size  # with the header


class OverBudget(Exception):
    """The work was stopped by its budget."""


class OutOfTime(OverBudget):
    """The deadline has passed."""


class OutOfMemory(OverBudget):
    """The memory that the work needs could not be reserved."""


class Cancelled(OverBudget):
    """The result is no longer wanted."""


cdef class Budget:
    """`deadline` is on the clock of `time.monotonic`. `reserve` gets the total to hold, and returns false to refuse.

    A subclass that overrides `check` has it called by the kernels too.
    """

    cdef public double deadline
    cdef readonly bint cancelled
    cdef object reserve, refusal
    cdef bint has_own_check
    # The bytes of the live blocks, and one more while the budget lives. Whoever brings it to 0 frees it.
    cdef int64_t* account
    cdef int64_t charged, reserved

    def __cinit__(self):
        self.deadline = INFINITY
        self.has_own_check = type(self) is not Budget and type(self).check is not Budget.check
        self.account = <int64_t*> malloc(sizeof(int64_t))
        if self.account == NULL:
            raise MemoryError()
        self.account[0] = 1

    def __init__(self, double deadline=INFINITY, reserve=None):
        self.deadline, self.reserve = deadline, reserve

    def __dealloc__(self):
        credit(self.account, 1)

    @property
    def held(self):
        """The bytes that are charged now."""
        return max(self.total(), 0)

    def cancel(self):
        """Make the work raise `Cancelled`. Any thread may call this."""
        self.cancelled = True

    def check(self):
        """Raise `Cancelled` or `OutOfTime` if the budget is spent, and let Ctrl-C through."""
        PyErr_CheckSignals()
        self.raise_if_spent()
        self.shrink()

    def charge(self, int64_t nbytes):
        """Count memory that is neither a kernel's nor an array's, or raise `OutOfMemory`."""
        self.make_room(nbytes)
        self.charged += nbytes

    def refund(self, int64_t nbytes):
        """Stop counting memory that has been freed, or that now has another owner."""
        self.charged -= nbytes
        self.shrink()

    def raise_refusal(self):
        """Raise the reason why an array was refused, if one was. numpy itself can only raise `MemoryError`."""
        refusal, self.refusal = self.refusal, None
        if refusal is not None:
            raise refusal from None

    def run(self, function, *args):
        """Call the function with this as the current budget of the calling thread."""
        global running
        cdef PyObject* earlier = running
        handler = set_handler(HANDLER)
        running = <PyObject*> self
        try:
            return function(*args)
        except MemoryError:
            self.raise_refusal()
            raise
        finally:
            running = earlier
            set_handler(handler)

    cdef inline int64_t total(self) noexcept nogil:
        return self.account[0] - 1 + self.charged

    cdef inline bint is_spent(self) noexcept nogil:
        return self.cancelled or (self.deadline < INFINITY and monotonic() >= self.deadline)

    cdef inline bint lacks_room(self, int64_t nbytes) noexcept nogil:
        return self.reserve is not None and self.total() + nbytes > max(self.reserved, <int64_t> RESERVATION_STEP)

    cdef int raise_if_spent(self) except -1:
        if self.cancelled:
            raise Cancelled("The statement was cancelled")
        if self.is_spent():
            raise OutOfTime("The statement's time is up")
        return 0

    cdef int make_room(self, int64_t nbytes) except -1:
        cdef int64_t wanted = self.total() + nbytes + RESERVATION_STEP
        if self.lacks_room(nbytes):
            if not self.reserve(wanted):
                raise OutOfMemory(f"The statement cannot have {wanted:,} bytes")
            self.reserved = wanted
        return 0

    cdef int shrink(self) except -1:
        cdef int64_t wanted = max(self.total(), 0) + RESERVATION_STEP
        if self.reserved > 2 * wanted + 4 * RESERVATION_STEP and self.reserve(wanted):
            self.reserved = wanted
        return 0


def current():
    """The budget of the calling thread, or else a new one without limits."""
    return Budget() if running == NULL else <Budget> running


cdef int check_budget() except -1 nogil:
    """Raise if the current budget is spent. Only the main thread takes the GIL, now and then, for Ctrl-C."""
    global signals_due
    if running != NULL and ((<Budget> running).has_own_check or (<Budget> running).is_spent()):
        with gil:
            (<object> running).check()
    elif PyThread_get_thread_ident() == main_thread and monotonic() >= signals_due:
        with gil:
            PyErr_CheckSignals()
            signals_due = monotonic() + SECONDS_PER_SIGNAL_CHECK
    return 0


cdef void* allocate(size_t count, size_t size) except NULL nogil:
    """Zeroed memory that is charged to the current budget until `release`."""
    admit(product_of(count, size))
    return or_raise(new_block(count * size, True))


cdef void* reallocate(void* data, size_t nbytes) except NULL nogil:
    """Resize a block, or make one for NULL. The current budget takes it over. A failure leaves it as it was."""
    admit(growth(data, nbytes))
    return or_raise(resized_block(data, nbytes))


cdef void release(void* data) noexcept nogil:
    cdef Header* header = <Header*> data - 1
    if data == NULL:
        return
    credit(header.account, header.size)
    if header.size < SLOW_TO_FREE:
        free(header)
    else:
        with nogil:
            free(header)


cdef inline int64_t product_of(size_t count, size_t size) noexcept nogil:
    """At most a size that no allocation can have."""
    return INT64_MAX // 4 if size and count > <size_t> (INT64_MAX // 4) // size else count * size


cdef inline int64_t growth(void* data, size_t nbytes) noexcept nogil:
    cdef Header* header = <Header*> data - 1
    cdef bint is_own = data != NULL and running != NULL and header.account == (<Budget> running).account
    return product_of(nbytes, 1) - (header.size if is_own else 0)


cdef inline int admit(int64_t nbytes) except -1 nogil:
    if running != NULL and (<Budget> running).lacks_room(nbytes):
        with gil:
            (<Budget> running).make_room(nbytes)
    return 0


cdef inline void* or_raise(void* data) except NULL nogil:
    if data == NULL:
        with gil:
            raise MemoryError()
    return data


cdef inline void credit(int64_t* account, int64_t nbytes) noexcept nogil:
    if account != NULL and add_atomically(account, -nbytes) == 0:
        free(account)


cdef inline void* debit(Header* header, size_t nbytes) noexcept nogil:
    if header == NULL:
        return NULL
    header[0] = Header(NULL, nbytes + sizeof(Header))
    if running != NULL:
        header.account = (<Budget> running).account
        add_atomically(header.account, header.size)
    return header + 1


cdef void* new_block(size_t nbytes, bint zeroed) noexcept nogil:
    cdef size_t size = product_of(nbytes, 1) + sizeof(Header)
    return debit(<Header*> (calloc(size, 1) if zeroed else malloc(size)), nbytes)


cdef void* resized_block(void* data, size_t nbytes) noexcept nogil:
    if data == NULL:
        return new_block(nbytes, False)
    cdef Header* header = <Header*> realloc(<Header*> data - 1, product_of(nbytes, 1) + sizeof(Header))
    if header != NULL:
        credit(header.account, header.size)
    return debit(header, nbytes)


cdef bint admits_array(int64_t nbytes) noexcept nogil:
    if running == NULL or (nbytes < LARGE_ARRAY and not (<Budget> running).lacks_room(nbytes)):
        return True
    with gil:
        try:
            (<Budget> running).raise_if_spent()
            (<Budget> running).make_room(nbytes)
        except BaseException as error:
            (<Budget> running).refusal = error.with_traceback(None)
            return False
    return True


cdef void* new_array(size_t nbytes, bint zeroed) noexcept nogil:
    cdef void* data = new_block(nbytes, zeroed) if admits_array(product_of(nbytes, 1)) else NULL
    if data != NULL and nbytes >= HUGE_ARRAY:
        use_huge_pages(data, nbytes)
    return data


cdef void* array_malloc(void* _context, size_t nbytes) noexcept nogil:
    return new_array(nbytes, False)


cdef void* array_calloc(void* _context, size_t count, size_t size) noexcept nogil:
    return new_array(product_of(count, size), True)


cdef void* array_realloc(void* _context, void* data, size_t nbytes) noexcept nogil:
    return resized_block(data, nbytes) if admits_array(growth(data, nbytes)) else NULL


cdef void array_free(void* _context, void* data, size_t _nbytes) noexcept nogil:
    release(data)


# numpy's PyDataMem_Handler, version 1. It is declared here so that the build needs no numpy.
cdef struct Handler:
    char name[127]
    uint8_t version
    void* context
    void* functions[4]


ctypedef object (*SetHandler)(object)


cdef SetHandler find_set_handler() except NULL:
    core = "numpy.core" if np.__version__.startswith("1.") else "numpy._core"
    table = import_module(f"{core}._multiarray_umath")._ARRAY_API
    return <SetHandler> (<void**> PyCapsule_GetPointer(table, NULL))[<int> SET_HANDLER]


cdef SetHandler set_handler = find_set_handler()
cdef Handler handler_fields
strcpy(handler_fields.name, b"rlc_budget")
handler_fields.version = 1
handler_fields.functions[0], handler_fields.functions[1] = <void*> array_malloc, <void*> array_calloc
handler_fields.functions[2], handler_fields.functions[3] = <void*> array_realloc, <void*> array_free
cdef object HANDLER = PyCapsule_New(&handler_fields, b"mem_handler", NULL)


def _note_main_thread():
    global main_thread
    main_thread = PyThread_get_thread_ident()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_note_main_thread)
