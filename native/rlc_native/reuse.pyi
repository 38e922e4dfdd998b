import numpy as np
from numpy.typing import NDArray

def find_reuse(parents: NDArray[np.uint32], edges: NDArray[np.uint32]) -> NDArray[np.bool_]: ...
