"""The folder in which what is fetched or built is kept, once for each user."""

import tempfile
from collections.abc import Callable
from pathlib import Path

from filelock import FileLock
from platformdirs import user_cache_path


def cache_folder() -> Path:
    return user_cache_path("rlc-graphdb", appauthor=False)


def cached(name: str, fetch: Callable[[Path], Path]) -> Path:
    """`fetch` gets a scratch folder, and returns one in it. That appears by a rename, so it is whole if it exists."""
    cache = cache_folder()
    folder = cache / name
    if folder.is_dir():
        return folder
    cache.mkdir(parents=True, exist_ok=True)
    # One lock for all: Maven before 3.9 does not guard its own repository against a second Maven.
    with FileLock(cache / "maven.lock"):
        if not folder.is_dir():
            with tempfile.TemporaryDirectory(prefix="fetching-", dir=cache) as scratch:
                fetch(Path(scratch)).rename(folder)
    return folder
