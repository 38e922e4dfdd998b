from rlc_native.product_graph import PathBuffer, ProductGraph, Words

class Enumeration:
    def __init__(
        self,
        graph: ProductGraph,
        buffer: PathBuffer,
        *,
        differ: bool = False,
        keeps_edges: bool = True,
        groups: int = 0,
        shortest: int = 0,
        longest: int = ...,
        deepest: Words | None = None,
    ) -> None: ...
    def add(self, seeds: Words, separately: bool, each: int, room: int) -> None: ...
    def start(self, seeds: Words) -> None: ...
    def go_on(self, count: int) -> None: ...
