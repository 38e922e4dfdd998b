from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from rlc_native.layout import Condensation
from rlc_native.product import Product

def find_twins(condensation: Condensation) -> NDArray[np.uint32]: ...
def find_components(
    product: Product, report: Callable[[float], object]
) -> tuple[NDArray[np.uint32], NDArray[np.uint8], NDArray[np.uint32], NDArray[np.uint32]]: ...
