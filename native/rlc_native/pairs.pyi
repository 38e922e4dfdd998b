from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

class PairKernel:
    def checked(self, vertex: int) -> int: ...
    def reaches(self, source: int, target: int) -> bool: ...
    def reaches_many(self, sources: NDArray[np.int64], targets: NDArray[np.int64]) -> NDArray[np.bool_]: ...

class PairFront:
    def __init__(
        self,
        shortcuts: dict[str, PairKernel | Callable[[int, int], bool]],
        table: dict[Hashable, int] | None,
        vertex_count: int,
    ) -> None: ...
    def reaches(self, source: Any, target: Any, expression: str) -> bool: ...

_Front = TypeVar("_Front", bound=PairFront)

def with_own_reaches(subclass: type[_Front]) -> type[_Front]: ...
