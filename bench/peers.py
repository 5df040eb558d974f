"""Other solvers, on one thread and with biperp's gap. Each is timed from when it has the model."""

import importlib
import math
import multiprocessing
import subprocess
import tempfile
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, TypeVar, cast

from bilevel import Level, Model, Sum
from common import Run
from instances import Instance, write_for_peers
from kkt import big_m_form, sos1_form

GAP = 1e-6

SCIP = "SCIP"
SCIP_WITH_DUALITY = "SCIP with duality"
HIGHS_WITH_BIG_M = "HiGHS with big-M"
EARLIER = "earlier biperp"

Outcome = TypeVar("Outcome")


def send_outcome(pipe: Connection, function: Callable[[], object]) -> None:
    pipe.send(function())


def apart(function: Callable[[], Outcome], patience: float) -> Outcome | None:
    """Calls the function in a process of its own. The result is None if that crashes, or hangs this long."""
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=send_outcome, args=(sender, function))
    process.start()
    sender.close()
    try:
        return cast(Outcome, receiver.recv()) if receiver.poll(patience) else None
    except EOFError:
        return None
    finally:
        process.kill()
        process.join()


def versions(program: Path) -> list[str]:
    scip, highs = importlib.import_module("pyscipopt"), importlib.import_module("highspy")
    model = scip.Model()
    numbers = (model.getMajorVersion(), model.getMinorVersion(), model.getTechVersion())
    return [
        version_of(program),
        f"SCIP {'.'.join(map(str, numbers))} (PySCIPOpt {scip.__version__})",
        f"HiGHS {highs.Highs().version()}",
    ]


def version_of(program: Path) -> str:
    return subprocess.run([program, "--version"], capture_output=True, text=True, check=True).stdout.strip()


def empty_scip() -> Any:  # noqa: ANN401
    solver = importlib.import_module("pyscipopt").Model()
    solver.hideOutput()
    return solver


def run_scip(solver: Any, seconds: float) -> Run:  # noqa: ANN401
    solver.setParams({"limits/time": seconds, "limits/gap": GAP, "limits/absgap": GAP, "lp/threads": 1})
    try:
        solver.optimize()
    except Exception:  # PySCIPOpt has no narrower class for a failure in SCIP.
        return Run("error", None, None, seconds, 0)
    status = {"gaplimit": "optimal", "timelimit": "time_limit"}.get(solver.getStatus(), solver.getStatus())
    objective = solver.getPrimalbound() if solver.getNSols() > 0 else None
    bound = None if solver.isInfinity(abs(solver.getDualbound())) else solver.getDualbound()
    return Run(status, objective, bound, solver.getSolvingTime(), solver.getNTotalNodes())


def plain_scip(program: Path, instance: Instance, seconds: float) -> tuple[Run, bool]:
    """Solves what `reformulate` writes, with an SOS1 set for each pair. Also says whether that maximizes."""
    solver = empty_scip()
    with tempfile.TemporaryDirectory() as folder:
        write_for_peers(program, instance, Path(folder, "model.lp"))
        solver.readProblem(str(Path(folder, "model.lp")))
    return run_scip(solver, seconds), solver.getObjectiveSense() == "maximize"


def scip_with_duality(model: Model, seconds: float) -> Run:
    scip, solver = importlib.import_module("pyscipopt"), empty_scip()
    problem, sets = sos1_form(model)
    columns = {
        name: solver.addVar(lb=variable.lower, ub=variable.upper, vtype="I" if variable.is_integer else "C")
        for name, variable in problem.variables.items()
    }

    def expression(terms: Sum) -> Any:  # noqa: ANN401
        return scip.quicksum(
            math.prod(map(columns.__getitem__, names), start=value) for names, value in terms.items()
        )

    for row in problem.rows.values():
        constant = row.terms.get((), 0)
        lower, upper = (side - constant if math.isfinite(side) else None for side in (row.lower, row.upper))
        if (lower, upper) != (None, None):
            solver.addCons(scip.ExprCons(expression(row.terms) - constant, lower, upper))
    for names in sets:
        solver.addConsSOS1([columns[name] for name in names])
    objective = expression(problem.objective)
    if objective.degree() > 1:  # SCIP takes only a linear objective.
        level = solver.addVar(lb=None)
        solver.addCons(level <= objective if problem.maximizes else level >= objective)
        objective = level
    solver.setObjective(objective, "maximize" if problem.maximizes else "minimize")
    return run_scip(solver, seconds)


def run_highs(problem: Level, seconds: float, **options: object) -> Run:
    """Solves a linear problem, with or without integers."""
    highs = importlib.import_module("highspy")
    index = {name: k for k, name in enumerate(problem.variables)}
    variables, rows = problem.variables.values(), problem.rows.values()
    lp = highs.HighsLp()
    lp.num_col_, lp.num_row_ = len(variables), len(rows)
    lp.sense_ = highs.ObjSense.kMaximize if problem.maximizes else highs.ObjSense.kMinimize
    lp.offset_ = problem.objective.get((), 0)
    lp.col_cost_ = [problem.objective.get((name,), 0) for name in index]
    lp.col_lower_ = [variable.lower for variable in variables]
    lp.col_upper_ = [variable.upper for variable in variables]
    lp.row_lower_ = [row.lower - row.terms.get((), 0) for row in rows]
    lp.row_upper_ = [row.upper - row.terms.get((), 0) for row in rows]
    if has_integers := any(variable.is_integer for variable in variables):
        lp.integrality_ = [highs.HighsVarType(int(variable.is_integer)) for variable in variables]
    starts, entries = [0], []
    for row in rows:
        entries += [(index[names[0]], value) for names, value in row.terms.items() if names and value != 0]
        starts.append(len(entries))
    matrix = lp.a_matrix_
    matrix.format_, matrix.start_ = highs.MatrixFormat.kRowwise, starts
    matrix.index_, matrix.value_ = [column for column, _ in entries], [value for _, value in entries]

    solver = highs.Highs()
    settings = {"output_flag": False, "threads": 1, "time_limit": float(seconds)}
    for name, setting in (settings | {"mip_rel_gap": GAP, "mip_abs_gap": GAP} | options).items():
        solver.setOptionValue(name, setting)
    solver.passModel(lp)
    start = time.perf_counter()
    solver.run()
    elapsed, info = time.perf_counter() - start, solver.getInfo()
    statuses = {"kOptimal": "optimal", "kInfeasible": "infeasible", "kUnbounded": "unbounded"}
    status = (statuses | {"kTimeLimit": "time_limit"}).get(solver.getModelStatus().name, "error")
    has_point = info.primal_solution_status == int(highs.SolutionStatus.kSolutionStatusFeasible)
    objective = info.objective_function_value if has_point and status in ("optimal", "time_limit") else None
    bound = objective if status == "optimal" else None
    if has_integers and status in ("optimal", "time_limit") and math.isfinite(info.mip_dual_bound):
        bound = info.mip_dual_bound
    return Run(status, objective, bound, elapsed, max(0, info.mip_node_count))


def highs_with_big_m(model: Model, seconds: float, big_m: float) -> Run:
    return run_highs(big_m_form(model, big_m), seconds)
