import numpy as np
from numpy.typing import NDArray

from rlc_native.product import Product

def find_components(
    product: Product,
) -> tuple[NDArray[np.uint32], NDArray[np.uint8], NDArray[np.uint32], NDArray[np.uint32]]: ...
