"""Settings. Each is an argument, or else a variable of the environment."""

from datetime import timedelta
from pathlib import Path
from typing import Annotated, Literal

from pydantic import BeforeValidator, ByteSize, Field, SecretStr, TypeAdapter
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict


def _names(value: object) -> object:
    return [name for part in value.split(",") if (name := part.strip())] if isinstance(value, str) else value


def _seconds(value: object) -> object:
    return value.total_seconds() if isinstance(value, timedelta) else value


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
    """A folder in which mirrors are saved, and found again after a restart."""

    indexed_users: Annotated[frozenset[str], NoDecode, BeforeValidator(_names)] = frozenset()
    """On Enterprise, the users besides the driver's own who may see the whole graph. As text, separated by commas."""


class Connection(BaseSettings):
    """Where the `rlc` command finds Neo4j."""

    model_config = SettingsConfigDict(env_prefix="NEO4J_", env_ignore_empty=True, frozen=True)

    uri: str = "bolt://localhost:7687"
    username: str = "neo4j"
    password: SecretStr | None = None
    database: str | None = None
