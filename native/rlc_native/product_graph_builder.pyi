import numpy as np
from numpy.typing import NDArray

from rlc_native.product import Product
from rlc_native.product_graph import Words, Work

def build_product_graph(
    product: Product,
    sources: Words,
    spare: int,
    longest: int,
    most: int,
    work: Work,
    corridor: tuple[int, Words] | None = None,
) -> tuple[Words, NDArray[np.bool_], Words, Words]: ...
