"""Pyomo models, against answers worked by hand and against enumeration with SciPy."""

import itertools
import math
import random

import biperp
import biperp.pyomo
import numpy as np
import pyomo.environ as pyo
import pytest
import scipy.optimize
from pyomo.gdp import Disjunction
from pyomo.mpec import Complementarity, complements
from samples import regulator as native_regulator


def regulator():
    m = pyo.ConcreteModel()
    m.tax = pyo.Var(bounds=(0, 10))
    m.market = f = pyo.Block()
    f.coal = pyo.Var(within=pyo.NonNegativeReals)
    f.gas = pyo.Var()
    f.price = pyo.Expression(expr=20 - f.coal - f.gas)
    f.cost = pyo.Objective(expr=3 * f.coal + f.gas)
    f.coal_runs = Complementarity(expr=complements(f.coal >= 0, 4 + m.tax >= f.price))
    f.gas_runs = Complementarity(expr=complements(f.price <= 8, f.gas >= 0))
    m.welfare = pyo.Objective(expr=f.coal + 2 * f.gas, sense=pyo.maximize)
    return m


def towns():
    m = pyo.ConcreteModel()
    m.price = pyo.Var(bounds=(0, None))
    m.town = pyo.Block(["north", "south"])
    north, south = m.town.values()
    north.use, south.use = pyo.Var(bounds=(0, None)), pyo.Var(bounds=(0, None))
    north.gain = pyo.Objective(expr=(10 - m.price) * north.use - north.use**2 / 2, sense=pyo.maximize)
    south.loss = pyo.Objective(expr=(m.price - 8) * south.use + south.use**2)
    m.river = pyo.Constraint(expr=north.use + south.use <= 5)
    m.goal = pyo.Objective(expr=m.price)
    return m


def test_a_block_with_an_objective_is_the_follower():
    m = regulator()
    results = biperp.pyomo.solve(m)
    assert pyo.check_optimal_termination(results)
    assert (m.market.coal.value, m.market.gas.value, pyo.value(m.welfare)) == pytest.approx((0, 12, 24))
    assert not m.market.gas.stale
    assert (results.problem.lower_bound, results.problem.upper_bound) == pytest.approx((24, 24))
    assert biperp.describe(biperp.pyomo.to_model(m)) == biperp.describe(native_regulator())


def test_the_factorys_solver_takes_pyomos_keywords_and_can_load_later():
    m = regulator()
    with pyo.SolverFactory("biperp") as solver:
        assert solver.available()
        solver.options["threads"] = 1
        results = solver.solve(
            m, follower=m.market, timelimit=60, options={"gap": 1e-7}, load_solutions=False
        )
    assert m.market.gas.value is None
    m.solutions.load_from(results)
    assert m.market.gas.value == pytest.approx(12)


def test_fixed_variables_parameters_and_deactivation_count_as_they_stand():
    m = regulator()
    m.floor = pyo.Param(initialize=11, mutable=True)
    m.high = pyo.Constraint(expr=m.tax >= m.floor)
    assert biperp.pyomo.solve(m).solver.termination_condition == pyo.TerminationCondition.infeasible
    assert m.tax.value is None
    m.high.deactivate()
    m.tax.fix(1)
    biperp.pyomo.solve(m)
    assert (m.tax.value, m.market.coal.value) == pytest.approx((1, 15))


def test_only_an_attained_optimum_is_called_optimal():
    m = regulator()
    m.market.cost.set_value(m.market.coal + 3 * m.market.gas)
    m.welfare.set_value(m.market.coal + 2 * m.market.gas - m.tax)
    results = biperp.pyomo.solve(m)
    assert results.solver.termination_condition == pyo.TerminationCondition.feasible
    assert results.solver.termination_message == "not_attained"
    assert m.tax.value > 4
    m.tax.setub(None)
    m.welfare.set_value(m.tax)
    assert biperp.pyomo.solve(m).solver.termination_condition == pyo.TerminationCondition.unbounded


def test_followers_side_by_side_keep_their_own_senses():
    m = towns()
    biperp.pyomo.solve(m)
    assert (m.price.value, m.town["south"].use.value) == pytest.approx((6, 1))


def test_followers_that_interact_are_refused():
    m = towns()
    m.town["north"].share = pyo.Constraint(expr=m.town["north"].use <= m.town["south"].use)
    with pytest.raises(biperp.Error, match=r"'town\[north\].share'.*another follower"):
        biperp.pyomo.solve(m)


def test_a_nested_block_is_a_third_level_and_a_reference_gives_it_a_variable():
    m = pyo.ConcreteModel()
    m.barrier = pyo.Var(bounds=(0, 4), within=pyo.Integers)
    m.toll = pyo.Var(bounds=(0, None))
    m.rival = rival = pyo.Block()
    rival.shipper = shipper = pyo.Block()
    rival.blocked, shipper.cheap = pyo.Var(bounds=(0, None)), pyo.Var(bounds=(0, None))
    shipper.toll = pyo.Reference(m.toll)
    m.cost = pyo.Objective(expr=m.barrier + shipper.cheap + 3 * m.toll)
    rival.gain = pyo.Objective(expr=2 * m.toll - rival.blocked, sense=pyo.maximize)
    rival.means = pyo.Constraint(expr=rival.blocked <= 6 - m.barrier)
    shipper.cost = pyo.Objective(expr=shipper.cheap + 3 * m.toll)
    shipper.loads = pyo.Constraint(expr=shipper.cheap + m.toll == 10)
    shipper.road = pyo.Constraint(expr=shipper.cheap <= 8 - rival.blocked)
    m.view = pyo.Reference(shipper.road)
    biperp.pyomo.solve(m)
    assert pyo.value(m.cost) == pytest.approx(22)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda m, f: pyo.Constraint(expr=m.tax * f.gas <= 1), "must be a binary"),
        (lambda m, f: pyo.Constraint(expr=m.tax * f.gas**2 <= 1), "two variables at most. For more"),
        (lambda m, f: pyo.Constraint(expr=abs(f.gas) <= 1), "neither linear nor quadratic$"),
        (lambda m, f: Complementarity(expr=complements(f.gas >= 0, m.tax * f.gas >= 2)), "Let a row define"),
        (lambda m, f: Complementarity(expr=complements(f.gas >= 0, pyo.exp(m.tax) >= 2)), "not linear"),
        (lambda m, f: Complementarity(expr=complements(f.gas >= 0, m.tax)), "two bounds"),
        (lambda m, f: Complementarity(expr=complements(f.gas >= 0, m.tax == 1)), "two bounds"),
        (lambda m, f: Complementarity(expr=complements(f.gas > 0, m.tax >= 1)), "strict"),
        (lambda m, f: Complementarity(expr=complements(pyo.inequality(m.tax, f.gas, 9), f.coal)), "constant"),
        (lambda m, f: pyo.SOSConstraint(rule=lambda _: [f.gas, f.coal], sos=1), "SOSConstraint"),
        (lambda m, f: pyo.LogicalConstraint(expr=pyo.lnot(m.switch)), "LogicalConstraint"),
        (lambda m, f: Disjunction(expr=[[f.gas == 0], [f.coal == 0]]), "Disjunct"),
        (lambda m, f: pyo.Objective(expr=f.gas), "objectives of one level"),
        (lambda m, f: pyo.Constraint(expr=m.odd <= 3), "'odd' is not a Var over an interval"),
    ],
)
def test_what_cannot_be_solved_is_refused_by_name(make, words):
    m = regulator()
    m.switch = pyo.BooleanVar()
    m.odd = pyo.Var(within=pyo.RangeSet(1, 9, 2))
    m.market.culprit = make(m, m.market)
    with pytest.raises(biperp.Error, match=rf"market\.culprit.*{words}"):
        biperp.pyomo.solve(m)


def test_objectives_and_blocks_are_refused_by_name():
    m = regulator()
    with pytest.raises(biperp.Error, match="not an active block within"):
        biperp.pyomo.solve(m, regulator().market)
    m.market.cost.set_value(m.market.gas**3)
    with pytest.raises(biperp.Error, match=r"'market\.cost': it is neither"):
        biperp.pyomo.solve(m)
    m.welfare.set_value(m.tax / m.market.gas)
    with pytest.raises(biperp.Error, match="'welfare': it is neither"):
        biperp.pyomo.solve(m)
    m.empty = pyo.Block()
    m.empty.goal = pyo.Objective(expr=m.tax)
    with pytest.raises(biperp.Error, match="'empty' has no variables"):
        biperp.pyomo.solve(m)


@pytest.mark.parametrize("name", ["standard_form", "nl", "simple_nonlinear", "simple_disjunction"])
def test_a_transformed_pair_is_not_dropped(name):
    m = regulator()
    pyo.TransformationFactory(f"mpec.{name}").apply_to(m)
    with pytest.raises(biperp.Error, match="coal_runs"):
        biperp.pyomo.solve(m)


def random_pair(rng):
    """Two sides, each (lower, coefficients, upper), and the cases that the pair allows, as lists of sides."""

    def body():
        single = rng.randrange(4)
        is_single = rng.random() < 0.6
        return [rng.choice([-2, -1, 1, 3]) * (not is_single or k == single) for k in range(4)]

    g, h, low, other = body(), body(), rng.randint(-2, 1), rng.randint(-2, 2)
    kind = rng.choice(["plain", "plain", "box", "equation"])
    if kind == "equation":
        return [(low, g, low), (None, h, None)], [[(low, g, low)]]
    if kind == "box":
        high = low + 2
        cases = [[(low, g, low), (0, h, None)], [(high, g, high), (None, h, 0)], [(low, g, high), (0, h, 0)]]
        return [(low, g, high), (None, h, None)], cases
    sides = [rng.choice([(end, terms, None), (None, terms, end)]) for terms, end in ((g, low), (h, other))]
    return sides, [[(low, g, low), sides[1]], [sides[0], (other, h, other)]]


def enumerated_optimum(costs, bounds, pairs):
    best = math.inf
    for cases in itertools.product(*(cases for _, cases in pairs)):
        lower, rows, upper = zip(*itertools.chain(*cases), strict=True)
        lower, upper = (
            np.nan_to_num(np.array(ends, float), nan=far) for ends, far in ((lower, -np.inf), (upper, np.inf))
        )
        found = scipy.optimize.milp(
            costs, bounds=tuple(zip(*bounds, strict=True)), constraints=(rows, lower, upper)
        )
        best = min(best, found.fun) if found.success else best
    return best


def condition(x, lower, coefficients, upper):
    body = sum(factor * x[k] for k, factor in enumerate(coefficients) if factor)
    if lower is None or upper is None:
        return body if lower is upper else body <= upper if lower is None else body >= lower
    return body == lower if lower == upper else pyo.inequality(lower, body, upper)


def test_every_form_of_pair_in_a_plain_mpec_matches_enumeration():
    optimal = 0
    for seed in range(150):
        rng = random.Random(seed)
        costs = [rng.randint(-3, 3) for _ in range(4)]
        bounds = [(rng.choice([-4, -1, 0]), rng.choice([1, 4])) for _ in range(4)]
        pairs = [random_pair(rng) for _ in range(3)]
        m = pyo.ConcreteModel()
        m.x = pyo.Var(range(4), bounds=dict(enumerate(bounds)))
        m.goal = pyo.Objective(expr=sum(cost * m.x[k] for k, cost in enumerate(costs)))
        m.pair = Complementarity(range(3))
        for k, (sides, _) in enumerate(pairs):
            m.pair.add(k, complements(*(condition(m.x, *side) for side in rng.sample(sides, 2))))
        results = biperp.pyomo.solve(m)
        assert results.problem.upper_bound == pytest.approx(
            enumerated_optimum(costs, bounds, pairs), abs=1e-6
        ), seed
        optimal += pyo.check_optimal_termination(results)
    assert optimal > 50
