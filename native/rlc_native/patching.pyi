from typing import Any

import numpy as np
from numpy.typing import NDArray

from rlc_native.layout import Adjacency, Patch

def merge_changes(
    patch: Patch,
    ids: NDArray[np.int64],
    beneath: Adjacency,
    beneath_ids: NDArray[np.integer[Any]],
    changes: NDArray[np.int64],
    vertex_count: int,
) -> tuple[Patch, NDArray[np.int64]]: ...
