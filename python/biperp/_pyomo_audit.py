"""What a Pyomo model says beside its constraints and objectives. It is used, refused or named."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from pyomo.core import Suffix, Var
from pyomo.core.expr import identify_variables

from ._core import Error
from ._pyomo_levels import Component, Levels
from ._warnings import warn

#: With these suffixes, the solvers that read .nl files get SOS constraints.
_SOS_SUFFIXES = ("sosno", "sos")

_TOLERANCE = 1e-6


def audit(model: Component, levels: Levels) -> None:
    for component in model.component_objects(active=True):
        if component.ctype is Suffix:
            _audit_suffix(component)
        elif component.ctype.__name__ == "Integral":
            raise Error(f"'{component.name}' is an Integral: discretize the model first")
    variables = list(model.component_data_objects(Var))
    fixed = [variable for variable in variables if variable.fixed]
    if any(variable.value is None for variable in fixed):
        _refuse_missing_values(levels)
    _name_first(
        (variable for variable in fixed if variable.value is not None and not _is_allowed(variable)),
        "is fixed outside its bounds or its domain, which are ignored",
    )


def audit_unused(model: Component, used: Iterable[int]) -> None:
    """`used` has the ids of the variables that the solver gets."""
    known = set(used)
    unused = (it for it in model.component_data_objects(Var) if id(it) not in known and not it.fixed)
    _name_first(
        (it for it in unused if it.has_lb() and it.has_ub() and it.lb > it.ub),
        "has bounds that no number meets, but is ignored since nothing uses it",
    )


def audit_point(values: Iterable[tuple[Component, float]]) -> None:
    """A domain such as PositiveReals is solved with its end included, as by any solver."""
    _name_first(
        (it for it, value in values if value in it.domain.bounds() and value not in it.domain),
        "lies at an end that its domain leaves out: give it a bound within the domain",
    )


def _name_first(variables: Iterable[Component], statement: str) -> None:
    if found := list(variables):
        others = f" (like {len(found) - 1} more)" if len(found) > 1 else ""
        warn(f"'{found[0].name}'{others} {statement}")


def _audit_suffix(suffix: Component) -> None:
    is_exported = suffix.export_enabled() and len(suffix) > 0
    if is_exported and suffix.local_name in _SOS_SUFFIXES:
        raise Error(f"the suffix '{suffix.name}' declares SOS constraints, which biperp does not solve")
    if is_exported or suffix.import_enabled():
        warn(f"the suffix '{suffix.name}' is ignored: biperp neither reads suffixes nor fills them")


def _is_allowed(variable: Component) -> bool:
    value, (lower, upper) = variable.value, variable.bounds
    slack = _TOLERANCE * max(1, abs(value))
    is_inside = (lower is None or value >= lower - slack) and (upper is None or value <= upper + slack)
    return is_inside and not (variable.is_integer() and abs(value - round(value)) > _TOLERANCE)


def _expressions(levels: Levels) -> Iterator[tuple[Component, Component]]:
    for decider in levels.deciders:
        yield from ((row, row.body) for row in decider.rows)
        yield from ((pair, side) for pair in decider.pairs for side in getattr(pair, "_args", ()))
        if decider.objective is not None:
            yield decider.objective, decider.objective.expr


def _refuse_missing_values(levels: Levels) -> None:
    for component, expression in _expressions(levels):
        for variable in identify_variables(expression):
            if variable.fixed and variable.value is None:
                raise Error(f"'{component.name}': '{variable.name}' is fixed, but has no value")
