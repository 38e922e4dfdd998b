from collections.abc import Iterable
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from rlc_native.product import Product

# An edge of the product: vertex, state, via, vertex, state.
ProductTransition: TypeAlias = tuple[int, int, int, int, int]
# A walk, with a row for each transition.
Transitions: TypeAlias = NDArray[np.uint32]

def meet(
    product: Product, source: int, target: int, longest: int, most: int, bans: Iterable[ProductTransition] = ()
) -> Transitions | Literal[False] | None: ...
def bfs(product: Product, sources: NDArray[np.int64], most: int) -> NDArray[np.uint32]: ...
def seek(product: Product, source: int, target: int, most: int) -> Transitions | None: ...
