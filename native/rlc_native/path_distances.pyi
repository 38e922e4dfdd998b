from rlc_native.product_graph import PathBuffer, ProductGraph, Words

class Distances:
    def __init__(
        self, graph: ProductGraph, buffer: PathBuffer, goal_of: Words, by: tuple[bool, bool], differ: bool
    ) -> None: ...
    def add(self, seeds: Words) -> None: ...
