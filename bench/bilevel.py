"""A bilevel model as plain data, which the generators write and the peers reformulate."""

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace

#: A coefficient for each variable or product of two, by the factors' names. The constant has no factors.
Sum = dict[tuple[str, ...], float]

TERMS_IN_A_LINE = 6


def total(*parts: Sum) -> Sum:
    result: Sum = {}
    for part in parts:
        for factors, coefficient in part.items():
            result[factors] = result.get(factors, 0) + coefficient
    return {factors: coefficient for factors, coefficient in result.items() if coefficient != 0}


def term(coefficient: float, *factors: str) -> Sum:
    return {factors: coefficient}


def scaled(factor: float, terms: Sum) -> Sum:
    return {factors: factor * coefficient for factors, coefficient in terms.items()}


def sum_of(names: Iterable[str]) -> Sum:
    return {(name,): 1 for name in names}


def dual(row: str) -> str:
    return f"dual({row})"


@dataclass(frozen=True)
class Variable:
    lower: float = 0
    upper: float = math.inf
    is_integer: bool = False


@dataclass(frozen=True)
class Row:
    terms: Sum
    lower: float = -math.inf
    upper: float = math.inf


@dataclass
class Level:
    variables: dict[str, Variable] = field(default_factory=dict)
    rows: dict[str, Row] = field(default_factory=dict)
    objective: Sum = field(default_factory=dict)
    maximizes: bool = False

    def add(self, name: str, lower: float = 0, upper: float = math.inf) -> str:
        self.variables[name] = Variable(lower, upper)
        return name

    def add_binary(self, name: str) -> str:
        self.variables[name] = Variable(0, 1, is_integer=True)
        return name

    def add_cost(self, coefficient: float, *factors: str) -> None:
        self.objective[factors] = self.objective.get(factors, 0) + coefficient

    def lines(self) -> Iterable[str]:
        for name, variable in self.variables.items():
            kind = " integer" * variable.is_integer
            yield f"  var {name}{kind} in [{variable.lower:.12g}, {variable.upper:.12g}]"
        yield f"  {'maximize' if self.maximizes else 'minimize'} {written(self.objective)}"
        for name, row in self.rows.items():
            terms = written(row.terms)
            if row.lower == row.upper:
                yield f"  {name}: {terms} = {row.upper:.12g}"
            elif row.upper == math.inf:
                yield f"  {name}: {terms} >= {row.lower:.12g}"
            elif row.lower == -math.inf:
                yield f"  {name}: {terms} <= {row.upper:.12g}"
            else:
                yield f"  {name}: {row.lower:.12g} <= {terms} <= {row.upper:.12g}"


def written(terms: Sum) -> str:
    words = [f"{value:+.12g} {' * '.join(factors)}" for factors, value in terms.items() if value != 0]
    lines = (" ".join(words[k : k + TERMS_IN_A_LINE]) for k in range(0, len(words), TERMS_IN_A_LINE))
    return "\n    ".join(lines) or "0"


@dataclass
class Model:
    title: str = ""
    leader: Level = field(default_factory=lambda: Level(maximizes=True))
    follower: Level = field(default_factory=Level)

    #: The same model without products, but for the leader's prices in the follower's objective.
    linear_form: "Model | None" = None

    def text(self) -> str:
        lines = [f"# {self.title}", "leader", *self.leader.lines(), "follower", *self.follower.lines()]
        return "\n".join(lines) + "\n"

    def add_revenue(self, revenue: Sum, own: Collection[str] = ()) -> None:
        """Completes the leader's objective with a revenue, and derives the linear form as one does by hand.

        The revenue must be what the follower pays at the leader's prices, or else what the leader's `own`
        variables earn at the multipliers of the rows that they share with others. By strong duality, either
        is the dual objective of the others' rows less the others' costs. The follower must minimize.
        """
        follower = replace(self.follower, variables={**self.follower.variables}, rows={**self.follower.rows})
        others = {name: bounds for name, bounds in follower.variables.items() if name not in own}
        for name, bounds in others.items():  # Only a named row has a multiplier.
            if bounds.lower not in (0, -math.inf):
                follower.rows[f"min_{name}"] = Row(term(1, name), lower=bounds.lower)
            if bounds.upper != math.inf:
                follower.rows[f"max_{name}"] = Row(term(1, name), upper=bounds.upper)
            follower.variables[name] = Variable(0 if bounds.lower == 0 else -math.inf)
        dual_objective: Sum = {
            (dual(name),): row.lower if row.upper == math.inf else row.upper
            for name, row in follower.rows.items()
            if any(factors[0] in others for factors in row.terms)
        }
        savings: Sum = {(name,): -follower.objective.get((name,), 0) for name in others}
        leader = replace(self.leader, objective=total(self.leader.objective, dual_objective, savings))
        self.linear_form = Model(f"{self.title} The revenue is made linear.", leader, follower)
        self.leader.objective = total(revenue, self.leader.objective)
