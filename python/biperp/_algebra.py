"""Algebra on a model's variables:  3 * x + y * y <= 4."""

from __future__ import annotations

import math
from dataclasses import dataclass
from numbers import Real
from typing import Any, NoReturn
from weakref import WeakValueDictionary

from . import _core


class Expression:
    """A polynomial of degree two at most. It never changes, and a sum of n terms takes time n to build."""

    # The value is the sum of the first `_length` parts. A longer sum shares the list, and appends to it.
    __slots__ = ("_length", "_parts")

    # NumPy's numbers then leave their operators to ours.
    __array_ufunc__ = None

    def __init__(self, constant: float = 0) -> None:
        self._parts = [_core.Expression(float(constant))]
        self._length = 1

    def __add__(self, other: Expression | float) -> Expression:
        if not isinstance(other, Expression):
            if not isinstance(other, Real):
                return NotImplemented
            other = Expression(other)
        longer, shorter = (self, other) if self._length >= other._length else (other, self)
        parts, added = longer._parts, shorter._parts[: shorter._length]
        if len(parts) == longer._length:
            parts.extend(added)
            # Another thread may have appended first.
            if len(parts) == longer._length + len(added):
                return _sum_of(parts, longer._length + len(added))
        return _sum_of(parts[: longer._length] + added, longer._length + len(added))

    def __mul__(self, other: Expression | float) -> Expression:
        if isinstance(other, Expression):
            return _sum_of([flat(self).times(flat(other))], 1)
        if not isinstance(other, Real):
            return NotImplemented
        return _sum_of([flat(self).scaled(float(other))], 1)

    def __radd__(self, other: float) -> Expression:
        return self.__add__(other)

    def __rmul__(self, other: float) -> Expression:
        return self.__mul__(other)

    def __pos__(self) -> Expression:
        return self

    def __neg__(self) -> Expression:
        return self * -1.0

    def __sub__(self, other: Expression | float) -> Expression:
        return self + -other if isinstance(other, Expression) else self + -_number(other)

    def __rsub__(self, other: float) -> Expression:
        return -self + other

    def __truediv__(self, divisor: float) -> Expression:
        if not isinstance(divisor, Real):
            return NotImplemented
        return _sum_of([flat(self).over(float(divisor))], 1)

    def __pow__(self, power: int) -> Expression:
        if not isinstance(power, Real) or power not in (1, 2):
            reason = f", since {_core.degree_too_high}" if isinstance(power, Real) and power > 2 else ""
            raise _core.Error(f"the power is {power!r}, but must be 1 or 2{reason}")
        return self * self if power == 2 else self

    def __le__(self, other: Expression | float) -> Constraint:
        return Constraint(-math.inf, *self._against(other))

    def __ge__(self, other: Expression | float) -> Constraint:
        body, limit = self._against(other)
        return Constraint(limit, body, math.inf)

    def __eq__(self, other: Expression | float) -> Constraint:  # type: ignore[override]
        if not isinstance(other, Expression | Real):
            return NotImplemented
        body, limit = self._against(other)
        return Constraint(limit, body, limit)

    def __repr__(self) -> str:
        return f"<biperp.Expression of degree {flat(self).degree}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Expression._from_state, flat(self).state()

    # Stored pickles name this method.
    @staticmethod
    def _from_state(constant: float, terms: _core._Terms, products: _core._Products) -> Expression:
        return _sum_of([_core.Expression.from_state(constant, terms, products)], 1)

    def _against(self, other: Expression | float) -> tuple[Expression, float]:
        return (self - other, 0.0) if isinstance(other, Expression) else (self, _number(other))


class Variable(Expression):
    """One of a model's variables, from `Level.add_variable`."""

    __slots__ = ("__weakref__", "_handle", "_name")

    def __init__(self, handle: _core.Variable, name: str) -> None:
        self._parts = [_core.Expression(handle)]
        self._length = 1
        self._handle = handle
        self._name = name

    @property
    def name(self) -> str:
        return self._name

    def __hash__(self) -> int:
        return id(self)

    def __repr__(self) -> str:
        return self._name

    def __reduce__(self) -> tuple[Any, ...]:
        return Variable._from_key, (self._handle.key, self._name)

    # Stored pickles name this method.
    @staticmethod
    def _from_key(key: tuple[int, int], name: str) -> Variable:
        return variable_of(_core.Variable.from_key(key), name)


_living_variables: WeakValueDictionary[tuple[int, int, str], Variable] = WeakValueDictionary()


def variable_of(handle: _core.Variable, name: str) -> Variable:
    """One object for each, so that variables can be a dictionary's keys, across copies and pickles too."""
    return _living_variables.setdefault((*handle.key, name), Variable(handle, name))


@dataclass(frozen=True, eq=False)
class Constraint:
    """lower <= body <= upper. Comparing expressions makes one; a range is `Constraint(1, x + y, 5)`."""

    lower: float
    body: Expression
    upper: float

    def __bool__(self) -> NoReturn:
        raise TypeError("a constraint is neither true nor false; write 1 <= x <= 5 as Constraint(1, x, 5)")


def _number(value: object) -> float:
    if not isinstance(value, Real):
        raise TypeError(f"expected a number or an expression, but got {type(value).__name__}")
    return float(value)


def _sum_of(parts: list[_core.Expression], length: int) -> Expression:
    expression = object.__new__(Expression)
    expression._parts = parts
    expression._length = length
    return expression


def flat(value: Expression | float) -> _core.Expression:
    if not isinstance(value, Expression):
        return _core.Expression(_number(value))
    return value._parts[0] if value._length == 1 else _core.total(value._parts[: value._length])
