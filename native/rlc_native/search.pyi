import numpy as np
from numpy.typing import NDArray

from rlc_native.pairs import PairKernel
from rlc_native.product import Product

class ProductSearch(PairKernel):
    def __init__(self, product: Product) -> None: ...
    def far_ends(self, vertex: int, backward: bool) -> NDArray[np.int64]: ...
