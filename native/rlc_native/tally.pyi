from rlc_native.corridor import Corridor, Table, Words

class Tally:
    def __init__(
        self,
        corridor: Corridor,
        table: Table,
        components: Words,
        by: tuple[bool, bool, bool],
        longest_only: bool,
        differ: bool,
    ) -> None: ...
    def add(self, seeds: Words, separately: bool) -> None: ...
    def finish(self) -> None: ...

def count_shortest(corridor: Corridor, table: Table, seeds: Words, goal: int, differ: bool) -> None: ...
