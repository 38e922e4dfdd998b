from rlc_native.layout import Adjacency

class NecklaceGraph:
    def __init__(self, outgoing: Adjacency, incoming: Adjacency, longest: int) -> None: ...
