import numpy as np
from numpy.typing import NDArray

from rlc_native.product_graph import Words, Work

def build_line_graph(
    arcs: tuple[Words, Words, Words],
    firsts: tuple[Words, Words],
    comparisons: tuple[
        NDArray[np.float64], NDArray[np.float64], NDArray[np.uint8], NDArray[np.float64], NDArray[np.uint8]
    ],
    longest: int,
    is_tree: bool,
    most: int,
    work: Work,
) -> tuple[Words, NDArray[np.bool_], Words, Words]: ...
