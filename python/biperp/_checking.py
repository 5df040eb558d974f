"""Judging a point from any solver."""

import json
import math
import os
from collections.abc import Mapping
from dataclasses import dataclass, field

from . import _core
from ._algebra import Variable
from ._files import File
from ._job import run
from ._model import Model, snapshot
from ._results import Result
from ._warnings import warn

Point = Result | Mapping[str, float] | Mapping[Variable, float] | File


@dataclass(frozen=True)
class Violation:
    """A bound, row, pair or level that fails, with the cause as a sentence."""

    place: str
    cause: str
    amount: float


@dataclass(frozen=True)
class CheckResult:
    """It is true if the point is accepted. If it is not and there are no violations, the question is open."""

    accepted: bool
    violations: list[Violation]
    better_response: dict[str, float]
    """The point with a lower level's better response in place, if one was found."""

    _text: str = field(repr=False)

    def __bool__(self) -> bool:
        return self.accepted

    def __str__(self) -> str:
        return self._text.rstrip("\n")


def check(model: Model, point: Point, *, time_limit: float | None = None) -> CheckResult:
    """Is the point feasible, and optimal for the follower? The leader may still have a better one.

    The point is a result, a mapping from variables or names to values, or a file as for `biperp check`.
    """
    core = snapshot(model)
    values, notes = _core.read_point(core, _source_of(point))
    for note in notes:
        warn(f"point: {note}", UserWarning)

    def judge(job: _core.Job) -> CheckResult:
        verdict, text = job.check(core, values)
        violations = [Violation(found.place, found.cause, found.amount) for found in verdict.violations]
        better = dict(zip(map(core.name, core.variables()), verdict.better_response, strict=False))
        return CheckResult(verdict.accepted, violations, better, text)

    return run(judge, {"time_limit": time_limit})


def _source_of(point: Point) -> _core.Source:
    if isinstance(point, Result):
        return _core.Source("point", point._json)
    if isinstance(point, str | bytes | os.PathLike):
        return _core.Source.from_file(point)
    if not isinstance(point, Mapping):
        kind = type(point).__name__
        raise TypeError(f"a point is a result, a dictionary of names and values, or a path, not {kind}")
    values: dict[str, float] = {}
    for key, value in point.items():
        name = key.name if isinstance(key, Variable) else key
        if value is None:
            raise _core.Error(f"point: '{name}' has no value")
        if name in values and values[name] != float(value):
            raise _core.Error(f"point: '{name}' has two values, {values[name]} and {value}")
        values[name] = float(value)
        if not math.isfinite(values[name]):
            raise _core.Error(f"point: the value of '{name}' is {value}, but must be finite")
    return _core.Source("point", json.dumps({"variables": values}))
