from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from rlc_native.layout import Condensation
from rlc_native.product import Product

def merge_twins(
    condensation: Condensation,
) -> tuple[NDArray[np.uint32], NDArray[np.uint8], NDArray[np.uint32], NDArray[np.uint32]] | None: ...
def find_components(
    product: Product, report: Callable[[float], object], side_by_side: Callable[..., object] | None = None
) -> tuple[NDArray[np.uint32], NDArray[np.uint8], NDArray[np.uint32], NDArray[np.uint32]]: ...
