"""Python runs this as it starts, in a gateway that has this folder on its `PYTHONPATH`."""

from tests.differential.random_turns import random_turns

# The patches last for as long as this is held.
_PATCHED = random_turns(0)
_PATCHED.__enter__()
