"""Fetches Neo4j's jars with Maven, once for each user."""

import os
import shutil
import subprocess
import zipfile
from functools import partial
from pathlib import Path

from rlc_graphdb.jvm.cache import cached
from rlc_graphdb.jvm.errors import LocalNeo4jError
from rlc_graphdb.jvm.java import find_java
from rlc_graphdb.jvm.release import Release

_FETCH_SECONDS = 1800
_GOAL = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies"
_POM = """\
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>rlc</groupId><artifactId>local-neo4j</artifactId><version>1</version><packaging>pom</packaging>
  <dependencies>
    <dependency><groupId>{}</groupId><artifactId>{}</artifactId><version>{}</version></dependency>
  </dependencies>
</project>
"""


def cached_jars(release: Release, java: Path) -> Path:
    return cached_artifact("org.neo4j", "neo4j", release.version, java)


def cached_artifact(group: str, name: str, version: str, java: Path) -> Path:
    """Return the folder with a jar and all that it needs."""
    return cached(f"{name}-{version}", partial(_fetch, group, name, version, java))


def prefetch(version: str) -> Path:
    """Fetch a version's jars ahead of its first use, and return their folder."""
    release = Release.named(version)
    return cached_jars(release, find_java(release.javas))


def main_class(jars: Path) -> str:
    """Return the server's entry point, which was renamed during the calendar releases."""
    names = ("org.neo4j.server.Neo4jCommunity", "org.neo4j.server.CommunityEntryPoint")
    for jar in jars.glob("*neo4j-[0-9]*.jar"):
        with zipfile.ZipFile(jar) as archive:
            entries = set(archive.namelist())
        for name in names:
            if name.replace(".", "/") + ".class" in entries:
                return name
    raise LocalNeo4jError(f"the jars in {jars} hold no Neo4j server: delete that folder to fetch them again")


def _fetch(group: str, name: str, version: str, java: Path, project: Path) -> Path:
    title = f"{name.capitalize()} {version}"
    maven = shutil.which("mvn")
    if maven is None:
        raise LocalNeo4jError(
            "Maven is needed to fetch Neo4j, and `mvn` is not on the PATH: "
            "install it, for example with `apt install maven` or `brew install maven`"
        )
    (project / "pom.xml").write_text(_POM.format(group, name, version), encoding="utf-8")
    command = [maven, "--batch-mode", "--quiet", "-Dstyle.color=never", "-Dmaven.artifact.threads=16", _GOAL]
    command += ["-DincludeScope=runtime", "-DoutputDirectory=jars", "-Dmdep.prependGroupId=true"]
    # The run is too short to repay Java's optimising compiler. The user's own options come last, and so prevail.
    environment = {**os.environ, "MAVEN_OPTS": f"-XX:TieredStopAtLevel=1 {os.environ.get('MAVEN_OPTS', '')}"}
    # Maven keeps the machine's own Java where there is one: that one trusts the machine's certificates.
    if "JAVA_HOME" not in environment and shutil.which("java") is None:
        environment["JAVA_HOME"] = str(java.parent.parent)
    try:
        run = subprocess.run(
            command,
            cwd=project,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
            timeout=_FETCH_SECONDS,
        )
    except subprocess.TimeoutExpired:
        raise LocalNeo4jError(f"Maven did not fetch {title} within {_FETCH_SECONDS} s") from None
    if run.returncode:
        lines = run.stdout.strip().splitlines() or [f"exit status {run.returncode}"]
        cause = next((line for line in lines if "[ERROR]" in line), lines[0]).rpartition("[ERROR] ")[2]
        raise LocalNeo4jError(f"Maven could not fetch {title}: {cause}")
    return project / "jars"
