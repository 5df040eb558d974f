"""Running the solver: its options, and Ctrl-C."""

from __future__ import annotations

import enum
import operator
import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future, wait
from contextvars import ContextVar
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, TypedDict, TypeVar

from . import _core
from ._files import File
from ._warnings import warn

if TYPE_CHECKING:
    from distributed import Client
else:
    Client = Any

Answer = TypeVar("Answer")
Choice = TypeVar("Choice", bound=enum.Enum)

#: 0 means one for each core. Within a sweep the cores are taken by other scenarios.
default_threads = ContextVar("default_threads", default=0)

#: Within a sweep: has the scenario been cancelled? That stops its solves as Ctrl-C does.
is_cancelled: ContextVar[Callable[[], bool]] = ContextVar("is_cancelled", default=lambda: False)

_SECONDS_BETWEEN_LOOKS = 0.1

#: GNU timeout signals the process and then its whole group. That is one request, not two.
_SECONDS_OF_ONE_REQUEST = 1.0


@dataclass(frozen=True)
class Progress:
    """A running search. The values are in the leader's own sense."""

    seconds: float
    nodes: int
    open_nodes: int
    bound: float | None
    objective: float | None


class Options(TypedDict, total=False):
    """The keywords of a solve. None stands for the default. `solve` says what each means."""

    time_limit: float | None
    memory_limit: float | None
    checkpoint: File | None
    resume: File | None
    gap: float | None
    threads: int | None
    engine: Literal["automatic", "tableau", "revised", "sparse", "highs"] | None
    without: Sequence[str] | None
    stats: bool | None
    verbose: bool | None
    on_progress: Callable[[Progress], object] | None
    client: Client | None


class Interrupted(KeyboardInterrupt):
    """Ctrl-C. `result` is what the call would have returned had its time run out then."""

    def __init__(self, result: object) -> None:
        super().__init__()
        self.result: Any = result

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.result,), self.__dict__


def choose(choices: type[Choice], what: str, name: str) -> Choice:
    if name not in choices.__members__:
        raise _core.Error(f"the {what} is {name!r}, but must be one of {', '.join(choices.__members__)}")
    return choices[name]


def _make_job(options: Options, on_warning: Callable[[str], None]) -> _core.Job:
    if unknown := options.keys() - Options.__annotations__.keys():
        raise TypeError(
            f"there is no option {min(unknown)!r}; the options are {', '.join(Options.__annotations__)}"
        )
    job = _core.Job()
    job.is_verbose = bool(options.get("verbose"))
    if (time_limit := options.get("time_limit")) is not None:
        job.options.time_limit = float(time_limit)
    if (memory_limit := options.get("memory_limit")) is not None:
        job.options.memory_limit = float(memory_limit)
    job.options.checkpoint = options.get("checkpoint") or ""
    job.options.resume = options.get("resume") or ""
    job.options.on_warning = on_warning
    if (gap := options.get("gap")) is not None:
        job.options.gap = float(gap)
    threads = options.get("threads")
    job.options.threads = default_threads.get() if threads is None else operator.index(threads)
    job.options.engine = choose(_core.Engine, "engine", options.get("engine") or "automatic")
    without = options.get("without") or ()
    job.options.without = without.split(",") if isinstance(without, str) else list(without)
    job.options.stats = bool(options.get("stats"))
    if (report := options.get("on_progress")) is not None:
        if not callable(report):
            raise TypeError(f"on_progress must be a function of one argument, not {report!r}")
        job.options.on_progress = lambda now: report(
            Progress(now.seconds, now.nodes, now.open_nodes, now.bound, now.objective)
        )
    if (client := options.get("client")) is not None:
        from . import _tree

        job.delegate(partial(_tree.spread, _tree.checked(client), on_warning), _tree.SECONDS_ALONE)
    return job


def run(work: Callable[[_core.Job], Answer], options: Options) -> Answer:
    """Python handles signals only in its main thread, and not during a call, so the work gets another."""
    # They are raised in the calling thread, where they can name the caller's line.
    messages: deque[str] = deque()
    job = _make_job(options, messages.append)
    answer: Future[Answer] = Future()

    def attempt() -> None:
        try:
            answer.set_result(work(job))
        except BaseException as error:
            answer.set_exception(error)

    def pass_on_warnings() -> None:
        while messages:
            warn(messages.popleft())

    try:
        try:
            threading.Thread(target=attempt, name="biperp", daemon=True).start()
        except RuntimeError as error:
            answer.set_exception(error)
        while not is_cancelled.get()():
            is_done = bool(wait([answer], _SECONDS_BETWEEN_LOOKS).done)
            pass_on_warnings()
            if is_done:
                return answer.result()
        raise KeyboardInterrupt
    except KeyboardInterrupt:
        _interrupt(job, answer)
        pass_on_warnings()
        raise Interrupted(answer.result()) from None
    except BaseException:
        _interrupt(job, answer)
        raise


def _interrupt(job: _core.Job, answer: Future[Answer]) -> None:
    """Waits for the best point, unless Ctrl-C comes again a second or more later."""
    start = time.monotonic()
    while not answer.done():
        try:
            job.interrupt()
            wait([answer], _SECONDS_BETWEEN_LOOKS)
        except KeyboardInterrupt:
            if time.monotonic() - start >= _SECONDS_OF_ONE_REQUEST:
                raise
