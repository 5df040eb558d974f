"""One search on a Dask cluster. The open nodes stay here, and each task searches some of them for a while."""

from __future__ import annotations

import contextlib
import itertools
import math
import queue
import threading
import uuid
from collections.abc import Callable, Iterable
from typing import Any

try:
    from distributed import Client, Future
except ImportError as error:
    raise ImportError("this needs Dask Distributed: install biperp[dask]") from error

from . import _core, _worker

#: A shorter search is not worth sending.
SECONDS_ALONE = 1.0

#: A task searches for this share of the time so far. Workers can idle for one task's length at the end, so
#: that loses a tenth at most. The longest bounds what dies with a worker, and how stale a best value is.
_SHARE_OF_TIME = 0.1
_SHORTEST_SECONDS = 0.2
_LONGEST_SECONDS = 10.0

_MOST_NODES = 1000
_SECONDS_BETWEEN_LOOKS = 0.1
_SECONDS_BETWEEN_COUNTS = 1.0
_SECONDS_TO_CANCEL = 0.2


def checked(client: object) -> Client:
    if not isinstance(client, Client) or client.asynchronous:
        raise TypeError(f"the client must be a synchronous dask.distributed.Client, not {client!r}")
    return client


def cancel(client: Client, tasks: Iterable[Future[Any]]) -> None:
    """The answer does not depend on tidying a cluster that is silent, or has gone."""

    def attempt(unwanted: list[Future[Any]]) -> None:
        with contextlib.suppress(Exception):
            client.cancel(unwanted)

    thread = threading.Thread(target=attempt, args=(list(tasks),), name="biperp-cancel", daemon=True)
    thread.start()
    thread.join(_SECONDS_TO_CANCEL)


def spread(client: Client, on_warning: Callable[[str], None], tree: _core.Tree) -> None:
    """Sends out nodes until none is left or time is up. If the cluster fails, the search goes on here."""
    jobs = _Jobs(client, tree)
    try:
        while not tree.is_due() and (jobs.running or tree.has_work()):
            try:
                jobs.send()
                returned = jobs.collect()
            except Exception as error:
                on_warning(f"biperp goes on without the cluster, which failed with {error!r}")
                return
            for job, rest in returned:
                tree.complete(job, rest)
    finally:
        cancel(client, (task for task, _ in jobs.running.values()))


class _Jobs:
    """Whatever waits for a worker or the scheduler has a thread of its own, so the limits always hold."""

    def __init__(self, client: Client, tree: _core.Tree) -> None:
        self.client = client
        self.tree = tree
        self.name = f"biperp-{uuid.uuid4().hex}"
        self.setup = tree.setup()
        self.running: dict[int, tuple[Future[Any], bytes]] = {}
        self.numbers = itertools.count()
        self.threads: dict[str, int] = {}  # By the workers' addresses.
        self.informed: set[str] = set()  # The workers that hold the setup.
        self.has_count = False
        self.next_count = -math.inf

        # A job's number with its task's outcome, or None with a count of the threads.
        self.replies: queue.SimpleQueue[tuple[int | None, Any]] = queue.SimpleQueue()

    def send(self) -> None:
        """Gives each idle thread of the cluster an equal share of the open nodes."""
        if self.client.status in ("closing", "closed"):
            raise ConnectionError("the client is closed")
        now = self.tree.seconds()
        if now > self.next_count:
            self.next_count = math.inf
            self._ask(None, self.client.nthreads)
        if not self.has_count:
            return
        # With no workers yet, one waiting task lets an adaptive cluster see the demand.
        threads = max(1, sum(self.threads.values()))
        seconds = min(max(_SHARE_OF_TIME * now, _SHORTEST_SECONDS), _LONGEST_SECONDS)
        share = min(max(1, self.tree.open_nodes() // threads), _MOST_NODES)
        setup = None if self.threads and self.threads.keys() <= self.informed else self.setup
        while len(self.running) < threads and self.tree.has_work():
            job = next(self.numbers)
            batch = self.tree.dispatch(job, share)
            task = self.client.submit(_worker.search, self.name, setup, batch, seconds, key=(self.name, job))
            self.running[job] = task, batch
            self._ask(job, task.result)

    def collect(self) -> list[tuple[int, bytes]]:
        """The jobs that have returned, each with what is left of it."""
        try:
            replies = [self.replies.get(timeout=_SECONDS_BETWEEN_LOOKS)]
        except queue.Empty:
            return []
        replies += [self.replies.get() for _ in range(self.replies.qsize())]
        returned = []
        for job, reply in replies:
            if isinstance(reply, BaseException):
                raise reply if isinstance(reply, Exception) else ConnectionError(repr(reply))
            if job is None:
                self.threads, self.has_count = reply, True
                self.next_count = self.tree.seconds() + _SECONDS_BETWEEN_COUNTS
                continue
            (address, rest), (_, batch) = reply, self.running.pop(job)
            if rest is None:
                self.informed.discard(address)
                self.threads.setdefault(address, 0)
            else:
                self.informed.add(address)
            returned.append((job, batch if rest is None else rest))
        return returned

    def _ask(self, job: int | None, question: Callable[[], object]) -> None:
        replies = self.replies

        def wait_for_reply() -> None:
            try:
                replies.put((job, question()))
            except BaseException as error:
                replies.put((job, error))

        threading.Thread(target=wait_for_reply, name=self.name, daemon=True).start()
