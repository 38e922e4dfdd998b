"""Builds the change feed's jar from its Java source."""

import hashlib
import os
import subprocess
import tempfile
import zipfile
from collections.abc import Sequence
from pathlib import Path

import rlc_feed
from rlc_graphdb.jvm.cache import cache_folder
from rlc_graphdb.jvm.errors import LocalNeo4jError
from rlc_graphdb.jvm.java import find_java
from rlc_graphdb.jvm.maven import cached_artifact, cached_jars
from rlc_graphdb.jvm.release import Release

JAR_NAME = "rlc-feed.jar"
_COMPILER = "org.eclipse.jdt", "ecj", "3.43.0"
_COMPILE_SECONDS = 300


def feed_jar(*more_sources: Path) -> Path:
    """Return the jar, which is built once for each user. One jar serves every supported release."""
    sources = [*sorted(Path(rlc_feed.__file__).parent.glob("*.java")), *more_sources]
    digest = hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()[:16]
    jar = cache_folder() / f"feed-{digest}" / JAR_NAME
    if not jar.exists():
        jar.parent.mkdir(parents=True, exist_ok=True)
        _build(sources, jar)
    return jar


def _build(sources: Sequence[Path], jar: Path) -> None:
    """Compile with the Eclipse compiler, which needs only a Java runtime, against the oldest supported release."""
    release = Release.named("5.26")
    java = find_java(release.javas)
    libraries = os.pathsep.join(map(str, cached_jars(release, java).glob("*.jar")))
    (compiler,) = cached_artifact(*_COMPILER, java).glob("*.jar")
    with tempfile.TemporaryDirectory(dir=jar.parent) as folder:
        classes = Path(folder, "classes")
        command = [java, "-jar", compiler, "-17", "-proc:none", "-nowarn", "-cp", libraries, "-d", classes, *sources]
        run = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=_COMPILE_SECONDS)
        if run.returncode:
            raise LocalNeo4jError(f"the plugin does not compile: {run.stderr.strip()[:2000]}")
        with zipfile.ZipFile(Path(folder, jar.name), "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("META-INF/services/org.neo4j.kernel.extension.ExtensionFactory", "rlc_feed.Extension\n")
            for compiled in sorted(classes.rglob("*.class")):
                archive.write(compiled, compiled.relative_to(classes))
        Path(folder, jar.name).replace(jar)
