"""Translates between the user's keys and a graph's vertices."""

from __future__ import annotations

import operator
import reprlib
from collections.abc import Collection, Hashable, Iterable, Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.api.nearest import nearest_name
from rlc_graphdb.index.integers import Integers, are_indices
from rlc_graphdb.storage import KeyColumn

# Finding one key in a snapshot takes about as long as reading this many into a dict.
_KEYS_PER_SEARCH = 32


class Keys(Protocol):
    """A key that names no node is a `KeyError`."""

    @property
    def table(self) -> dict[Hashable, int] | None:
        """The vertices of keys, or None if the keys are the vertices. Ask `vertex` about a key that is not in it."""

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
            raise _unknown(key, self._keys[0] if self.table else None, self.table) from None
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


class StoredKeys:
    """Keys in a snapshot. Each is searched for at its first use, until reading them all is cheaper."""

    def __init__(self, column: KeyColumn) -> None:
        self.table: dict[Hashable, int] = {}
        self._column = column
        self._whole: NamedKeys | None = None
        self._credit = len(column)

    def vertex(self, key: Any) -> int:
        if self._affords(_KEYS_PER_SEARCH) and (vertex := self._column.find(key)) is not None:
            self.table[key] = vertex
            return vertex
        return self._read_all().vertex(key)

    def vertices(self, keys: Iterable[Any]) -> Integers:
        listed = keys.tolist() if isinstance(keys, np.ndarray) else list(keys)
        if self._whole is None and _KEYS_PER_SEARCH * len(listed) < self._credit:
            return _one_by_one(self, listed)
        return self._read_all().vertices(listed)

    def keys(self, vertices: NDArray[np.int64]) -> list[Any]:
        if self._affords(len(vertices)):
            return list(map(self._column.key, vertices.tolist()))
        return self._read_all().keys(vertices)

    def _affords(self, cost: int) -> bool:
        # Threads may lose one another's subtractions, or both read all keys, which costs only time.
        self._credit -= cost
        return self._whole is None and self._credit > 0

    def _read_all(self) -> NamedKeys:
        if self._whole is None:
            whole = NamedKeys.of(self._column.all())
            # Callers hold on to `table`, so it is filled and not replaced.
            self.table.update(whole.table)
            whole.table = self.table
            self._whole = whole
        return self._whole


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
        if array.dtype.kind in "iu" and array.size and are_indices(array, self._count):
            return array
        return _one_by_one(self, listed)

    def keys(self, vertices: NDArray[np.int64]) -> list[Any]:
        keys: list[Any] = vertices.tolist()
        return keys


def _one_by_one(owner: Keys, keys: Iterable[Any]) -> Integers:
    """The slow way, which names the first key at fault."""
    return np.fromiter(map(owner.vertex, keys), np.int64)


class UnknownNodeError(KeyError):
    """Looks for the nearest name only when it is shown: that reads all keys, and `key in index` has no use for it."""

    def __init__(self, message: str, key: Any, known: Collection[Hashable]) -> None:
        super().__init__(message)
        self._key = key
        self._known = known

    def __str__(self) -> str:
        nearest = nearest_name(self._key, self._known) if isinstance(self._key, str) else None
        return str(self.args[0]) if nearest is None else f"{self.args[0]}: did you mean {nearest!r}?"

    def __reduce__(self) -> tuple[Any, ...]:
        return KeyError, (str(self),)


def _unknown(key: Any, example: Any, known: Collection[Hashable] = ()) -> KeyError:
    key = key.item() if isinstance(key, np.generic) else key
    message = f"There is no node {reprlib.repr(key)} in the index"
    if example is not None and not isinstance(key, type(example)):
        message += f", whose keys are such as the {type(example).__name__} {reprlib.repr(example)}"
    return UnknownNodeError(message, key, known)
