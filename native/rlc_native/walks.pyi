from collections.abc import Iterable
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from rlc_native.product import Product

# An edge of the product: vertex, state, via, vertex, state.
Stride: TypeAlias = tuple[int, int, int, int, int]

def meet(
    product: Product, source: int, target: int, longest: int, most: int, bans: Iterable[Stride] = ()
) -> list[Stride] | Literal[False] | None: ...
def flood(product: Product, sources: Iterable[int], most: int) -> NDArray[np.uint32]: ...
def seek(product: Product, source: int, target: int, most: int) -> list[Stride] | None: ...
