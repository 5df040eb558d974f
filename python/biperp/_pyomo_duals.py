"""Pyomo variables that stand for the multipliers of a follower's constraints."""

from __future__ import annotations

from collections.abc import Iterator

from pyomo.core import Constraint, Var

from ._pyomo_levels import Component

#: The attribute of a Var that holds its constraint. Stored pickles of Pyomo models name it.
_MARK = "_biperp_dual_of"


def dual(constraint: Component) -> Component:
    """A new `Var` for an optimal multiplier of a constraint of an LP or QP follower, for the leader to use.

    Add it to the model, as in `m.price = dual(m.market.balance)`. It has the constraint's indices. Its value
    is the change in the follower's optimal value as the constraint's `lower` or `upper` grows.
    """
    if getattr(constraint, "ctype", None) is not Constraint:
        raise TypeError(f"dual() needs a Constraint, not {type(constraint).__name__}")
    if not constraint.parent_component().is_constructed():
        raise TypeError("dual() needs a Constraint of a ConcreteModel, or of an AbstractModel's instance")
    variable = Var(list(constraint.keys())) if constraint.is_indexed() else Var()
    variable.construct()
    setattr(variable, _MARK, constraint)
    return variable


def is_dual(variable: Component) -> bool:
    return hasattr(variable.parent_component(), _MARK)


def duals_in(model: Component) -> Iterator[tuple[Component, Component]]:
    """Each such variable of the model's active blocks, with its constraint."""
    for component in model.component_objects(Var, active=True):
        if (constraint := getattr(component, _MARK, None)) is not None:
            for index, variable in component.items():
                yield variable, constraint[index] if constraint.is_indexed() else constraint
