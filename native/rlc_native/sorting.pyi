from typing import Any

import numpy as np
from numpy.typing import NDArray

def stable_order(*keys: NDArray[np.integer[Any]]) -> NDArray[np.intp]: ...
