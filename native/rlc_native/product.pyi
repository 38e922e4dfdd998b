import numpy as np
from numpy.typing import NDArray

from rlc_native.layout import Adjacency, Moves, Patch

class Product:
    def __init__(
        self,
        outgoing: Adjacency,
        incoming: Adjacency,
        forward: Moves,
        backward: Moves,
        filters: NDArray[np.uint8],
        accepts_empty: bool,
        patches: tuple[Patch, ...] = (),
    ) -> None: ...
    @property
    def vertex_count(self) -> int: ...
    @property
    def state_count(self) -> int: ...
    @property
    def accepts_empty(self) -> bool: ...
    @property
    def accepting(self) -> NDArray[np.uint32]: ...
    @property
    def nbytes(self) -> int: ...
