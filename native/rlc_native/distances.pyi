from rlc_native.corridor import Corridor, Table, Words

class Distances:
    def __init__(
        self, corridor: Corridor, table: Table, goal_of: Words, by: tuple[bool, bool], differ: bool
    ) -> None: ...
    def add(self, seeds: Words) -> None: ...
