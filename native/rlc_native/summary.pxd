"""Half a cache line about a component, which settles most pairs without a look at their labels."""

from libc.stdint cimport uint32_t, uint64_t


cdef struct Summary:
    uint64_t hubs_below  # the top hubs that it reaches, itself included
    uint64_t hubs_above  # the top hubs that reach it
    uint32_t level  # the length of the longest path from it
    uint32_t run_start  # it reaches every component from this number up to its own
    uint32_t start  # the hubs that it reaches lie at start..split
    uint32_t split  # those that reach it lie from here to the next component's start
