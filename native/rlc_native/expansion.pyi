import numpy as np
from numpy.typing import NDArray

from rlc_native.product import Product

def count_steps(product: Product, sources: NDArray[np.uint32], backward: bool, longest: int, most: int) -> int: ...
