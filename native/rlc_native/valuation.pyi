from collections.abc import Sequence

from rlc_native.values import Rule

class Valuation:
    peak: float
    is_doubtful: bool
    def __init__(self, rules: Sequence[Rule]) -> None: ...
