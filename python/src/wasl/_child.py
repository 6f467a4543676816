"""One running command that answers each line of its input with a line."""

import contextlib
import fcntl
import itertools
import os
import re
import select
import subprocess
import sys
import time
import weakref
from collections.abc import Iterable, Iterator, Sequence
from typing import IO

from wasl import _program
from wasl._errors import WaslError

_AWAKE_SECONDS = 0.0003
_LINES_AT_ONCE = 128
_PIPE_BYTES = 256 << 10  # all pipes of a user share 64 MiB on Linux


class Child:
    """The process ends with this object. If Python is killed, it ends because its input does."""

    def __init__(self, arguments: Sequence[str]) -> None:
        self._process = _program.start(arguments, stdin=subprocess.PIPE)
        self.stop = weakref.finalize(self, _stop, self._process)
        assert self._process.stdin
        assert self._process.stdout
        assert self._process.stderr
        self._input, self._output, self._messages = self._process.stdin, self._process.stdout, self._process.stderr
        os.set_blocking(self._input.fileno(), False)
        _widen(self._input)
        _widen(self._output)
        self._ready = select.poll()
        self._ready.register(self._output, select.POLLIN)
        self._ready.register(self._messages, select.POLLIN)
        self._sent = 0  # lines, in all calls
        self._earlier = 0  # those before the present call
        self.log = _program.Log()

    def is_running(self) -> bool:
        return self._process.poll() is None

    def disown(self) -> None:
        """Close a fork's copies of the pipes, and leave the process to the parent."""
        self._process.returncode = 0  # so it is neither killed nor waited for
        self.stop()

    def exchange(self, lines: Iterable[str]) -> list[str]:
        """Return an answer for each line. It reads while it writes, so that neither pipe can block the other."""
        self._earlier = self._sent
        writes = self._write(iter(lines))
        if writing := next(writes, False):
            self._ready.register(self._input, select.POLLOUT)
        answers: list[str] = []
        unfinished = bytearray()
        while writing or self._earlier + len(answers) < self._sent:
            for pipe, _ in self._wait():
                if pipe == self._input.fileno():
                    if not (writing := next(writes, False)):
                        self._ready.unregister(pipe)
                elif pipe == self._messages.fileno():
                    self.log.add(self._read(pipe))
                else:
                    answers += _take_lines(unfinished, self._read(pipe))
        return answers

    def _wait(self) -> list[tuple[int, int]]:
        """Return the pipes that are ready. One line is answered in less time than it takes to sleep and wake."""
        if self._sent - self._earlier == 1:
            deadline = time.perf_counter() + _AWAKE_SECONDS
            while time.perf_counter() < deadline:
                if ready := self._ready.poll(0):
                    return ready
                os.sched_yield()  # the program may need this core
        return self._ready.poll()

    def _write(self, lines: Iterator[str]) -> Iterator[bool]:
        """Yield whenever the pipe is full. Lines are taken a few at a time, while the program works on others."""
        with contextlib.suppress(BrokenPipeError):  # the program has ended, and its log tells why
            while some := list(itertools.islice(lines, _LINES_AT_ONCE)):
                self._sent += len(some)
                unsent = memoryview("\n".join([*some, ""]).encode())
                while unsent := unsent[self._input.write(unsent) or 0 :]:
                    yield True

    def _read(self, pipe: int) -> bytes:
        data = os.read(pipe, _program.READ_BYTES)
        if not data:
            raise self._failure()
        return data

    def _failure(self) -> WaslError:
        self.log.add(self._messages.read())
        exit_code = self._process.wait()
        # The program numbers all the lines that it has ever read, but the caller knows only those of this call.
        cause = re.sub(
            r"^standard input:(\d+)",
            lambda place: f"line {int(place[1]) - self._earlier}",
            self.log.cause_of(exit_code),
        )
        return WaslError(cause, exit_code)


def _take_lines(unfinished: bytearray, data: bytes) -> list[str]:
    """Return the lines that the data ends, and leave the rest of it in `unfinished`."""
    *lines, rest = data.split(b"\n")
    if lines and unfinished:
        lines[0] = bytes(unfinished) + lines[0]
        unfinished.clear()
    unfinished += rest
    return list(map(bytes.decode, lines))


def _widen(pipe: IO[bytes]) -> None:
    """With wide pipes, the program need not wait whenever Python has no core."""
    if sys.platform == "linux":
        with contextlib.suppress(PermissionError):  # the user's pipes have reached their limit
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)


def _stop(process: subprocess.Popen[bytes]) -> None:
    """A command that only answers has nothing to finish."""
    with process:
        process.kill()
