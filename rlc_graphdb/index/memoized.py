"""An attribute that is computed at its first use."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Generic, TypeVar

_T = TypeVar("_T")


class memoized(Generic[_T]):
    """Like `cached_property`, but with no lock, so two threads may both compute it.

    Under Python 3.11 that has one lock for all instances, at which a statement would wait for another's work.
    """

    def __init__(self, compute: Callable[[Any], _T]) -> None:
        self._compute = compute

    def __get__(self, instance: object, owner: type | None = None) -> _T:
        if instance is None:
            raise AttributeError(self._compute.__name__)
        value: _T = vars(instance).setdefault(self._compute.__name__, self._compute(instance))
        return value
