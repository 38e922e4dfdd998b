"""Translates between the user's keys and a graph's vertices."""

from __future__ import annotations

import operator
import reprlib
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.index.integers import Integers


class Keys(Protocol):
    """A key that names no node is a `KeyError`."""

    @property
    def table(self) -> dict[Hashable, int] | None:
        """Each key's vertex, or None if the keys are the vertices."""

    def vertex(self, key: Any) -> int: ...

    def vertices(self, keys: Iterable[Any]) -> Integers: ...

    def keys(self, vertices: NDArray[np.int64]) -> list[Any]: ...


class NamedKeys:
    """Any hashable values."""

    def __init__(self, table: dict[Hashable, int]) -> None:
        """The table's values must count up from 0."""
        self.table = table
        self._keys = np.fromiter(table, object, len(table))

    @classmethod
    def of(cls, keys: Sequence[Hashable]) -> NamedKeys:
        return cls(dict(zip(keys, range(len(keys)), strict=True)))

    def vertex(self, key: Any) -> int:
        try:
            return self.table[key]
        except KeyError:
            raise _unknown(key, self._keys[0] if self.table else None) from None
        except TypeError:
            raise TypeError(f"A node's key must be hashable, and a {type(key).__name__} is not") from None

    def vertices(self, keys: Iterable[Any]) -> Integers:
        listed = keys.tolist() if isinstance(keys, np.ndarray) else list(keys)
        try:
            return np.fromiter(map(self.table.__getitem__, listed), np.int64, len(listed))
        except (KeyError, TypeError):
            return _one_by_one(self, listed)

    def keys(self, vertices: NDArray[np.int64]) -> list[Any]:
        keys: list[Any] = self._keys[vertices].tolist()
        return keys


class CountedKeys:
    """The integers from 0, each its own vertex."""

    table = None

    def __init__(self, count: int) -> None:
        self._count = count

    def vertex(self, key: Any) -> int:
        if hasattr(key, "__index__") and 0 <= (vertex := operator.index(key)) < self._count:
            return vertex
        raise _unknown(key, 0 if self._count else None)

    def vertices(self, keys: Iterable[Any]) -> Integers:
        listed = keys if isinstance(keys, Sequence) or hasattr(keys, "__array__") else list(keys)
        array = np.asarray(listed)
        if array.dtype.kind in "iu" and array.size and array.min() >= 0 and array.max() < self._count:
            return array
        return _one_by_one(self, listed)

    def keys(self, vertices: NDArray[np.int64]) -> list[Any]:
        keys: list[Any] = vertices.tolist()
        return keys


def _one_by_one(owner: Keys, keys: Iterable[Any]) -> Integers:
    """The slow way, which names the first key at fault."""
    return np.fromiter(map(owner.vertex, keys), np.int64)


def _unknown(key: Any, example: Any) -> KeyError:
    key = key.item() if isinstance(key, np.generic) else key
    message = f"There is no node {reprlib.repr(key)} in the index"
    if example is not None and not isinstance(key, type(example)):
        message += f", whose keys are such as the {type(example).__name__} {reprlib.repr(example)}"
    return KeyError(message)
