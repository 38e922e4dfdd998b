import numpy as np
from numpy.typing import NDArray

from rlc_native.corridor import Words, Work
from rlc_native.product import Product

def unfold(
    product: Product, sources: Words, spare: int, longest: int, most: int, work: Work
) -> tuple[Words, NDArray[np.bool_], Words, Words, Words]: ...
