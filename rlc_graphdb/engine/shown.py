"""Says what may be shown of a statement on the status page, in a span and in the log."""

from __future__ import annotations

from rlc_graphdb.budget import Cache
from rlc_rewriter.fingerprint import fingerprint_id
from rlc_rewriter.masking import masked

MOST_CHARACTERS = 2000
_MOST_SHOWN = 1024
_shown: Cache[str, str] = Cache(_MOST_SHOWN)


def shown(text: str, key: str | None = None) -> str:
    """Return the start of a statement with its literals masked. That takes a parse, so it is kept under `key`."""
    text = text[:MOST_CHARACTERS]
    return _shown.get(key or text) or _shown.put(key or text, masked(text))


def fingerprint_of(text: str) -> str | None:
    """Return the public fingerprint, unless the text is so long that only its start may have been kept."""
    return fingerprint_id(text) if len(text) < MOST_CHARACTERS else None
