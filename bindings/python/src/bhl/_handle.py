"""A bhl_ctx: its lifetime, its lock, and Ctrl-C during a call."""

import ctypes
import itertools
import threading
from collections.abc import Callable, Generator
from functools import partial
from operator import attrgetter

from ._errors import Error
from ._library import OK, Progress, describe, lib
from ._report import Report


def _watch(
    raised: list[BaseException], progress: Callable[[], object] | None
) -> Generator[int, None, None]:
    """Yields 0, "go on", until a signal handler or `progress` raises.

    Python runs handlers as soon as a callback starts, and ctypes discards what a callback raises.
    A function could be hit before it reached its `try`; a generator resumes inside it.
    """
    try:
        yield 0
        for _ in itertools.repeat(None):
            if progress:
                progress()
            yield 0
    except GeneratorExit:
        raise
    except BaseException as exception:
        raised.append(exception)
    yield from itertools.repeat(1)


# The library calls next(data, work), and data is a _watch.
_RESUME = Progress(next)
_NO_PROGRESS = Progress()


class Handle:
    # Python discards what a finalizer raises, Ctrl-C included. This one runs no Python code.
    __del__ = property(attrgetter("_free"))

    def __init__(self, p: int) -> None:
        self._pointer = ctypes.c_void_p()
        self._free = partial(lib.bhl_free, self._pointer)
        status = lib.bhl_new(p, ctypes.byref(self._pointer))
        if status != OK:
            raise Error(status, f"p = {p}: {describe(status)}")
        self.kernel: str = lib.bhl_kernel(self._pointer).decode()
        self.lock = threading.RLock()
        self.progress: Callable[[], object] | None = None
        self._busy = False

    def report_to(self, report: Report) -> None:
        """The library keeps its address, so it lives as long as this."""
        self.call(lib.bhl_set_report, *report._words.buffer_info())
        self._report = report

    def probe_count(self) -> int:
        return int(lib.bhl_probe_count(self._pointer))

    def attempt(self, function: Callable[..., int], *arguments: int | None) -> tuple[int, str]:
        """The status and the message of function(ctx, *arguments)."""
        raised: list[BaseException] = []
        watch = _watch(raised, self.progress)
        next(watch)
        # Only the main thread handles signals, so the others need not queue for the GIL.
        watches = self.progress or threading.current_thread() is threading.main_thread()
        with self.lock:
            if self._busy:
                raise RuntimeError("a signal handler may not use the Context that it interrupted")
            try:
                self._busy = True
                lib.bhl_set_progress(self._pointer, _RESUME if watches else _NO_PROGRESS, watch)
                status = function(self._pointer, *arguments)
                message = "" if status == OK else lib.bhl_last_error(self._pointer).decode()
            finally:
                self._busy = False
                watch.close()
        if raised:
            raise raised.pop()
        return status, message

    def call(self, function: Callable[..., int], *arguments: int | None) -> int:
        """As attempt, but an error is raised."""
        status, message = self.attempt(function, *arguments)
        if status < 0:
            raise Error(status, message)
        return status
