"""Writes the local server's `neo4j.conf`."""

from collections.abc import Mapping
from pathlib import Path

from rlc_graphdb.jvm.release import Release

HOST = "127.0.0.1"


def write_configuration(home: Path, release: Release, port: int, extra: Mapping[str, object]) -> None:
    settings: dict[str, object] = {
        "server.default_listen_address": HOST,
        "server.default_advertised_address": HOST,
        "server.bolt.enabled": True,
        "server.bolt.listen_address": f"{HOST}:{port}",
        "server.bolt.advertised_address": f"{HOST}:{port}",
        "server.http.enabled": False,
        "server.https.enabled": False,
        "dbms.security.auth_enabled": True,
        "server.memory.pagecache.size": "512m",
        "db.tx_log.preallocate": False,
        "db.tx_log.rotation.retention_policy": "keep_none",
        # Not every calendar release knows every silencing setting.
        "server.config.strict_validation.enabled": not release.is_calendar or release == Release.named("current"),
        **release.silencing_settings,
        **extra,
    }
    (home / "conf").mkdir(exist_ok=True)
    lines = (f"{_property_text(name)}={_property_text(value)}\n" for name, value in settings.items())
    (home / "conf" / "neo4j.conf").write_text("".join(lines), encoding="utf-8")


def _property_text(value: object) -> str:
    text = str(value).lower() if isinstance(value, bool) else str(value)
    return text.replace("\\", "\\\\").replace("\n", "\\n").replace("\r", "\\r")
