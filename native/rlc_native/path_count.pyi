from rlc_native.product_graph import PathBuffer, ProductGraph, Words

class PathCount:
    def __init__(
        self,
        graph: ProductGraph,
        buffer: PathBuffer,
        components: Words,
        by: tuple[bool, bool, bool],
        longest_only: bool,
        differ: bool,
    ) -> None: ...
    def add(self, seeds: Words, separately: bool) -> None: ...
    def finish(self) -> None: ...

def count_shortest(graph: ProductGraph, buffer: PathBuffer, seeds: Words, goal: int, differ: bool) -> None: ...
