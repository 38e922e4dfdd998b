from collections.abc import Iterable
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from rlc_native.product import Product

# An edge of the product: vertex, state, via, vertex, state.
Stride: TypeAlias = tuple[int, int, int, int, int]
# A walk, with a row for each stride.
Strides: TypeAlias = NDArray[np.uint32]

def meet(
    product: Product, source: int, target: int, longest: int, most: int, bans: Iterable[Stride] = ()
) -> Strides | Literal[False] | None: ...
def flood(product: Product, sources: NDArray[np.int64], most: int) -> NDArray[np.uint32]: ...
def seek(product: Product, source: int, target: int, most: int) -> Strides | None: ...
