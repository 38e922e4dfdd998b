import numpy as np
from numpy.typing import NDArray

from rlc_native.layout import Rows
from rlc_native.pairs import PairKernel

PADDING: int

def gather_rows(
    vertex_count: int, parts: list[tuple[int, NDArray[np.uint32]]]
) -> tuple[NDArray[np.uint32], NDArray[np.uint32]]: ...

class RepeatLookup(PairKernel):
    def __init__(self, leaving: Rows, arriving: Rows, low: int, high: int) -> None: ...
