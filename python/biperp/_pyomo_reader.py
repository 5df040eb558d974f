"""A Pyomo model as a biperp model. What cannot be carried over is refused by its name."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from pyomo.core import Var, maximize, value
from pyomo.core.base.matrix_constraint import MatrixConstraint
from pyomo.core.expr import EqualityExpression, InequalityExpression, RangedExpression, polynomial_degree
from pyomo.repn import generate_standard_repn

from . import _core
from ._algebra import Constraint, Expression, Variable, flat
from ._core import Error
from ._model import Level, Model
from ._pyomo_audit import audit, audit_unused
from ._pyomo_duals import duals_in, is_dual
from ._pyomo_levels import Component, Decider, Levels
from ._warnings import warn


@dataclass(frozen=True)
class _Side:
    """lower <= body <= upper, where the body is Pyomo's standard representation of a linear expression."""

    lower: float
    body: Component
    upper: float

    @property
    def bounds(self) -> int:
        return math.isfinite(self.lower) + math.isfinite(self.upper)

    @property
    def relation(self) -> str:
        """With one bound."""
        return ">=" if math.isfinite(self.lower) else "<="

    @property
    def bound(self) -> float:
        return self.lower if math.isfinite(self.lower) else self.upper


class Reader:
    def __init__(self, model: Component, follower: Component) -> None:
        self.model = Model()
        self.variables: dict[int, tuple[Component, Variable]] = {}
        self._levels = Levels(model, follower)
        audit(model, self._levels)
        self._held: dict[int, tuple[float, float]] = {}
        goal = self._levels.deciders[0].objective
        self.maximizes = goal is not None and goal.sense == maximize

        # A pair reads its variable's bounds, so the pairs choose their variables before any is declared.
        deciders = self._levels.deciders
        pairs = [
            (pair, decider, *self._normal_form(pair, decider))
            for decider in deciders
            for pair in decider.pairs
        ]
        priced = self._add_duals(model)
        for pair, decider, form, sides in pairs:
            with _naming(pair):
                self._add_pair(pair.name, decider, form, sides)
        for decider in deciders:
            for row in decider.rows:
                if id(row) not in priced:
                    self._add_row(row, decider)
        for depth in range(3):
            self._set_objective([it for it in deciders if it.depth == depth and it.objective is not None])
        audit_unused(model, self.variables)

    def _level(self, decider: Decider) -> Level:
        return (self.model.leader, self.model.follower, self.model.third)[decider.depth]

    def _add_duals(self, model: Component) -> set[int]:
        """Adds the rows whose multipliers have variables, before anything uses those. Returns their ids."""
        followers = [decider for decider in self._levels.deciders if decider.depth == 1]
        owners = {id(row): decider for decider in followers for row in decider.rows}
        senses = [decider.objective.sense for decider in followers if decider.objective is not None]
        priced: set[int] = set()
        for variable, row in duals_in(model):
            if id(row) not in owners:
                raise Error(f"'{variable.name}': '{row.name}' is not an active constraint of the follower")
            if id(row) not in priced:
                priced.add(id(row))
                # Where a follower's objective is negated in the level's, negating the row keeps the sign.
                goal = owners[id(row)].objective
                self._add_row(row, owners[id(row)], negated=goal is not None and goal.sense != senses[0])
            with _naming(variable):
                self._declare_dual(variable, row.name)
        return priced

    def _declare_dual(self, variable: Component, row: str) -> None:
        if not variable.is_continuous():
            raise Error("a multiplier must be continuous")
        multiplier = self.model.dual(row)
        self.variables[id(variable)] = variable, multiplier
        lower, upper = _interval(*((variable.value,) * 2 if variable.fixed else variable.bounds))
        if math.isfinite(lower) or math.isfinite(upper):
            self.model.leader.add_row(Constraint(lower, multiplier, upper))

    def _variable(self, variable: Component, user: Decider) -> Variable:
        if is_dual(variable):
            if user.above is not None:
                raise Error(f"only the leader may use the multiplier '{variable.name}'")
            if id(variable) not in self.variables:
                raise Error("it uses a dual() that is not in the model. Add that first: m.price = dual(...)")
            return self.variables[id(variable)][1]
        owner = self._levels.owner(variable)
        if not owner.is_within(user) and not user.is_within(owner):
            raise Error(
                f"it uses '{variable.name}' of another follower. Followers that interact are in "
                "equilibrium: write that as Complementarity components of one block"
            )
        if id(variable) not in self.variables:
            self.variables[id(variable)] = variable, self._declare(variable, self._level(owner))
        return self.variables[id(variable)][1]

    def _declare(self, variable: Component, level: Level) -> Variable:
        if variable.ctype is not Var or not (variable.is_continuous() or variable.is_integer()):
            raise Error(f"'{variable.name}' is not a Var over an interval of real numbers or of integers")
        lower, upper = _interval(*variable.bounds)
        least, most = self._held.get(id(variable), (lower, upper))
        declared = level.add_variable(variable.name, least, most, integer=variable.is_integer())
        # In Pyomo a declared bound only restricts: it does not free a pair's other side.
        if lower > least:
            level.add_row(declared >= lower)
        if upper < most:
            level.add_row(declared <= upper)
        return declared

    def _expression(self, body: Component, user: Decider) -> Expression:
        total = Expression(body.constant)
        for variable, factor in zip(body.linear_vars, body.linear_coefs, strict=True):
            total += factor * self._variable(variable, user)
        for (first, second), factor in zip(body.quadratic_vars, body.quadratic_coefs, strict=True):
            total += factor * self._variable(first, user) * self._variable(second, user)
        return total

    def _add_row(self, row: Component, decider: Decider, *, negated: bool = False) -> None:
        with _naming(row):
            if hasattr(row, "_complementarity_type") or hasattr(row, "_complementarity"):
                raise Error("it is what an mpec transformation left of a pair. Solve the untransformed model")
            lower, body, upper = _bounded(row)
            lower, upper = _interval(lower, upper)
            total = self._expression(_linear_or_quadratic(body), decider)
            constraint = Constraint(-upper, -total, -lower) if negated else Constraint(lower, total, upper)
            self._level(decider).add_row(constraint, row.name)

    def _normal_form(self, pair: Component, decider: Decider) -> tuple[_core.NormalForm, list[_Side]]:
        with _naming(pair):
            if not hasattr(pair, "_args"):
                raise Error("it has no condition")
            sides = sorted(map(_side, pair._args), key=lambda side: -side.bounds)
            if sum(side.bounds for side in sides) != 2:
                raise Error(_advice(*sides))
        form = _core.normal_form(*(self._describe(side, decider) for side in sides))
        if form.is_direct:
            self._held[id(sides[form.side].body.linear_vars[0])] = form.lower, form.upper
        return form, sides

    def _describe(self, side: _Side, decider: Decider) -> _core.ConditionSide:
        factor = None
        if len(side.body.linear_vars) == 1:
            variable = side.body.linear_vars[0]
            is_free = id(variable) not in self._held and not variable.is_integer() and not is_dual(variable)
            if is_free and self._levels.owner(variable) is decider:
                factor = float(side.body.linear_coefs[0])
        return _core.ConditionSide(float(side.lower), float(side.upper), factor, float(side.body.constant))

    def _add_pair(self, name: str, decider: Decider, form: _core.NormalForm, sides: list[_Side]) -> None:
        def body_of(side: int) -> _core.Expression:
            return flat(self._expression(sides[side].body, decider))

        self.model._core.add_condition(self._level(decider)._level, form, body_of, name)

    def _set_objective(self, deciders: list[Decider]) -> None:
        """Followers that do not interact respond as one that has the sum of their objectives."""
        if not deciders:
            return
        sense = deciders[0].objective.sense
        total = Expression()
        for decider in deciders:
            objective = decider.objective
            with _naming(objective):
                body = (_linear_or_quadratic if decider.above is None else _quadratic)(objective.expr)
                total += self._expression(body, decider) * (1 if objective.sense == sense else -1)
            # The solver warns of this for a whole level, but does not see the terms of its sum.
            used = [*body.linear_vars, *itertools.chain(*body.quadratic_vars)]
            if (
                len(deciders) > 1
                and used
                and not any(self._levels.owner(it).is_within(decider) for it in used)
            ):
                warn(
                    f"'{objective.name}' has none of its follower's own variables, so the leader chooses for "
                    "that follower. Declare them in its block, or put a Reference to them there"
                )
        level = self._level(deciders[0])
        with _naming(deciders[0].objective):
            (level.maximize if sense == maximize else level.minimize)(total)


@contextmanager
def _naming(component: Component) -> Iterator[None]:
    try:
        yield
    except (ValueError, ArithmeticError) as error:
        raise Error(f"'{component.name}': {error}") from error


def _interval(lower: float | None, upper: float | None) -> tuple[float, float]:
    return -math.inf if lower is None else float(lower), math.inf if upper is None else float(upper)


def _bounded(row: Component) -> tuple[float | None, Component, float | None]:
    """The rows of a MatrixConstraint keep no expression of their own."""
    if isinstance(row.parent_component(), MatrixConstraint):
        lower, upper = (None if end is None else value(end) for end in (row.lower, row.upper))
        return lower, row.body, upper
    lower, body, upper = row.to_bounded_expression(evaluate_bounds=True)
    return lower, body, upper


def _advice(first: _Side, second: _Side) -> str:
    """For sides that have not two bounds in all. The first has no fewer than the second."""
    rule = f"its sides need two bounds between them, but have {first.bounds + second.bounds}"
    lone = second.body.linear_vars if len(second.body.linear_vars) == 1 else None
    if first.lower == first.upper and second.bounds == 1:
        variable = lone[0].name if lone else "y"
        bounded = f"{second.body.to_expression()} {second.relation} {second.bound:g}"
        return (
            f"{rule}, since an equation counts as two. In place of the equation F == 0, write "
            f"complements({bounded}, F >= 0), with the sign of F such that it may be positive where that "
            "bound is reached (cost minus price, for an output). That is what GAMS means by =e= beside a "
            f"bounded variable. With a capacity too, write complements(inequality(lower, {variable}, upper), "
            "F), and no Constraint for the capacity. An equation that must always hold is a Constraint"
        )
    if first.bounds == 2:
        return (
            f"{rule}, since an equation or a range counts as two. Beside a range, write the function alone: "
            "complements(inequality(lower, y, upper), F). An equation that must always hold is a Constraint"
        )
    return (
        f"{rule}, and a variable's declared bounds do not count. Write complements(y >= 0, F >= 0), or "
        "complements(inequality(lower, y, upper), F)"
    )


def _linear(expression: Component) -> Component:
    """For a side of a pair."""
    body = generate_standard_repn(expression, quadratic=False)
    if body.nonlinear_expr is not None:
        advice = f". {_core.product_in_pair}" if polynomial_degree(body.nonlinear_expr) == 2 else ""
        raise Error(f"it is not linear{advice}")
    return body


def _linear_or_quadratic(expression: Component) -> Component:
    """Pyomo's two ways of collecting terms need not agree on their order, which checkpoints depend on."""
    body = generate_standard_repn(expression, quadratic=False)
    return body if body.nonlinear_expr is None else _quadratic(expression)


def _quadratic(expression: Component) -> Component:
    body = generate_standard_repn(expression, quadratic=True)
    if body.nonlinear_expr is not None:
        advice = f": {_core.degree_too_high}" if polynomial_degree(body.nonlinear_expr) else ""
        raise Error(f"it is neither linear nor quadratic{advice}")
    return body


def _side(condition: Component) -> _Side:
    strict = getattr(condition, "strict", False)
    if any(strict) if isinstance(strict, tuple) else strict:
        raise Error("it has a strict inequality")
    if isinstance(condition, RangedExpression):
        lower, body, upper = condition.args
        ends = [None if end is None else _linear(end) for end in (lower, upper)]
        if any(end is not None and end.linear_vars for end in ends):
            raise Error("the ends of its range must be constant")
        least, most = _interval(*(None if end is None else end.constant for end in ends))
        return _Side(least, _linear(body), most)
    if isinstance(condition, InequalityExpression | EqualityExpression):
        left, right = (_linear(argument) for argument in condition.args)
        is_equation = isinstance(condition, EqualityExpression)
        if not right.linear_vars:
            return _Side(right.constant if is_equation else -math.inf, left, right.constant)
        if not left.linear_vars:
            return _Side(left.constant, right, left.constant if is_equation else math.inf)
        return _Side(0 if is_equation else -math.inf, _linear(condition.args[0] - condition.args[1]), 0)
    if isinstance(condition, bool):
        raise Error(f"one side is the constant {condition}")
    return _Side(-math.inf, _linear(condition), math.inf)
