"""Holds the rules by which the searches compute values along a path. `valuation.pxd` applies them."""

cimport cython


@cython.final
cdef class Valuation:
    """Each rule has the fields of `rlc_native.values.Rule`. The first is the one that a search sums up or ranks by.

    `peak` is the greatest magnitude that a fold has met, and `is_doubtful` tells that a value came close to a limit.
    """

    def __cinit__(self, rules):
        cdef const double[::1] weights
        cdef const double* first
        cdef size_t at
        if not 0 < len(rules) <= MOST_VALUES:
            raise ValueError(f"A search takes from 1 to {MOST_VALUES} values")
        self.held, self.count = rules, len(rules)
        for at, rule in enumerate(rules):
            weights = rule.weights
            first = NULL
            if weights.shape[0]:
                first = &weights[0]
            self.rules[at] = Rule(
                first, rule.extension, rule.place, rule.counts_origin, rule.initial,
                rule.step_low, rule.step_high, rule.low, rule.high, rule.tolerance, rule.cancelling, rule.sign,
            )
