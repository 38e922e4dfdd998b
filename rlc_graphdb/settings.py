"""Settings. Each is an argument, or else a variable of the environment."""

import re
from datetime import timedelta
from pathlib import Path
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, ByteSize, Field, FilePath, SecretStr, TypeAdapter
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

FINGERPRINT = "[0-9a-f]{16}"


def _names(value: object) -> object:
    return [name for part in value.split(",") if (name := part.strip())] if isinstance(value, str) else value


def _fingerprints(listed: frozenset[str]) -> frozenset[str]:
    if not all(re.fullmatch(FINGERPRINT, each.lower()) for each in listed):
        raise ValueError("a fingerprint has 16 hexadecimal digits, as rlc explain shows them")
    return frozenset(map(str.lower, listed))


def _seconds(value: object) -> object:
    return value.total_seconds() if isinstance(value, timedelta) else value


_Fingerprints = Annotated[frozenset[str], NoDecode, BeforeValidator(_names), AfterValidator(_fingerprints)]


class Settings(BaseSettings):
    """How the index is used. `max_wait` has the variable `RLC_MAX_WAIT`, and so on."""

    model_config = SettingsConfigDict(env_prefix="RLC_", env_ignore_empty=True, frozen=True)

    use_index: Literal["auto", "always", "never"] = "auto"
    """`auto` lets Neo4j go first. `always` does not, and waits for the mirror. `never` sends all as it is."""

    use_mirror: bool = True
    """Whether to keep mirrors. Without them, every answer comes from a slice."""

    max_wait: float = Field(default=30, ge=0, le=1e6)
    """The seconds for which a statement may wait for the mirror, under `always`."""

    memory_budget: Annotated[int, BeforeValidator(TypeAdapter(ByteSize).validate_python)] = Field(default=2**31, gt=0)
    """In bytes, or as text such as `500MB`. It covers mirrors, slices, hub labels and plans."""

    max_staleness: Annotated[float | None, BeforeValidator(_seconds)] = Field(default=None, ge=0, le=1e9)
    """The seconds for which a mirror may answer after it was last confirmed. By default, each statement does so."""

    verify: float = Field(default=0, ge=0, le=1)
    """The share of accelerated reads that are checked in the background, against Neo4j running them as written."""

    snapshot_dir: Path | None = None
    """A folder in which mirrors and the statements' histories are saved, and found again after a restart."""

    indexed_users: Annotated[frozenset[str], NoDecode, BeforeValidator(_names)] = frozenset()
    """On Enterprise, the users besides the driver's own who may see the whole graph. As text, separated by commas."""

    opt_in: bool = False
    """Whether only those statements are served that opt in, by a comment or by metadata, or are on the allow list."""

    allow: _Fingerprints = frozenset()
    """If any fingerprints are given here, only those statements are served, and those that opt in."""

    deny: _Fingerprints = frozenset()
    """The statements with these fingerprints go to Neo4j as they are."""

    control_file: Path | None = None
    """The file by which statements are turned off at run time. By default it is in the user's configuration folder."""

    preload: FilePath | None = None
    """A script of statements whose mirrors and plans are prepared in the background, as soon as the driver is made."""

    preload_timeout: float = Field(default=120, ge=0, le=1e6)
    """After this many seconds a process counts as warm, even if preloading has not ended."""


class Connection(BaseSettings):
    """Where the `rlc` command finds Neo4j."""

    model_config = SettingsConfigDict(env_prefix="NEO4J_", env_ignore_empty=True, frozen=True)

    uri: str = "bolt://localhost:7687"
    username: str = "neo4j"
    password: SecretStr | None = None
    database: str | None = None
