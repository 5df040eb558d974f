"""What a caller passes is used, refused or named."""

import math
import os
import signal
import threading
import warnings

import biperp
import numpy as np
import pandas as pd
import pytest
from samples import EXAMPLES, market_split, regulator


@pytest.mark.parametrize("name", ["a.xlsx", "a.pdf", "a.parquet", "a.PKL", "a.csv.gz", "a.html.gz", "a.tsv"])
def test_a_result_is_not_written_under_another_formats_name(tmp_path, name):
    with pytest.raises(biperp.Error, match=r"\.csv file"):
        biperp.solve(regulator()).write(tmp_path / name)
    assert os.listdir(tmp_path) == []


def test_a_result_can_go_to_a_pipe_that_another_thread_reads(tmp_path):
    os.mkfifo(tmp_path / "pipe.csv")
    threading.Thread(
        target=biperp.solve(regulator()).write, args=[tmp_path / "pipe.csv"], daemon=True
    ).start()
    assert "gas,12" in (tmp_path / "pipe.csv").read_text()


@pytest.mark.parametrize(
    ("mistake", "kind", "words"),
    [
        (lambda m: biperp.solve(m, time_limit=math.nan), biperp.Error, "time limit is nan"),
        (lambda m: biperp.solve(m, memory_limit=math.nan), biperp.Error, "memory limit is nan"),
        (lambda m: biperp.solve(m, gap=math.nan), biperp.Error, "gap is nan"),
        (lambda m: biperp.solve(m, threads=1.5), TypeError, "integer"),
        (lambda m: biperp.solve(m, on_progress=True), TypeError, "on_progress must be a function"),
        (lambda m: m.leader.add_variable("v", math.nan), biperp.Error, "nan"),
        (lambda m: m.leader.add_variables("v", [1, 1.0]), biperp.Error, "have equal keys"),
        (lambda m: m.leader.add_row(m["tax"] <= math.nan), biperp.Error, "nan"),
        (
            lambda m: biperp.check(m, {"tax": 4, m["tax"]: 5, "coal": 0, "gas": 12}),
            biperp.Error,
            "two values",
        ),
        (lambda m: biperp.check(m, {"tax": None, "coal": 0, "gas": 12}), biperp.Error, "'tax' has no value"),
        (lambda m: biperp.from_matrices(c=np.ma.array([1, 2], mask=[0, 1])), biperp.Error, "masked"),
        (lambda m: biperp.from_matrices(c=[1, 2], x_names={"a", "b"}), biperp.Error, "no order"),
        (lambda m: biperp.from_matrices(c=[1], constant=math.nan), biperp.Error, "constant is nan"),
        (lambda m: biperp.from_matrices(c=[1, None]), biperp.Error, r"c\[1\] is nan"),
        (lambda m: biperp.from_matrices(c=[1], sense=None), biperp.Error, "sense"),
    ],
)
def test_a_doubtful_argument_is_refused(mistake, kind, words):
    with pytest.raises(kind, match=words):
        mistake(regulator())


def test_a_missing_bound_may_be_none_in_an_array_too():
    model = biperp.from_matrices(c=[1, 1], x_lower=np.array([None, 2]))
    assert str(model) == str(biperp.from_matrices(c=[1, 1], x_lower=[None, 2]))


def test_a_warning_names_the_callers_line_and_can_be_made_an_error(tmp_path):
    file = tmp_path / "search"
    file.write_text("old")
    with pytest.warns(RuntimeWarning, match="was not resumed") as caught:
        biperp.solve(regulator(), checkpoint=file)
    assert caught[0].filename == __file__
    with warnings.catch_warnings(action="error"), pytest.raises(RuntimeWarning, match="was not resumed"):
        biperp.solve(market_split(60, 6), checkpoint=file)


def test_a_resumed_search_says_that_it_keeps_its_techniques(tmp_path):
    model = market_split(12, 2)
    biperp.solve(model, checkpoint=tmp_path / "search")
    with pytest.warns(RuntimeWarning, match="techniques to switch off is ignored"):
        biperp.solve(model, resume=tmp_path / "search", without=["probing"])


def test_a_curve_that_cannot_be_drawn_is_named():
    with pytest.warns(UserWarning, match="curve is ignored"):
        biperp.spatial(EXAMPLES / "transport", policy="origin", cap=6).solve(curve=True)


def test_ctrl_c_twice_in_a_moment_keeps_the_best_point(monkeypatch):
    monkeypatch.setattr(biperp._job, "_SECONDS_OF_ONE_REQUEST", math.inf)
    handled = threading.Semaphore(0)
    presses = [signal.SIGINT] * 2

    def on_signal(*_):
        handled.release()
        raise KeyboardInterrupt

    def press(now):
        while presses and now.objective is not None:
            os.kill(os.getpid(), presses.pop())
            handled.acquire()
            threading.Event().wait(0.05)

    before = signal.signal(signal.SIGINT, on_signal)
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            biperp.solve(market_split(60, 6), on_progress=press)
    finally:
        signal.signal(signal.SIGINT, before)
    assert caught.value.result.objective is not None


def test_labels_in_another_order_are_named():
    costs = pd.Series({"u": 1, "v": -1})
    rows = pd.DataFrame({"u": [1], "v": [2]})
    for other in ({"x_upper": costs[::-1]}, {"x_names": ["v", "u"]}, {"A": rows[["v", "u"]]}):
        with pytest.warns(UserWarning, match="in another order, but is matched by position"):
            biperp.from_matrices(c=costs, **other)
    with warnings.catch_warnings(action="error"):
        biperp.from_matrices(c=costs, x_upper=costs, A=rows, x_names=["first", "second"])


def test_a_followers_objective_that_is_replaced_unused_is_named():
    model = biperp.Model()
    first, second = model.follower.add_variables("q", [1, 2], 0).values()
    model.follower.maximize((9 - first - second) * first)
    with pytest.warns(UserWarning, match="Several followers"):
        model.follower.minimize(second)
    with warnings.catch_warnings(action="error"):
        biperp.solve(model)
        model.follower.minimize(first)


@pytest.mark.parametrize("point", [[4, 0, 12], pd.Series({"tax": 4})])
def test_a_point_of_another_type_is_refused_in_plain_words(point):
    with pytest.raises(TypeError, match="a dictionary of names and values"):
        biperp.check(biperp.Model(), point)
