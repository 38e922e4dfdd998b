from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from rlc_native.necklace import NecklaceGraph

Labelled: TypeAlias = tuple[NDArray[np.int64], list[tuple[NDArray[np.uint32], NDArray[np.uint32]]]]

class NecklaceLabelling:
    def __init__(
        self,
        graph: NecklaceGraph,
        work_per_item: int,
        entries_per_node: int,
        allowance: int,
    ) -> None: ...
    def run(self, rows: NDArray[np.uint16], necklaces: NDArray[np.uint32], joints: NDArray[np.uint32]) -> Labelled: ...
