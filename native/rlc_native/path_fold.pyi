import numpy as np
from numpy.typing import NDArray

from rlc_native.product_graph import Floats, PathBuffer, ProductGraph, Words
from rlc_native.valuation import Valuation

class PathFold:
    def __init__(
        self,
        graph: ProductGraph,
        buffer: PathBuffer,
        components: Words,
        by: tuple[bool, bool, bool],
        longest_only: bool,
        differ: bool,
        entering: Words | None = None,
        valuation: Valuation | None = None,
        merges: bool = True,
    ) -> None: ...
    def add(self, seeds: Words, separately: bool) -> None: ...
    def finish(self) -> None: ...

def sweep(
    graph: ProductGraph, order: Words, seeds: Words, valuation: Valuation | None = None
) -> tuple[NDArray[np.uint64], Floats]: ...
def count_shortest(graph: ProductGraph, buffer: PathBuffer, seeds: Words, goal: int, differ: bool) -> None: ...
