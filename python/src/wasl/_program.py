"""Finding the program, writing its command line, and reading its log."""

import functools
import json
import logging
import os
import subprocess
import threading
import warnings
from collections.abc import Sequence
from pathlib import Path

from wasl._errors import WaslError, WaslWarning

StrPath = str | os.PathLike[str]
Value = StrPath | int | float | bool | None

READ_BYTES = 64 << 10

# A fork waits for this lock. Otherwise it could inherit the pipes of a half-started program, and keep them open.
starting = threading.Lock()
os.register_at_fork(before=starting.acquire, after_in_parent=starting.release, after_in_child=starting.release)


@functools.cache
def find() -> Path:
    """Return the program that was installed with this package, whatever PATH holds.

    Installers put it in the folder bin of a prefix, and the package at most three folders below that prefix.
    """
    package = Path(__file__).absolute().parent
    for prefix in package.parents[:4]:
        if (prefix / "bin" / "wasl").is_file():
            return prefix / "bin" / "wasl"
    raise WaslError(f"the program wasl is missing from the installation of {package}: install the wheel again")


def flags(**options: Value | Sequence[Value]) -> list[str]:
    """Turn held_out=["a", "b"] into --held-out=a --held-out=b. None leaves a flag at its default."""
    written = []
    for name, given in options.items():
        values = given if isinstance(given, Sequence) and not isinstance(given, str) else [given]
        for value in values:
            if value is not None:
                text = os.fspath(value) if isinstance(value, os.PathLike) else value
                written.append(f"--{name.replace('_', '-')}={text}")
    return written


def start(arguments: Sequence[str], stdin: int) -> subprocess.Popen[bytes]:
    """Start the program in a session of its own, where Ctrl-C does not reach it. The caller holds `starting`."""
    command = [str(find()), "--log-format=json", *arguments]
    return subprocess.Popen(
        command, bufsize=0, stdin=stdin, stdout=subprocess.PIPE, stderr=subprocess.PIPE, start_new_session=True
    )


class Log:
    """The program's standard error, which has a JSON record on each line unless the program crashes."""

    def __init__(self) -> None:
        self._unfinished = b""
        self._errors: list[str] = []
        self._warnings: list[str] = []

    def add(self, data: bytes) -> None:
        *lines, self._unfinished = (self._unfinished + data).split(b"\n")
        for line in lines:
            try:
                record = json.loads(line)
                level, message = record["level"], record["msg"]
            except (ValueError, LookupError, TypeError):
                level, message = "ERROR", line.decode(errors="replace")
            if level == "ERROR":
                self._errors.append(message)
            elif level == "WARN":
                self._warnings.append(message)
            else:
                logging.getLogger("wasl").info(message)

    def warn(self) -> None:
        """Issue the warnings that have come since the last call."""
        while self._warnings:
            warnings.warn(self._warnings.pop(0), WaslWarning, stacklevel=1)

    def cause_of(self, exit_code: int) -> str:
        ending = f"was ended by signal {-exit_code}" if exit_code < 0 else f"ended with exit code {exit_code}"
        return "\n".join(self._errors) or f"the program wasl {ending}"
