from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from rlc_native.layout import Adjacency
from rlc_native.pairs import PairKernel

MAX_K: int

class TooManyEntries(Exception): ...

def minimum_repeat(types: Sequence[int]) -> tuple[int, ...]: ...
def kernel_number(types: Sequence[int], type_count: int) -> int: ...
def kernel_types(number: int, type_count: int) -> tuple[int, ...]: ...

class Builder:
    def __init__(
        self,
        outgoing: Adjacency,
        incoming: Adjacency,
        ranks: NDArray[np.uint32],
        type_count: int,
        k: int,
        progress: Callable[[int, int], object] | None,
        most_entries: int,
    ) -> None: ...
    def run(
        self, order: NDArray[np.uint32]
    ) -> tuple[NDArray[np.int64], NDArray[np.uint32], NDArray[np.int64], NDArray[np.uint32]]: ...

class EntryLookup(PairKernel):
    def __init__(
        self,
        kernel: int,
        ranks: NDArray[np.uint32],
        in_offsets: NDArray[np.int64],
        in_words: NDArray[np.uint32],
        out_offsets: NDArray[np.int64],
        out_words: NDArray[np.uint32],
    ) -> None: ...
