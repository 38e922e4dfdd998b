"""The compose and Kubernetes files fit their schemas."""

import subprocess
import sys
from pathlib import Path

import kubernetes_validate
import yaml

DOCKER = Path(__file__).parents[2] / "docker"


def test_compose():
    check = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec"]
    assert subprocess.run([*check, DOCKER / "compose.yaml"]).returncode == 0


def test_kubernetes():
    deployment = yaml.safe_load((DOCKER / "kubernetes.yaml").read_text())
    assert kubernetes_validate.validate(deployment, "1.33", strict=True)
