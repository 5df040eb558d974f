"""Solves Pyomo models. Importing this module also registers `SolverFactory("biperp")`.

A block with an objective of its own, in a model that has one too, is a follower. It decides the variables
that are declared in it, subject to its constraints and `Complementarity` components.
"""

import math
from typing import Any, Self, Unpack

try:
    from pyomo.common.collections import Bunch
    from pyomo.core import maximize, minimize
    from pyomo.core.staleflag import StaleFlagManager
    from pyomo.opt import Solution, SolutionStatus, SolverFactory, SolverResults, TerminationCondition
except ImportError as error:
    raise ImportError("biperp.pyomo needs Pyomo: install biperp[pyomo]") from error

from . import _core, _solving
from ._job import Interrupted, Options
from ._model import Model
from ._pyomo_audit import audit_point
from ._pyomo_duals import dual
from ._pyomo_levels import Component
from ._pyomo_reader import Reader
from ._results import Result, Status
from ._warnings import warn

__all__ = ["dual", "solve", "to_model"]

_CONDITIONS = {
    Status.optimal: TerminationCondition.optimal,
    Status.not_attained: TerminationCondition.feasible,
    Status.infeasible: TerminationCondition.infeasible,
    Status.unbounded: TerminationCondition.unbounded,
    Status.time_limit: TerminationCondition.maxTimeLimit,
    Status.interrupted: TerminationCondition.userInterrupt,
    Status.memory_limit: TerminationCondition.resourceInterrupt,
    Status.numerical_trouble: TerminationCondition.error,
}


def to_model(model: Component, follower: Component = None) -> Model:
    """The model as biperp reads it, to print, write or check. Variables keep their full Pyomo names."""
    return Reader(model, follower).model


def solve(
    model: Component, follower: Component = None, *, load_solutions: bool = True, **options: Unpack[Options]
) -> SolverResults:
    """Solves the model, loads the best point if there is one, and returns Pyomo's `SolverResults`.

    `follower` names the follower's block, or a list of blocks, where the objectives do not show it.
    Without `load_solutions`, the point waits for `model.solutions.load_from(results)`.
    The options are those of `biperp.solve`. Anything that biperp cannot solve raises `biperp.Error`.
    """
    reader = Reader(model, follower)
    try:
        return _conclude(reader, _solving.solve(reader.model, **options), load_solutions)
    except Interrupted as interruption:
        raise Interrupted(_conclude(reader, interruption.result, load_solutions)) from None


def _conclude(reader: Reader, result: Result, loads: bool) -> SolverResults:
    results = _summary(result, reader.maximizes)
    if result.objective is None:
        return results
    values = [(theirs, result[ours]) for theirs, ours in reader.variables.values()]
    audit_point(values)
    if loads:
        StaleFlagManager.mark_all_as_stale()
        for variable, value in values:
            variable.set_value(value, skip_validation=True)
        StaleFlagManager.mark_all_as_stale(delayed=True)
    else:
        solution = Solution()
        solution.status = (
            SolutionStatus.optimal if result.status == Status.optimal else SolutionStatus.feasible
        )
        solution.variable.update({variable.name: {"Value": value} for variable, value in values})
        solution._cuid = False
        results.solution.insert(solution)
    return results


def _summary(result: Result, maximizes: bool) -> SolverResults:
    results = SolverResults()
    results.solver.name = f"biperp {_core.version}"
    results.solver.termination_condition = _CONDITIONS[result.status]
    results.solver.status = TerminationCondition.to_solver_status(_CONDITIONS[result.status])
    results.solver.termination_message = ": ".join(filter(None, [str(result.status), result.message]))
    results.solver.wallclock_time = result.seconds
    results.solver.statistics.branch_and_bound.number_of_created_subproblems = result.nodes
    if result.statistics:
        results.solver.statistics.steps = result.statistics
    lower, upper = (result.objective, result.bound) if maximizes else (result.bound, result.objective)
    results.problem.sense = maximize if maximizes else minimize
    results.problem.lower_bound = -math.inf if lower is None else lower
    results.problem.upper_bound = math.inf if upper is None else upper
    return results


class _Solver:
    """What `SolverFactory("biperp")` returns. `options` takes the keywords of `biperp.solve`."""

    name = "biperp"

    def __init__(self, options: dict[str, Any] | None = None) -> None:
        self.options = Bunch(**(options or {}))

    def solve(
        self,
        model: Component,
        *,
        tee: bool = False,
        timelimit: float | None = None,
        options: dict[str, Any] | None = None,
        **keywords: Component,
    ) -> SolverResults:
        usual: dict[str, Any] = {"verbose": True} if tee else {}
        usual |= {} if timelimit is None else {"time_limit": timelimit}
        # Pyomo's scripts pass these to any solver. The names are always kept.
        keywords.pop("symbolic_solver_labels", None)
        if keywords.pop("keepfiles", None):
            warn("keepfiles is ignored, since no file is written: use biperp.write_model(to_model(m), FILE)")
        chosen = (options or {}) | usual | keywords
        for name, value in [*(options or {}).items(), *usual.items()]:
            if value is not None and chosen[name] != value:
                warn(f"{name} is given twice: {value!r} is ignored, and {chosen[name]!r} is used")
        return solve(model, **(dict(self.options) | chosen))

    def available(self, exception_flag: bool = True) -> bool:
        return True

    def license_is_valid(self) -> bool:
        return True

    def warm_start_capable(self) -> bool:
        return False

    def version(self) -> tuple[int, ...]:
        return tuple(map(int, _core.version.split(".")))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        pass


SolverFactory.register("biperp", doc="A global solver for bilevel programs and linear MPECs")(_Solver)
