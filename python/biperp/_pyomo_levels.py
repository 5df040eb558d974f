"""Which decision maker each component of a Pyomo model belongs to."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from pyomo.core import Block, Constraint, Objective, Suffix, Var
from pyomo.core.base.block import BlockData
from pyomo.core.base.component import ActiveComponent
from pyomo.mpec import Complementarity

from ._core import Error
from ._warnings import warn

#: Pyomo has no types that a checker can read.
Component = Any

_DEEPEST = 2


@dataclass(eq=False)
class Decider:
    """The leader, or a block that responds to the one above it."""

    block: Component
    above: Decider | None
    objective: Component = None
    rows: list[Component] = field(default_factory=list)
    pairs: list[Component] = field(default_factory=list)

    @property
    def depth(self) -> int:
        return 0 if self.above is None else self.above.depth + 1

    def is_within(self, other: Decider) -> bool:
        return self is other or (self.above is not None and self.above.is_within(other))


class Levels:
    """Each decider comes after those above it."""

    def __init__(self, model: Component, follower: Component) -> None:
        if not isinstance(model, BlockData) or not model.parent_component().is_constructed():
            raise TypeError(f"expected a ConcreteModel or an AbstractModel's instance, not {model!r}")
        if not model.active:
            raise Error(f"'{model.name}' is deactivated, so it has nothing to solve")
        self._named = {id(block): block for block in _blocks_of(follower)}
        if follower is not None and not self._named:
            warn("follower= names no active block, so the objectives decide the levels")
        self._references: list[tuple[Component, Component, Decider]] = []
        self.deciders = [Decider(model, None)]
        for block in self._named.values():
            if block is model or not self._is_in_model(block):
                raise Error(f"the follower '{block.name}' is not an active block within the model")
        self._walk(model, self.deciders[0])
        for key in self._named.keys() - {id(decider.block) for decider in self.deciders}:
            raise Error(f"'{self._named[key].name}' lies within another follower, but has no objective")
        self._name_idle_references()
        self._owners: dict[int, Decider] = {}
        for decider in self.deciders[1:]:
            self._owners |= {id(found): decider for found in decider.block.component_data_objects(Var)}
        for decider in set(self.deciders[1:]) - set(self._owners.values()):
            if decider.objective is not None:
                raise Error(
                    f"the follower '{decider.block.name}' has no variables: declare them in its block, "
                    "or put a Reference to them there"
                )

    def owner(self, variable: Component) -> Decider:
        return self._owners.get(id(variable), self.deciders[0])

    def _walk(self, block: Component, decider: Decider) -> None:
        for component in block.component_objects(active=True, descend_into=False):
            if not isinstance(component, ActiveComponent) or component.ctype is Suffix:
                continue
            for item in filter(lambda item: item.active, component.values()):
                # What a reference points to is met where it is declared, and belongs there. Pyomo's own
                # is_reference() will not do: it holds for a MatrixConstraint too.
                if item.parent_component() is component or not self._is_in_model(item):
                    self._take(item, component.ctype, decider)
                else:
                    self._references.append((component, item, decider))

    def _name_idle_references(self) -> None:
        """A Reference gives a follower a variable, so its author may expect the same of a constraint."""
        owners = {
            id(item): decider
            for decider in self.deciders
            for item in (decider.objective, *decider.rows, *decider.pairs)
        }
        idle = {
            reference.name: item
            for reference, item, decider in self._references
            if not owners.get(id(item), decider).is_within(decider)
        }
        for name, item in idle.items():
            warn(
                f"the reference '{name}' is ignored: '{item.name}' belongs to the level where it is "
                "declared. To make it the follower's, declare it in the follower's block"
            )

    def _is_in_model(self, item: Component) -> bool:
        while item is not None and item is not self.deciders[0].block and item.active:
            item = item.parent_block()
        return item is self.deciders[0].block

    def _take(self, item: Component, kind: type, decider: Decider) -> None:
        if kind is Constraint:
            decider.rows.append(item)
        elif kind is Complementarity:
            decider.pairs.append(item)
            self._walk(item, decider)
        elif kind is Block:
            self._walk(item, self._open(item, decider) if self._starts_level(item, decider) else decider)
        elif kind is not Objective:
            raise Error(f"'{item.name}' is a {kind.__name__}, which biperp does not solve")
        elif decider.objective is None:
            decider.objective = item
        else:
            raise Error(
                f"'{decider.objective.name}' and '{item.name}' are objectives of one level: "
                "deactivate one, or name the follower's block with follower="
            )

    def _starts_level(self, block: Component, decider: Decider) -> bool:
        if self._named and decider.above is None:
            return id(block) in self._named
        return _has_objective(block) and _has_objective(decider.block)

    def _open(self, block: Component, above: Decider) -> Decider:
        if above.depth == _DEEPEST:
            raise Error(f"'{block.name}' would be a fourth level, and biperp solves three at most")
        self.deciders.append(Decider(block, above))
        return self.deciders[-1]


def _has_objective(block: Component) -> bool:
    return any(True for _ in block.component_data_objects(Objective, active=True, descend_into=False))


def _blocks_of(follower: Component) -> list[Component]:
    if follower is None or isinstance(follower, BlockData):
        return [] if follower is None else [follower]
    if isinstance(follower, Block):
        return [block for block in follower.values() if block.active]
    if isinstance(follower, list | tuple):
        return [block for item in follower for block in _blocks_of(item)]
    raise TypeError(f"the follower must be a Block, or a list of them, not {follower!r}")
