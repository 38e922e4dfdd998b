"""Checks that a file with no known header looks like rows of source, type, target."""

import numpy as np

from rlc_graphdb.edgefiles.columns import NAME_THE_COLUMNS
from rlc_graphdb.edgefiles.numbered import NumberedEdges


def first_may_be_header(edges: NumberedEdges) -> bool:
    """Whether there are other edges, and the first shares no name with them."""
    ends = [edges.sources[0], edges.targets[0]]
    shares_node = np.isin(edges.sources[1:], ends).any() or np.isin(edges.targets[1:], ends).any()
    return len(edges.types) > 1 and not shares_node and edges.types[0] not in edges.types[1:]


def check_order(edges: NumberedEdges) -> None:
    sources, targets = (
        np.bincount(ends[1:], minlength=len(edges.nodes)) > 0 for ends in (edges.sources, edges.targets)
    )
    types = {edges.type_names[number] for number in np.flatnonzero(np.bincount(edges.types[1:]))}
    # With numbers for both, source, target, type shows only by having fewer values in its last column.
    fewer_targets = np.count_nonzero(np.bincount(edges.targets)) < len(edges.type_names)
    if (fewer_targets or not (sources & targets).any()) and not types.isdisjoint(edges.nodes):
        raise ValueError(f"the second column seems to hold nodes, not types: {NAME_THE_COLUMNS}")
    if len(types) > max(10, 2 * min(sources.sum(), targets.sum())):
        raise ValueError(f"cannot tell which column holds the types: {NAME_THE_COLUMNS}")
