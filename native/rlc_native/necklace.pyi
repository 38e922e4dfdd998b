from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from rlc_native.layout import Adjacency

class NecklaceGraph:
    def __init__(self, outgoing: Adjacency, incoming: Adjacency, longest: int) -> None: ...
    def build(self, types: tuple[int, ...], seeds: Iterable[tuple[int, NDArray[np.uint32]]]) -> None: ...
