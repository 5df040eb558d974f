"""Telling the user what is doubtful, or is ignored."""

import inspect
import warnings
from contextvars import ContextVar

#: Within a sweep a scenario's warnings are collected here, since nobody reads a worker's output.
collected: ContextVar[list[str] | None] = ContextVar("collected", default=None)


def warn(message: str) -> None:
    """Gives a `RuntimeWarning` at the line that called the package."""
    if (messages := collected.get()) is not None:
        messages.append(message)
        return
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, RuntimeWarning, stacklevel=level)
