from rlc_native.product import Product
from rlc_native.product_graph import Floats, Words, Work
from rlc_native.valuation import Valuation

class Dijkstra:
    def __init__(
        self, product: Product, backward: bool, vertex: int, valuation: Valuation, places: Words | None, work: Work
    ) -> None: ...
    def best_values(self) -> tuple[Words, Floats]: ...
    def meet(self, other: Dijkstra, margin: float) -> tuple[Words, float]: ...
