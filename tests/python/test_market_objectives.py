"""Revenue and welfare in the markets, against closed forms and against equilibria from SciPy."""

import pickle
import random

import biperp
import numpy as np
import pandas as pd
import pytest
import scipy.optimize
from samples import EXAMPLES

FIRM_COLUMNS = ["firm", "cost", "emissions", "capacity"]


def firms_of(rows):
    return pd.DataFrame(rows, columns=FIRM_COLUMNS).assign(renewable="no", value=0, network_cost=1)


def monopoly(capacity=None, **options):
    """Under a charge t it makes (90 - t) / 2."""
    return biperp.cournot(firms_of([["only", 10, 2, capacity]]), intercept=100, slope=1, **options)


def test_a_monopoly_pays_half_its_margin_or_its_whole_rent():
    assert monopoly(objective="revenue").solve().table("firms")["price"]["only"] == pytest.approx(45)
    summary = monopoly(10, objective="revenue", policy="uniform").solve().summary
    assert (summary["emissions_price"], summary["revenue"]) == pytest.approx((35, 700))


def test_the_best_charge_for_welfare_is_the_damage_less_the_markup():
    summary = monopoly(objective="welfare", cleanup_cost=30).solve().summary
    keys = ["quantity", "revenue", "consumer_surplus", "producer_surplus", "damage", "welfare"]
    assert [summary[key] for key in keys] == pytest.approx([30, 900, 450, 900, 1800, 450])
    assert monopoly(objective="welfare", cleanup_cost=10).solve().summary["revenue"] == pytest.approx(0)


def test_in_a_competitive_network_the_best_price_of_emissions_is_their_damage():
    results = [
        biperp.spatial(**network(0), objective="welfare", policy=policy, cleanup_cost=3).solve()
        for policy in ("uniform", "each")
    ]
    assert results[0].summary["emissions_price"] == pytest.approx(3)
    assert results[1].objective == pytest.approx(results[0].objective)


def network(seed):
    rng = random.Random(seed)

    def nodes(names, least):
        rows = [[name, rng.uniform(least, least + 9), rng.uniform(1, 2)] for name in names]
        return pd.DataFrame(rows, columns=["node", "intercept", "slope"])

    rows = [[a, b, rng.uniform(1, 5), rng.uniform(1, 3), rng.choice([3, 99])] for a in "AB" for b in "XY"]
    routes = pd.DataFrame(rows, columns=["from", "to", "cost", "emissions", "capacity"])
    return {
        "supply": nodes("AB", 1),
        "demand": nodes("XY", 30),
        "routes": routes.assign(revenue=0, maintenance=1),
    }


class Reference:
    """A market in matrices. Welfare before damage is  gains'q - q'(slopes)q / 2."""

    def __init__(self, gains, slopes, own_slope, table):
        self.gains, self.slopes, self.hessian = gains, slopes, slopes + own_slope * np.eye(len(gains))
        self.emissions = table["emissions"].to_numpy()
        self.bounds = [(0, most) for most in table["capacity"]]

    def potential(self, q, price):
        """The equilibria minimize it."""
        return q @ self.hessian @ q / 2 - (self.gains - price * self.emissions) @ q

    def equilibrium(self, price):
        start = np.zeros(len(self.gains))
        return scipy.optimize.minimize(self.potential, start, price, "SLSQP", bounds=self.bounds, tol=1e-12).x

    def measures(self, q, price):
        welfare = (self.gains - 9 * self.emissions) @ q - q @ self.slopes @ q / 2
        return {"revenue": price * self.emissions @ q, "welfare": welfare}


@pytest.mark.filterwarnings("ignore:The cleanup cost")
@pytest.mark.parametrize("objective", ["revenue", "welfare"])
@pytest.mark.parametrize("seed", range(3))
def test_no_price_in_a_sweep_is_better(objective, seed):
    options = {"objective": objective, "policy": "uniform", "cleanup_cost": 9}
    rng = random.Random(seed)
    firms = firms_of([[k, rng.uniform(5, 25), rng.uniform(1, 3), rng.choice([2, 99])] for k in "abcd"])
    power = biperp.cournot(firms, intercept=50, slope=1, **options)
    tables = network(seed)
    routes = tables["routes"]
    ends = [
        tables[side].set_index("node").loc[routes[end]]
        for side, end in (("supply", "from"), ("demand", "to"))
    ]
    gains = ends[1]["intercept"].to_numpy() - ends[0]["intercept"].to_numpy() - routes["cost"].to_numpy()
    slopes = sum(np.equal.outer(*[it.index.to_numpy()] * 2) * it["slope"].to_numpy() for it in ends)
    for market, table, column, reference in (
        (power, "firms", "output", Reference(50 - firms["cost"].to_numpy(), np.ones((4, 4)), 1, firms)),
        (biperp.spatial(**tables, **options), "routes", "flow", Reference(gains, slopes, 0, routes)),
    ):
        result = market.solve()
        q, price = result.table(table)[column].to_numpy(), result.summary["emissions_price"]
        assert (
            reference.potential(q, price) <= reference.potential(reference.equilibrium(price), price) + 1e-6
        )
        found = reference.measures(q, price)
        assert result.objective == pytest.approx(found[objective])
        assert {key: result.summary[key] for key in found} == pytest.approx(found)
        sweep = [reference.measures(reference.equilibrium(price), price) for price in np.linspace(0, 30, 61)]
        assert max(it[objective] for it in sweep) <= result.objective * (1 + 1e-5)
        assert result.table("summary")["unregulated"]["welfare"] == pytest.approx(
            sweep[0]["welfare"], rel=1e-4
        )


def test_what_has_no_effect_is_named_and_a_pickle_keeps_the_objective():
    with pytest.warns(UserWarning, match="not used|no effect") as caught:
        market = biperp.spatial(EXAMPLES / "transport", objective="revenue", cleanup_cost=2)
    assert [str(warning.message) for warning in caught] == market.notes
    assert all(note in market.solve().explanation for note in market.notes)
    assert "column 'revenue' is not used" in market.notes[0]
    assert "cleanup cost has no effect" in market.notes[1]
    assert str(pickle.loads(pickle.dumps(market)).model()) == str(market.model())
    with pytest.raises(biperp.Error, match="one of paper, revenue, welfare"):
        monopoly(objective="profit")
