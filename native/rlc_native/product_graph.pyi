from collections.abc import Callable, Iterable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Words: TypeAlias = NDArray[np.uint32]
Floats: TypeAlias = NDArray[np.float64]

class TooManySteps(Exception): ...

class Work:
    steps: int
    def __init__(self, most: int = ...) -> None: ...

class PathBuffer:
    size: int
    def __init__(self, most: int) -> None: ...
    def take(self) -> tuple[Words, Words, Words, NDArray[np.uint64], Words]: ...
    def take_summaries(self) -> Floats: ...

class ProductGraph:
    longest: int
    def __init__(
        self,
        vertices: Words,
        arcs: tuple[Words, Words],
        turned: Callable[[], tuple[Words, Words]],
        mode: int,
        longest: int,
        work: Work,
    ) -> None: ...
    @property
    def distances(self) -> Words: ...
    def aim(self, goals: Words, seeds: Words | None = None, components: Words | None = None) -> None: ...
    def topological_order(self) -> Words | None: ...
    def deepest(self, components: Words) -> Words: ...
    def walk_from(self, node: int, bans: Iterable[tuple[int, int, int]]) -> Words | None: ...
