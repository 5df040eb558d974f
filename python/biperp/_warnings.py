"""Telling the user what is doubtful, or is ignored."""

import inspect
import warnings
from contextvars import ContextVar

Notice = tuple[str, type[Warning]]

#: Within a sweep a scenario's warnings are collected here, since nobody reads a worker's output.
collected: ContextVar[list[Notice] | None] = ContextVar("collected", default=None)


def warn(message: str, category: type[Warning] = RuntimeWarning) -> None:
    """Gives a warning at the line that called the package."""
    if (notices := collected.get()) is not None:
        notices.append((message, category))
        return
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
