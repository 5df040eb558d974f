"""The single-level forms that users write for an LP follower. They owe nothing to biperp's own."""

import math
from dataclasses import dataclass, field, replace

from bilevel import Level, Model, Row, Sum, Variable, dual, scaled, term, total


def has_lp_follower(model: Model) -> bool:
    own = model.follower.variables
    return (
        bool(model.follower.objective)
        and not any(variable.is_integer for variable in own.values())
        and all(sum(name in own for name in factors) < 2 for factors in model.follower.objective)
        and all(len(factors) < 2 for row in model.follower.rows.values() for factors in row.terms)
    )


def has_products(level: Level) -> bool:
    sums = (level.objective, *(row.terms for row in level.rows.values()))
    return any(len(factors) > 1 for terms in sums for factors in terms)


@dataclass
class Conditions:
    """Both levels' rows with the follower's stationarity, under the leader's objective."""

    problem: Level

    #: Each multiplier, with the slack that it complements.
    pairs: dict[str, Sum] = field(default_factory=dict)

    #: The follower's objective less its dual's. It has products where the leader enters either.
    duality_gap: Sum = field(default_factory=dict)


def kkt_conditions(model: Model) -> Conditions:
    leader, follower = model.leader, model.follower
    problem = replace(leader, variables=leader.variables | follower.variables, rows=dict(leader.rows))
    conditions = Conditions(problem)
    sense = -1 if follower.maximizes else 1
    reduced_costs: dict[str, Sum] = {name: {} for name in follower.variables}
    for factors, cost in follower.objective.items():
        for name in (name for name in factors if name in reduced_costs):
            reduced_costs[name][tuple(other for other in factors if other != name)] = sense * cost
            conditions.duality_gap[factors] = sense * cost

    def add_multiplier(name: str, slack: Sum, is_equation: bool) -> None:
        problem.add(name, -math.inf if is_equation else 0)
        if not is_equation:
            conditions.pairs[name] = slack
        for factors, coefficient in slack.items():
            if factors and factors[0] in reduced_costs:
                reduced_costs[factors[0]][name,] = -coefficient
            else:
                conditions.duality_gap[*factors, name] = coefficient

    def add_multipliers(name: str, row: Row) -> Sum:
        """Returns the row's price, which is what the leader knows as its `dual`."""
        is_equation = row.lower == row.upper
        price: Sum = {}
        for sign, side in ((1, row.lower), (-1, math.inf if is_equation else row.upper)):
            if math.isfinite(side):
                multiplier = f"multiplier {sign} of {name}"
                add_multiplier(multiplier, scaled(sign, total(row.terms, term(-side))), is_equation)
                price[multiplier,] = sense * sign
        return price

    sums = (leader.objective, *(row.terms for row in leader.rows.values()))
    used = {name for terms in sums for factors in terms for name in factors}
    for name, row in follower.rows.items():
        problem.rows[f"follower's {name}"] = row
        price = add_multipliers(f"row {name}", row)
        if dual(name) in used:
            problem.rows[f"price of {name}"] = Row(price | term(-1, problem.add(dual(name), -math.inf)), 0, 0)
    for name, variable in follower.variables.items():
        add_multipliers(f"bound {name}", Row(term(1, name), variable.lower, variable.upper))
        problem.rows[f"stationarity in {name}"] = Row(reduced_costs[name], 0, 0)
    return conditions


def sos1_form(model: Model) -> tuple[Level, list[tuple[str, str]]]:
    """The conditions with the strong-duality row, and the variables of each SOS1 set."""
    conditions = kkt_conditions(model)
    problem, sets = conditions.problem, []
    problem.rows["strong duality"] = Row(conditions.duality_gap, upper=0)
    for multiplier, slack in conditions.pairs.items():
        factors = next(iter(slack), ())
        if factors and slack == term(1, *factors):
            sets.append((multiplier, factors[0]))
        else:
            name = problem.add(f"slack of {multiplier}")
            problem.rows[name] = Row(slack | term(-1, name), 0, 0)
            sets.append((multiplier, name))
    return problem, sets


def ranges(problem: Level) -> dict[str, Variable]:
    """The variables' bounds, with those that are written as rows."""
    found = dict(problem.variables)
    for row in problem.rows.values():
        if len(row.terms) == 1:
            [(factors, coefficient)] = row.terms.items()
            if len(factors) == 1:
                lower, upper = sorted((row.lower / coefficient, row.upper / coefficient))
                known = found[factors[0]]
                found[factors[0]] = Variable(max(lower, known.lower), min(upper, known.upper))
    return found


def big_m_form(model: Model, big_m: float) -> Level:
    """A binary for each pair. M is the guess for every multiplier, and for a slack that no bounds limit."""
    conditions = kkt_conditions(model)
    problem, bounds = conditions.problem, ranges(conditions.problem)
    for multiplier, slack in conditions.pairs.items():
        largest = sum(
            max(value * bounds[factors[0]].lower, value * bounds[factors[0]].upper) if factors else value
            for factors, value in slack.items()
        )
        largest = largest if math.isfinite(largest) else big_m
        is_tight = problem.add_binary(f"switch of {multiplier}")
        problem.rows[multiplier] = Row(term(1, multiplier) | term(-big_m, is_tight), upper=0)
        problem.rows[is_tight] = Row(slack | term(largest, is_tight), upper=largest)
    return problem


def follower_lp(model: Model) -> Level:
    """The follower's problem when each of the leader's variables is as near to zero as its bounds allow."""
    choice = {
        name: min(max(0, bounds.lower), bounds.upper) for name, bounds in model.leader.variables.items()
    }

    def fixed(terms: Sum) -> Sum:
        return total(
            *(
                term(
                    value * math.prod(choice.get(n, 1) for n in names), *(n for n in names if n not in choice)
                )
                for names, value in terms.items()
            )
        )

    rows = {name: replace(row, terms=fixed(row.terms)) for name, row in model.follower.rows.items()}
    return replace(model.follower, rows=rows, objective=fixed(model.follower.objective))
