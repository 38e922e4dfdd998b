"""`make test-bounds` must run on the kernels that it has built."""

import os
from pathlib import Path

import numpy as np
import pytest

from rlc_native import adjacency

FOLDER = os.environ.get("TEST_CHECKED_BUILD", "")


@pytest.mark.skipif(not FOLDER, reason="the kernels check no bounds")
def test_the_kernels_check_their_bounds():
    # First, since any other build would write past the array.
    assert Path(adjacency.__file__).is_relative_to(FOLDER)
    with pytest.raises(IndexError, match="Out of bounds"):
        adjacency.transpose(np.array([0, 1], np.uint32), np.array([1], np.uint32), 1)
