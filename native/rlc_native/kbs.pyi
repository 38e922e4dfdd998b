from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from rlc_native.layout import Adjacency

MAX_K: int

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
    ) -> None: ...
    def run(
        self, order: NDArray[np.uint32]
    ) -> tuple[NDArray[np.int64], NDArray[np.uint32], NDArray[np.int64], NDArray[np.uint32]]: ...

class EntryLookup:
    def __init__(
        self,
        ranks: NDArray[np.uint32],
        in_offsets: NDArray[np.int64],
        in_words: NDArray[np.uint32],
        out_offsets: NDArray[np.int64],
        out_words: NDArray[np.uint32],
    ) -> None: ...
    def reaches(self, source: int, target: int, kernel: int) -> bool: ...
    def reaches_many(
        self, sources: NDArray[np.int64], targets: NDArray[np.int64], kernel: int
    ) -> NDArray[np.bool_]: ...
