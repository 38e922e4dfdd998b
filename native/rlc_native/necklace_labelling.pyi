from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from rlc_native.necklace import NecklaceGraph

Labelled: TypeAlias = tuple[int, list[tuple[NDArray[np.uint32], NDArray[np.uint32]]]]

class NecklaceLabelling:
    def __init__(self, graph: NecklaceGraph, checkpoint: Callable[[], object]) -> None: ...
    def run(self, work_per_item: int, entries_per_node: int, allowance: int) -> Labelled | None: ...
