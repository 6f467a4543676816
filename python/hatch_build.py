"""Puts the Go program into the wheel, and takes the wheel's version from Git.

The program is compiled here, unless $WASL_PROGRAM names one. $GOOS, $GOARCH and $VERSION apply to both.
"""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.metadata.plugin.interface import MetadataHookInterface

CLONE = Path(__file__).resolve().parent.parent

# The program is static, so one wheel serves every Linux.
PLATFORM_TAGS = {
    "linux/amd64": "manylinux_2_17_x86_64.musllinux_1_1_x86_64",
    "linux/arm64": "manylinux_2_17_aarch64.musllinux_1_1_aarch64",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
}


def release() -> str:
    """Return the version as `wasl --version` gives it."""
    if version := os.environ.get("VERSION"):
        return version
    try:
        return output_of("git", "describe", "--tags", "--always", "--dirty")
    except (OSError, subprocess.CalledProcessError):
        return "unversioned"


def python_version(release: str) -> str:
    """Turn v1.2.0 into 1.2.0, v1.2.0-rc.1 into 1.2.0-rc.1, v1.2.0-3-gabc into 1.2.0+3.gabc, and abc into 0+abc."""
    tag = re.match(r"v?(\d+(?:\.\d+)+(?:-(?:alpha|beta|rc)\.?\d+)?)", release)
    public, rest = (tag[1], release[tag.end() :]) if tag else ("0", release)
    local = ".".join(re.findall(r"[A-Za-z0-9]+", rest))
    return f"{public}+{local}" if local else public


def output_of(*command: str) -> str:
    return subprocess.check_output(command, cwd=CLONE, text=True).strip()


def platform_tag() -> str:
    if not shutil.which("go"):
        raise RuntimeError("Go is not on PATH: install it from https://go.dev/dl/, or install a wheel of Wasl")
    platform = "/".join(output_of("go", "env", "GOOS", "GOARCH").split())
    if platform not in PLATFORM_TAGS:
        raise RuntimeError(f"there is no wheel for {platform}, only for {', '.join(PLATFORM_TAGS)}")
    return PLATFORM_TAGS[platform]


def compile_program(path: str) -> None:
    command = ["go", "build", "-ldflags", f"-s -w -X main.release={release()}", "-o", path, "./cmd/wasl"]
    subprocess.run(command, cwd=CLONE, env={**os.environ, "CGO_ENABLED": "0"}, check=True)


class VersionHook(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        metadata["version"] = python_version(release())


class ProgramHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        build_data["tag"] = f"py3-none-{platform_tag()}"
        build_data["pure_python"] = False
        self.scratch = tempfile.TemporaryDirectory()
        program = os.environ.get("WASL_PROGRAM")
        if not program:
            program = os.path.join(self.scratch.name, "wasl")
            compile_program(program)
        build_data["shared_scripts"][program] = "wasl"
        build_data["extra_metadata"][str(CLONE / "LICENSE")] = "LICENSE"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()
