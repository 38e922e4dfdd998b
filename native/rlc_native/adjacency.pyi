import numpy as np
from numpy.typing import NDArray

def group_edges(
    ends: NDArray[np.uint32],
    far_ends: NDArray[np.uint32],
    types: NDArray[np.uint16],
    vertex_count: int,
    numbered: bool,
) -> tuple[NDArray[np.uint32], NDArray[np.uint32], NDArray[np.uint16], NDArray[np.uint32]]: ...
def transpose(
    offsets: NDArray[np.uint32], entries: NDArray[np.uint32], column_count: int
) -> tuple[NDArray[np.uint32], NDArray[np.uint32]]: ...
