"""Every public class and exception can be pickled, and still does its work."""

import copy
import pickle
import subprocess
import sys

import biperp
import pandas as pd
import pytest
from samples import EXAMPLES, ROOT, regulator


def again(value):
    return pickle.loads(pickle.dumps(value))


def test_every_public_class_has_a_pickle():
    model = regulator()
    tax = model["tax"]
    market = biperp.spatial(EXAMPLES / "transport", policy="uniform", cap=6)
    verdict = biperp.check(model, {"tax": 11, "coal": 0, "gas": 12})
    values = [
        *(model, model.leader, tax, 2 * tax, tax <= 3, biperp.solve(model), market, market.solve()),
        *(verdict, verdict.violations[0], biperp.Status.optimal, biperp.Progress(1, 2, 3, 4, None)),
        *(biperp.Error("cause"), biperp.Interrupted(7)),
    ]
    classes = {it for it in map(vars(biperp).get, biperp.__all__) if isinstance(it, type)}
    for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
        copies = pickle.loads(pickle.dumps(values, protocol))
        assert set(map(type, copies)) == classes - {biperp.Options}
    assert again(verdict) == verdict
    assert again(biperp.Error("cause")).args == ("cause",)
    assert again(biperp.Interrupted(biperp.solve(model))).result.objective == pytest.approx(24)


def test_a_model_takes_its_variables_in_another_process_though_they_were_pickled_apart():
    model = copy.copy(regulator())
    extra = model.leader.add_variable("extra", 0, 1)
    parts = [
        model,
        model["tax"] + extra <= 3,
        model["coal"] + 2 * model["gas"] + 5 * extra + 1,
        {extra: "mine"},
    ]
    script = """if True:
        import biperp, pickle, sys
        model, cap, gain, labels = map(pickle.loads, pickle.load(sys.stdin.buffer))
        model.leader.add_row(cap)
        model.leader.maximize(gain)
        print(round(biperp.solve(model).objective, 6), labels[model["extra"]])"""
    data = pickle.dumps(list(map(pickle.dumps, parts)))
    done = subprocess.run([sys.executable, "-B", "-c", script], input=data, capture_output=True, check=True)
    assert done.stdout.split() == [b"22.0", b"mine"]


@pytest.mark.filterwarnings("ignore:this objective replaces")
def test_a_pickled_expression_keeps_its_products_and_its_model():
    model = regulator()
    cost = (model["coal"] - 2 * model["tax"]) ** 2 + model["gas"] / 4 + 1
    twin = again(model)
    model.follower.minimize(cost)
    twin.follower.minimize(again(cost))
    assert str(twin) == str(model)
    assert again(model["tax"]) is model["tax"] is twin["tax"]
    with pytest.raises(biperp.Error, match="does not belong"):
        regulator().follower.minimize(again(cost))
    added = twin.leader.add_variable("added")
    model.leader.add_variable("added")
    with pytest.raises(biperp.Error, match="does not belong"):
        model.leader.minimize(added)


def test_a_pickled_market_does_not_need_its_files(tmp_path):
    file = tmp_path / "firms.csv"
    pd.read_csv(EXAMPLES / "firms.csv").assign(colour="red").to_csv(file, index=False)
    with pytest.warns(UserWarning, match="colour"):
        power = biperp.cournot(file, intercept=200, slope=0.1, renewable_share=0.3, cap=50, cleanup_cost=3)
    markets = [power, biperp.spatial(EXAMPLES / "transport", policy="origin", cap=6, cleanup_cost=2)]
    file.unlink()
    for market in markets:
        assert str(again(market).model()) == str(market.model())
        assert again(market).notes == market.notes
        assert again(market).solve(threads=1).summary == market.solve(threads=1).summary


def test_a_stored_pickle_of_the_second_format_opens_whole():
    model, tax, cap, market = pickle.loads((ROOT / "tests/stored/2_model.pickle").read_bytes())
    model.leader.add_row(cap)
    assert (biperp.solve(model).objective, model["tax"] is tax) == (pytest.approx(16), True)
    assert market.solve().summary["emissions"] == pytest.approx(42.5)
