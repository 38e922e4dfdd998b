from typing import Literal

import numpy as np
from numpy.typing import NDArray

from rlc_native.product import Product

def meet(
    product: Product, source: int, target: int, longest: int, most: int
) -> list[tuple[int, int, int]] | Literal[False] | None: ...

class Tree:
    def __init__(self, product: Product, source: int, most: int, goal: int = -1) -> None: ...
    def walk_to_goal(self) -> list[tuple[int, int, int]] | None: ...
    def ends(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]: ...
