"""Finds names that are probably not what their file's author meant, though nothing forbids them."""

import re
import reprlib
import unicodedata
from collections.abc import Collection, Iterator

_HIDDEN = re.compile(r"\A\s|\s\Z|[\x00-\x1f\x7f\ufeff]")


def doubts(names: Collection[str], kind: str) -> Iterator[str]:
    """Yield at most one remark for each cause. `names` are distinct."""
    if hidden := list(filter(_HIDDEN.search, names)):
        yield f"{kind} with outer spaces or control characters: {len(hidden):,}, such as {reprlib.repr(hidden[0])}"
    spellings: dict[str, str] = {}
    for name in names:
        if not name.isascii() and (twin := spellings.setdefault(unicodedata.normalize("NFC", name), name)) != name:
            yield f"{kind} that differ only in their Unicode form, such as {twin!a} and {name!a}"
            return
