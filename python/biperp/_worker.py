"""What runs on a Dask worker. Nothing is installed there, so a driver that dies leaves nothing behind."""

import threading
import time
from collections.abc import Callable

from distributed import get_worker
from distributed.core import Status

from . import _core

#: A worker forgets a problem that no task has used for this long. It is more than the longest task.
_IDLE_SECONDS = 15.0
_SECONDS_BETWEEN_LOOKS = 0.1


def cancellation_of_task() -> Callable[[], bool]:
    """Tells, on any thread, if the calling task is no longer wanted.

    Dask cannot stop a running task. It marks it as cancelled, also when the client has gone.
    """
    worker = get_worker()
    key = worker.get_current_task()

    def is_cancelled() -> bool:
        task = worker.state.tasks.get(key)
        return task is None or task.state == "cancelled"

    return is_cancelled


class _Searcher:
    """One problem, which this process's tasks share."""

    def __init__(self, setup: bytes) -> None:
        self.core = _core.Worker(setup)
        self.cancellations: set[Callable[[], bool]] = set()
        self.used_at = time.monotonic()

    def is_wanted(self) -> bool:
        if self.cancellations:
            return not any(is_unwanted() for is_unwanted in self.cancellations)
        return time.monotonic() < self.used_at + _IDLE_SECONDS


_searchers: dict[str, _Searcher] = {}
_lock = threading.Lock()


def search(name: str, setup: bytes | None, batch: bytes, seconds: float) -> tuple[str, bytes | None]:
    """This worker's address, and what is left of the batch, or None if it does not hold the problem."""
    worker, is_cancelled = get_worker(), cancellation_of_task()

    def is_unwanted() -> bool:
        return is_cancelled() or worker.status in (Status.closing, Status.closed)

    with _lock:
        if name not in _searchers:
            if setup is None:
                return worker.address, None
            _searchers[name] = _Searcher(setup)
            threading.Thread(target=_dismiss_when_unwanted, args=(name,), name=name, daemon=True).start()
        searcher = _searchers[name]
        searcher.cancellations.add(is_unwanted)
    try:
        return worker.address, searcher.core.search(batch, seconds)
    finally:
        with _lock:
            searcher.cancellations.remove(is_unwanted)
            searcher.used_at = time.monotonic()


def _dismiss_when_unwanted(name: str) -> None:
    while True:
        time.sleep(_SECONDS_BETWEEN_LOOKS)
        with _lock:
            if not _searchers[name].is_wanted():
                _searchers.pop(name).core.dismiss()
                return
