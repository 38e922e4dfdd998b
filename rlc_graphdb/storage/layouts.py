"""The kernels' nested named tuples as a section, by field name. They last only as long as `layout.VERSION`."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.storage.sections import Section
from rlc_native import layout

# A file can name these, and nothing else that could be called.
_TUPLES: dict[str, Any] = {
    name: kind for name, kind in vars(layout).items() if isinstance(kind, type) and issubclass(kind, tuple)
}


def section_of_layout(root: tuple[Any, ...]) -> Section:
    arrays: dict[str, NDArray[Any]] = {}

    def described(part: Any, name: str) -> dict[str, Any]:
        if isinstance(part, np.ndarray):
            arrays[name] = part
            return {"array": name}
        if hasattr(part, "_fields"):
            fields = {field: described(getattr(part, field), f"{name}.{field}") for field in part._fields}
            return {"tuple": type(part).__name__, "fields": fields}
        if isinstance(part, tuple):
            return {"items": [described(item, f"{name}.{place}") for place, item in enumerate(part)]}
        return {"value": part.item() if isinstance(part, np.generic) else part}

    return Section(described(root, ""), arrays)


def layout_of_section(section: Section, root: type) -> Any:
    """`root` is the outermost tuple's class. Those inside it are from `rlc_native.layout`."""
    kinds = _TUPLES | {root.__name__: root}

    def restored(part: dict[str, Any]) -> Any:
        if "array" in part:
            return section.arrays[part["array"]]
        if "tuple" in part:
            return kinds[part["tuple"]](**{field: restored(inner) for field, inner in part["fields"].items()})
        return tuple(map(restored, part["items"])) if "items" in part else part["value"]

    return restored(section.facts)
