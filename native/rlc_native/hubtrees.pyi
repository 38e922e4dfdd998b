import numpy as np
from numpy.typing import NDArray

from rlc_native.product import Product

class HubTrees:
    def __init__(self, product: Product) -> None: ...
    def vouch(self, product: Product, source: int, target: int) -> bool: ...
    def vouch_many(
        self, product: Product, sources: NDArray[np.int64], targets: NDArray[np.int64]
    ) -> NDArray[np.bool_]: ...
