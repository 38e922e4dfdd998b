"""What differs between releases of Neo4j."""

import re
from dataclasses import dataclass

_ALIASES = {"5.26": "5.26.30", "current": "2026.08.1"}


@dataclass(frozen=True)
class Release:
    """An exact version of Neo4j: 5.26.x, or a calendar release."""

    version: str

    @classmethod
    def named(cls, name: str) -> "Release":
        version = _ALIASES.get(name, name)
        if not re.fullmatch(r"(5\.26|20\d\d\.\d\d)\.\d+", version, re.ASCII):
            raise ValueError(
                f"unknown Neo4j version {name!r}: use '5.26', 'current', "
                f"or an exact version from 5.26 on, such as {_ALIASES['current']!r}"
            )
        return cls(version)

    @property
    def is_calendar(self) -> bool:
        return not self.version.startswith("5.")

    @property
    def javas(self) -> range:
        """The major versions of Java that run this release."""
        return range(21 if self.is_calendar else 17, 26)

    @property
    def silencing_settings(self) -> dict[str, str]:
        """The settings that keep the server from reporting home or announcing itself on the network."""
        settings = {"dbms.usage_report.enabled": "false"}
        if self.is_calendar:
            settings |= {"server.fleet_discovery.enabled": "false", "dbms.fleet_manager.enabled": "false"}
        return settings
