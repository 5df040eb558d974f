"""A model, and what each of its levels decides."""

from __future__ import annotations

import itertools
import math
from collections.abc import Hashable, Iterable
from typing import TypeVar

from . import _core
from ._algebra import Constraint, Expression, Variable, flat, variable_of
from ._warnings import warn

Key = TypeVar("Key", bound=Hashable)


class Model:
    """A program of one, two or three levels. A call that raises `Error` leaves it as it was.

    `model["tax"]` is the variable of that name, and `str(model)` is the model in the .bip language.
    """

    #: The lower levels whose objective was set since the model was last used.
    _unused_objectives: frozenset[_core.Level] = frozenset()

    def __init__(self) -> None:
        self._core = _core.Model()
        self._variables: dict[str, Variable] = {}

    @property
    def leader(self) -> Level:
        """It chooses first, and foresees the responses below."""
        return Level(self, _core.Level.leader)

    @property
    def follower(self) -> Level:
        """It sees the leader's choice. Among its best responses, the leader picks."""
        return Level(self, _core.Level.follower)

    @property
    def third(self) -> Level:
        """The follower's own follower."""
        return Level(self, _core.Level.third)

    @property
    def variables(self) -> list[Variable]:
        """In the order in which they were added."""
        return [self._variable(handle) for handle in self._core.variables()]

    def dual(self, row: str) -> Variable:
        """An optimal multiplier of a named row of an LP or QP follower, for the leader to use."""
        return self._variable(self._core.dual(row))

    def __getitem__(self, name: str) -> Variable:
        handle = self._core.find(name)
        if handle is None:
            raise KeyError(name)
        return self._variable(handle)

    def __contains__(self, name: str) -> bool:
        return self._core.find(name) is not None

    def __str__(self) -> str:
        return _core.to_bip(self._core)

    def __repr__(self) -> str:
        return f"<biperp.Model with {len(self._core.variables())} variables>"

    def __copy__(self) -> Model:
        """The copy takes this model's variables too."""
        return model_of(self._core.copy())

    def __deepcopy__(self, memo: object) -> Model:
        return self.__copy__()

    def __getstate__(self) -> tuple[bytes, list[tuple[int, int]]]:
        """With the runs of its variables' makers, so that it takes variables that were pickled apart."""
        runs = [(maker, len(list(run))) for maker, run in itertools.groupby(self._core.makers())]
        return _core.encode_model(self._core), runs

    def __setstate__(self, state: bytes | tuple[bytes, list[tuple[int, int]]]) -> None:
        """The first format is the bytes alone."""
        self._core = _core.decode_model(state if isinstance(state, bytes) else state[0])
        if not isinstance(state, bytes):
            self._core.set_makers([maker for maker, length in state[1] for _ in range(length)])
        self._variables = {}

    def _variable(self, handle: _core.Variable) -> Variable:
        name = self._core.name(handle)
        if name not in self._variables:
            self._variables[name] = variable_of(handle, name)
        return self._variables[name]


class Level:
    """One decision maker: `model.leader`, `model.follower` or `model.third`. Its objective is 0 at first."""

    def __init__(self, model: Model, level: _core.Level) -> None:
        self._model = model
        self._level = level

    def add_variable(
        self, name: str, lower: float | None = None, upper: float | None = None, *, integer: bool = False
    ) -> Variable:
        """The name must be new. The variable is free unless bounded, and its bounds are this level's."""
        core = self._model._core
        bounds = (-math.inf if lower is None else float(lower), math.inf if upper is None else float(upper))
        return self._model._variable(
            (core.add_integer if integer else core.add_variable)(self._level, name, *bounds)
        )

    def add_variables(
        self,
        name: str,
        keys: Iterable[Key],
        lower: float | None = None,
        upper: float | None = None,
        *,
        integer: bool = False,
    ) -> dict[Key, Variable]:
        """One variable for each key. The key ("a", 1) gives the name `name[a,1]`."""
        labelled = [
            (key, f"{name}[{','.join(map(str, key)) if isinstance(key, tuple) else key}]") for key in keys
        ]
        seen: set[str] = set()
        for _, label in labelled:
            if label in seen or label in self._model:
                raise _core.Error(f"the variable '{label}' is declared twice")
            seen.add(label)
        labels = dict(labelled)
        for key, label in labelled:
            if labels[key] != label:
                raise _core.Error(f"'{label}' and '{labels[key]}' have equal keys")
        return {key: self.add_variable(label, lower, upper, integer=integer) for key, label in labelled}

    def add_row(self, constraint: Constraint, name: str = "") -> None:
        """A row may use any level's variables; the levels below do not see it.

        The leader's may have any products. In another level's, one factor of each must be a binary.
        """
        if not isinstance(constraint, Constraint):
            raise TypeError(
                f"a row is a comparison with a variable in it, such as x <= 5, not {constraint!r}"
            )
        self._model._core.add_row(
            self._level, float(constraint.lower), flat(constraint.body), float(constraint.upper), name
        )

    def add_pair(self, variable: Variable, function: Expression | float, name: str = "") -> None:
        """With the variable in [l, u]: function >= 0 at l, function <= 0 at u, and function = 0 between."""
        if not isinstance(variable, Variable):
            raise TypeError(f"a pair's first part is one variable, whose bounds it reads, not {variable!r}")
        self._model._core.add_pair(self._level, variable._handle, flat(function), name)

    def minimize(self, objective: Expression | float) -> None:
        """Sets the objective. The leader's is any quadratic. Another's is convex in its own variables."""
        self._model._core.minimize(self._level, flat(objective))
        self._note_objective()

    def maximize(self, objective: Expression | float) -> None:
        """Sets the objective, as `minimize` does."""
        self._model._core.maximize(self._level, flat(objective))
        self._note_objective()

    def _note_objective(self) -> None:
        """Two objectives in a row are often meant for two followers."""
        if self._level in self._model._unused_objectives:
            warn(
                "this objective replaces one that was never used, since a level has only one. For followers "
                "that interact, give each variable a pair instead (docs/language.md, Several followers)",
                UserWarning,
            )
        if self._level != _core.Level.leader:
            self._model._unused_objectives |= {self._level}


def model_of(core: _core.Model) -> Model:
    model = Model()
    model._core = core
    return model


def snapshot(model: Model) -> _core.Model:
    """For work without the GIL, during which another thread may change the model."""
    if not isinstance(model, Model):
        raise TypeError(f"expected a biperp.Model, but got {type(model).__name__}")
    model._unused_objectives = frozenset()
    return model._core.copy()
