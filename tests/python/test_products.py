"""Products in Python and in Pyomo, against answers worked by hand."""

import copy
import pickle

import biperp
import biperp.pyomo
import pyomo.environ as pyo
import pytest
from pyomo.mpec import Complementarity, complements
from samples import ROOT, switched_market


def test_a_model_with_products_is_solved_after_copying_and_pickling():
    model = switched_market()
    for twin in (model, copy.deepcopy(model), pickle.loads(pickle.dumps(model))):
        assert str(twin) == str(model)
        result = biperp.solve(twin)
        assert (result.objective, result["link"], result["offer"]) == pytest.approx((86, 0, 2))


def test_a_stored_pickle_with_products_opens_whole():
    model, market = pickle.loads((ROOT / "tests/stored/3_model.pickle").read_bytes())
    assert str(model) == str(switched_market())
    assert market.solve().summary["revenue"] == pytest.approx(2025 / 2)


def dispatch(block, offer, demand, sense=pyo.minimize):
    """The price is 20 while the base plant has room, and 50 after that."""
    block.base, block.peak = pyo.Var(bounds=(0, 7)), pyo.Var(bounds=(0, None))
    block.cost = pyo.Objective(expr=int(sense) * (20 * block.base + 50 * block.peak), sense=sense)
    block.balance = pyo.Constraint(expr=block.base + block.peak + offer == demand)


def producer():
    """Selling 3 at the price 50 earns 135, and selling 4 at 20 earns 60."""
    m = pyo.ConcreteModel()
    m.offer = pyo.Var(bounds=(0, 4))
    m.market = pyo.Block()
    dispatch(m.market, m.offer, 10)
    m.price = biperp.pyomo.dual(m.market.balance)
    m.profit = pyo.Objective(expr=(m.price - 5) * m.offer, sense=pyo.maximize)
    return m


def test_pyomo_multiplies_by_a_multiplier_in_a_clone_or_a_pickle_too():
    for m in (producer(), producer().clone(), pickle.loads(pickle.dumps(producer()))):
        biperp.pyomo.solve(m)
        assert (m.price.value, m.offer.value, pyo.value(m.profit)) == pytest.approx((50, 3, 135))


def test_a_multipliers_bounds_and_fixed_value_are_the_leaders_constraints():
    m = producer()
    m.price.setub(30)
    assert biperp.pyomo.solve(m).problem.lower_bound == pytest.approx(75)
    m.price.fix(25)
    assert biperp.pyomo.solve(m).problem.lower_bound == pytest.approx(60)
    m.price.unfix()
    m.limit = Complementarity(expr=complements(m.price >= 20, m.offer >= 3.5))
    assert biperp.pyomo.solve(m).problem.lower_bound == pytest.approx(60)


def test_multipliers_have_their_constraints_indices_and_their_own_followers_sign():
    m = pyo.ConcreteModel()
    m.offer = pyo.Var(bounds=(1, 1))
    m.goal = pyo.Objective(expr=m.offer)
    m.north, m.south = pyo.Block(), pyo.Block()
    dispatch(m.north, m.offer, 10)
    dispatch(m.south, m.offer, 5, pyo.maximize)
    m.north.limit = pyo.Constraint([6, 9], rule=lambda north, most: north.base <= most)
    m.rent = biperp.pyomo.dual(m.north.limit)
    m.south.price = biperp.pyomo.dual(m.south.balance)
    biperp.pyomo.solve(m)
    assert (m.rent[6].value, m.rent[9].value, m.south.price.value) == pytest.approx((-30, 0, -20))


def test_a_misplaced_multiplier_is_refused_by_name():
    m = producer()
    m.market.cap = pyo.Constraint(expr=m.price <= 40)
    with pytest.raises(biperp.Error, match=r"'market.cap': only the leader may use the multiplier 'price'"):
        biperp.pyomo.solve(m)
    m.market.balance.deactivate()
    with pytest.raises(biperp.Error, match=r"'price': 'market.balance' is not an active constraint"):
        biperp.pyomo.solve(m)
    m = producer()
    loose = biperp.pyomo.dual(m.market.balance)
    m.profit.set_value(loose * m.offer)
    with pytest.raises(biperp.Error, match=r"'profit': it uses a dual\(\) that is not in the model"):
        biperp.pyomo.solve(m)
    with pytest.raises(TypeError, match="needs a Constraint"):
        biperp.pyomo.dual(m.offer)


def test_pyomo_takes_a_budget_and_a_switch():
    m = producer()
    m.link = pyo.Var(within=pyo.Binary)
    m.market.imports = pyo.Var(bounds=(0, 5))
    m.market.balance.set_value(m.market.base + m.market.peak + m.offer + m.link * m.market.imports == 10)
    m.bill = pyo.Constraint(expr=m.price * m.offer <= 100)
    m.profit.set_value(m.profit.expr - 4 * (1 - m.link))
    biperp.pyomo.solve(m)
    assert (pyo.value(m.profit), m.link.value, m.offer.value) == pytest.approx((86, 0, 2))
