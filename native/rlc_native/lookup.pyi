from rlc_native.layout import Condensation, Labels
from rlc_native.pairs import PairKernel

class LabelLookup(PairKernel):
    complete: bool
    joins_blocks: bool
    def __init__(self, condensation: Condensation, labels: Labels, accepts_empty: bool) -> None: ...
