import numpy as np
from numpy.typing import NDArray

from rlc_native.layout import Adjacency

MAX_LENGTH: int

class TooManySequences(Exception): ...

class Spelling:
    def __init__(self, outgoing: Adjacency, incoming: Adjacency, type_count: int) -> None: ...
    def run(
        self, k: int, most_sequences: int, most_entries: int
    ) -> tuple[
        NDArray[np.uint16], NDArray[np.uint32], NDArray[np.uint32], tuple[NDArray[np.uint32], NDArray[np.uint32]]
    ]: ...
    def necklaces(self, rows: NDArray[np.uint16]) -> tuple[NDArray[np.uint32], NDArray[np.uint32]]: ...
