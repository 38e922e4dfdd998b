"""How the values of a path grow with each step, and the limits that they must keep."""

cimport cython
from libc.math cimport fabs
from libc.stdint cimport int64_t, uint32_t, uint64_t

from rlc_native.product_graph cimport Arc, ProductGraph


cdef enum:
    MOST_VALUES = 8


cdef enum Extension:
    PLUS
    TIMES
    LEAST
    GREATEST
    LAST


cdef enum Place:
    EDGE
    HEAD
    TAIL


cdef struct Rule:
    const double* weights  # by edge or by vertex; NaN bars the step
    Extension extension
    Place place
    bint counts_origin
    double initial
    double step_low, step_high  # the limits after each step
    double low, high  # and those of a whole path
    double tolerance  # a value is doubtful if it is this near to a limit, relative to its size
    double cancelling  # the size of the terms that may cancel out, which counts as part of a value's size
    double sign  # 1 if less is better, and -1 if more is


cdef struct Summary:
    double least, greatest, total
    uint64_t wrapped  # the total modulo 2 ** 64, which is exact for whole numbers


@cython.final
cdef class Valuation:
    cdef Rule rules[MOST_VALUES]
    cdef object held
    cdef readonly size_t count
    cdef readonly double peak
    cdef readonly bint is_doubtful


cdef inline double extended(Extension extension, double value, double weight) noexcept nogil:
    if extension == PLUS:
        return value + weight
    if extension == TIMES:
        return value * weight
    if extension == LEAST:
        return value if value < weight else weight
    if extension == GREATEST:
        return value if value > weight else weight
    return weight


cdef inline bint is_within(Valuation valuation, double value, double low, double high, size_t at) noexcept nogil:
    cdef const Rule* rule = &valuation.rules[at]
    if rule.tolerance and min(fabs(value - low), fabs(value - high)) < rule.tolerance * (fabs(value) + rule.cancelling):
        valuation.is_doubtful = True
    return low <= value <= high


cdef inline bint take(Valuation valuation, size_t at, double before, double weight, double* after) noexcept nogil:
    cdef const Rule* rule = &valuation.rules[at]
    after[at] = extended(rule.extension, before, weight)
    return weight == weight and is_within(valuation, after[at], rule.step_low, rule.step_high, at)


cdef inline bint begin(Valuation valuation, uint32_t vertex, double* values) noexcept nogil:
    """Set the values of the empty path, and tell whether a path may begin there."""
    cdef size_t at
    for at in range(valuation.count):
        values[at] = valuation.rules[at].initial
        if valuation.rules[at].counts_origin:
            if not take(valuation, at, values[at], valuation.rules[at].weights[vertex], values):
                return False
    return True


cdef inline bint advance(
    Valuation valuation, ProductGraph graph, uint32_t tail, Arc arc, const double* before, double* after
) noexcept nogil:
    """Set the values after one more step, and tell whether a path may take it."""
    cdef size_t at
    cdef const Rule* rule
    cdef uint32_t place
    for at in range(valuation.count):
        rule = &valuation.rules[at]
        place = arc.edge if rule.place == EDGE else graph.vertices[arc.head if rule.place == HEAD else tail]
        if not take(valuation, at, before[at], rule.weights[place], after):
            return False
    return True


cdef inline bint accepts(Valuation valuation, const double* values) noexcept nogil:
    cdef size_t at
    cdef const Rule* rule
    for at in range(valuation.count):
        rule = &valuation.rules[at]
        if not is_within(valuation, values[at], rule.low, rule.high, at):
            return False
    return True


cdef inline uint64_t as_whole(double value) noexcept nogil:
    return <uint64_t> <int64_t> value if fabs(value) < 9e18 else 0


cdef inline Summary summary_of(double value) noexcept nogil:
    return Summary(value, value, value, as_whole(value))


cdef inline Summary summary_after(Valuation valuation, Summary before, uint64_t count, double weight) noexcept nogil:
    """Extend each of `count` paths by the same steps. The total of a least or greatest value is right for one path."""
    cdef Extension extension = valuation.rules[0].extension
    cdef double first = extended(extension, before.least, weight), second = extended(extension, before.greatest, weight)
    cdef Summary after = Summary(min(first, second), max(first, second), count * first, count * as_whole(first))
    if extension == PLUS:
        after.total, after.wrapped = before.total + count * weight, before.wrapped + count * as_whole(weight)
    elif extension == TIMES:
        after.total, after.wrapped = before.total * weight, before.wrapped * as_whole(weight)
    valuation.peak = max(valuation.peak, fabs(first), fabs(second), fabs(weight))
    return after


cdef inline void combine(Summary* into, Summary other, bint is_empty) noexcept nogil:
    if is_empty:
        into[0] = other
    else:
        into.least, into.greatest = min(into.least, other.least), max(into.greatest, other.greatest)
        into.total += other.total
        into.wrapped += other.wrapped
