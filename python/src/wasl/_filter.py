"""A command that outlives its processes: it can be shared by threads, forked, pickled and interrupted."""

import functools
import multiprocessing
import os
import threading
import weakref
from collections.abc import Callable, Iterable, Sequence

from wasl import _program
from wasl._child import Child

# Strings need none of the guesses that the program makes about files.
_AS_GIVEN = ("--encoding=utf-8", "--format=text", "--newline=lf")


class Filter:
    """Answers lines with a child process, and starts another whenever it has none that is in step."""

    def __init__(self, arguments: Sequence[str]) -> None:
        self._arguments = tuple(arguments)
        self._lock = threading.Lock()
        self._child: Child | None = None
        with _program.starting:
            _filters.add(self)

    def answer(self, lines: Iterable[str]) -> list[str]:
        """Return an answer for each of the lines, which hold no line breaks."""
        with self._lock:
            try:
                child = self._running_child()
                answers = child.exchange(lines)
            except BaseException:
                self._stop()  # or the next call would get the rest of this one's answers
                raise
            child.log.warn()
        return answers

    def close(self) -> None:
        with self._lock:
            self._stop()

    def _running_child(self) -> Child:
        if self._child and self._child.is_running():
            return self._child
        self._stop()
        with _program.starting:
            self._child = Child([*self._arguments, *_AS_GIVEN])
        # An empty line waits until the files are open, and keeps the first text from passing for an archive.
        self._child.exchange([""])
        return self._child

    def _stop(self) -> None:
        child, self._child = self._child, None
        if child:
            child.stop()

    def _leave_to_parent(self) -> None:
        self._lock = threading.Lock()  # a thread of the parent may have held the old one
        if self._child:
            self._child.disown()
            self._child = None

    def __reduce__(self) -> tuple[Callable[..., "Filter"], tuple[object, ...]]:
        return _unpickle, (self._arguments,)


def _unpickle(arguments: tuple[str, ...]) -> Filter:
    """A pool pickles its function for every task, so a worker keeps its filters for as long as their files stay."""
    if multiprocessing.parent_process() is None:
        return Filter(arguments)
    values = [argument.partition("=")[2] for argument in arguments]
    modified = [os.stat(value).st_mtime_ns for value in values if os.path.isabs(value) and os.path.exists(value)]
    return _kept_filter(arguments, tuple(modified))


@functools.lru_cache(maxsize=8)
def _kept_filter(arguments: tuple[str, ...], _modified: tuple[int, ...]) -> Filter:
    return Filter(arguments)


def _after_fork() -> None:
    for inherited in _filters:
        inherited._leave_to_parent()


_filters: weakref.WeakSet[Filter] = weakref.WeakSet()
os.register_at_fork(after_in_child=_after_fork)
