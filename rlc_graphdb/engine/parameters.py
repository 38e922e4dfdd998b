"""A statement of ours is sent with only the parameters that it reads. One of the user's may be a very long list."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from itertools import pairwise
from math import inf
from typing import Any

from rlc_rewriter.cypher.lexer import tokenize

_MANY_VALUES = 2000


def read_by(text: str, *given: Mapping[str, Any]) -> dict[str, Any]:
    """Pick the statement's parameters from those given. A later mapping overrides an earlier one."""
    return {name: each[name] for each in given for name in _names_in(text) if name in each}


def count_values(value: object, most: float = inf) -> int:
    """Count what a parameter holds, at any depth. Counting stops once there are more than `most`."""
    count, pending = 1, [value]
    while pending and count <= most:
        if isinstance(each := pending.pop(), dict | list | tuple) and (count := count + len(each)) <= most:
            pending += each.values() if isinstance(each, dict) else each
    return count


def is_large(value: object) -> bool:
    """Whether encoding it would hold an event loop up."""
    return count_values(value, _MANY_VALUES) > _MANY_VALUES


@lru_cache(256)
def _names_in(text: str) -> tuple[str, ...]:
    tokens = tokenize(text)
    spelled = (name or token for name, token in zip(tokens.names, tokens.texts, strict=True))
    return tuple(
        dict.fromkeys(name for kind, (_, name) in zip(tokens.kinds, pairwise(spelled), strict=False) if kind == "$")
    )
