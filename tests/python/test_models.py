"""Building models. Each is compared with the same model in the .bip language."""

import copy
import math
import pickle
import sys

import biperp
import numpy as np
import pytest
import scipy.sparse
from samples import EXAMPLES, regulator


def bip(text):
    return str(biperp.parse_model(text))


def test_operators_build_what_the_language_does():
    model = biperp.Model()
    x = model.leader.add_variable("x", 0, 3, integer=True)
    y = model.follower.add_variables("y", [("a", 1), "b"], lower=0)
    z = model.third.add_variable("z", upper=2)
    model.leader.maximize(2 - x / 4 + +y["b"])
    model.leader.add_row(biperp.Constraint(1, x + z, 5), "range")
    model.follower.minimize((y["a", 1] - x) ** 2 + np.float64(3) * y["b"])
    model.follower.add_row(y["b"] * 2 == 1 - x)
    model.follower.add_pair(y["b"], -(z - 1), "pair")
    model.third.add_row(np.int64(1) <= z)
    assert str(model) == bip(
        """leader
        var x integer in [0, 3]
        maximize 2 - x / 4 + y[b]
        range: 1 <= x + z <= 5
        follower
        var y[a,1], y[b] >= 0
        minimize (y[a,1] - x)^2 + 3 y[b]
        2 y[b] = 1 - x
        pair: y[b] complements 1 - z
        follower
        var z <= 2
        z >= 1"""
    )


def test_sums_that_share_a_start_do_not_change_each_other():
    model = biperp.Model()
    x, y, z = model.leader.add_variables("v", "xyz").values()
    start = x + y
    grown = start
    grown += z
    for expression in (start + 2 * z, start, grown, start + start, x):
        model.leader.add_row(expression <= 1)
    rows = ["v[x] + v[y] + 2 v[z]", "v[x] + v[y]", "v[x] + v[y] + v[z]", "2 v[x] + 2 v[y]", "v[x]"]
    assert str(model) == bip("leader\nvar v[x], v[y], v[z]\n" + "".join(f"{row} <= 1\n" for row in rows))


def test_a_long_sum_shares_its_terms_instead_of_copying_them():
    total = biperp.Expression()
    partial_sums = [
        total := total + x for x in biperp.Model().leader.add_variables("x", range(2000)).values()
    ]
    lists = {id(partial._parts): partial._parts for partial in partial_sums}
    assert sum(map(sys.getsizeof, lists.values())) < 20 * len(partial_sums)


def test_a_dual_is_the_market_price():
    model = biperp.read_model(EXAMPLES / "prices.bip")
    assert biperp.solve(model)[model.dual("balance")] == pytest.approx(20)


@pytest.mark.parametrize(
    ("mistake", "kind", "words"),
    [
        (lambda m, x: m.leader.add_variable("tax"), biperp.Error, "'tax' is declared twice"),
        (lambda m, x: m.leader.add_variables("v", [1, 2, "1"]), biperp.Error, r"'v\[1\]' is declared twice"),
        (lambda m, x: m.leader.add_variable("v", 2, 1), biperp.Error, "no number meets"),
        (lambda m, x: m.follower.add_row(x * m["gas"] <= 1, "r"), biperp.Error, "'r' of the.*a binary"),
        (lambda m, x: m.follower.add_pair(m["gas"], x * x), biperp.Error, "'gas' comp.*Let a row define"),
        (lambda m, x: m.leader.add_row(math.nan * x <= 1), biperp.Error, "must be finite"),
        (lambda m, x: m.leader.add_row(regulator()["tax"] <= 1), biperp.Error, "does not belong"),
        (lambda m, x: m.leader.add_row(0 <= x <= 1), TypeError, "Constraint"),
        (lambda m, x: m.leader.add_row(True), TypeError, "a row is a comparison"),
        (lambda m, x: m.leader.add_row(x < 1), TypeError, "'<' not supported"),
        (lambda m, x: m.leader.add_pair(2 * x, x), TypeError, "one variable"),
        (lambda m, x: m.follower.minimize(x * x * x), biperp.Error, "degree|product"),
        (lambda m, x: m.follower.minimize(x**3), biperp.Error, "1 or 2, since.*let a row"),
        (lambda m, x: m.follower.minimize("x"), TypeError, "a number or an expression"),
        (lambda m, x: m["nothing"], KeyError, "nothing"),
    ],
)
def test_a_mistake_is_an_exception_and_leaves_the_model(mistake, kind, words):
    model = regulator()
    with pytest.raises(kind, match=words):
        mistake(model, model["tax"])
    assert str(model) == str(regulator())


@pytest.mark.parametrize("form", [list, np.array, scipy.sparse.csr_array, scipy.sparse.coo_matrix])
def test_matrices_are_the_papers(form):
    matrices = {"A": [[1, -1]], "B": [[0]], "C": [[0, 3]], "D": [[-1]], "N": [[0, 5]], "M": [[7]]}
    model = biperp.from_matrices(
        **{name: form(rows) for name, rows in matrices.items()},
        c=np.array([1, 0]),
        a=[2],
        e=[2],
        b=[-3],
        q=[6],
        x_lower=[None, 0],
        x_upper=[np.inf, 4],
        sense="max",
        y_names=["y"],
    )
    assert str(model) == bip(
        "leader\nvar x1\nvar x2 in [0, 4]\nmaximize x1\nx1 - x2 >= 2\n"
        "follower\nvar y >= 0\nminimize 2 y\n3 x2 - y >= -3\ny complements 6 + 5 x2 + 7 y"
    )


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"d": [1], "M": scipy.sparse.csr_array((2, 2))}, '"d" has 1 entries, but "M" has 2 rows'),
        ({"M": [[1, 0], [math.nan, 1]]}, r"M\[1, 0\] is nan"),
        ({"q": [[1], [2]]}, r"q has the shape \(2, 1\)"),
        ({"q": [1j]}, "q is not an array of real numbers"),
        ({"M": [[1, 2], [3]]}, "M is not an array of real numbers"),
        ({"x_lower": [math.inf]}, r"x_lower\[0\] is inf"),
    ],
)
def test_bad_matrices_are_named(arguments, words):
    with pytest.raises(biperp.Error, match=words):
        biperp.from_matrices(**arguments)


@pytest.mark.parametrize("name", ["model.bip", "model.json"])
def test_a_written_model_reads_back(tmp_path, name):
    biperp.write_model(regulator(), tmp_path / name)
    assert biperp.solve(biperp.read_model(str(tmp_path / name))).objective == pytest.approx(24)


def test_a_reformulation_has_sos_sets(tmp_path):
    biperp.write_reformulation(biperp.read_model(EXAMPLES / "linear_follower.bip"), tmp_path / "single.lp")
    assert "S1::" in (tmp_path / "single.lp").read_text()


def test_a_bad_file_names_its_place(tmp_path):
    (tmp_path / "bad.bip").write_text("leader\nminimize x +")
    with pytest.raises(biperp.Error, match=r"bad\.bip:2"):
        biperp.read_model(tmp_path / "bad.bip")
    with pytest.raises(ValueError, match=r"missing\.bip"):
        biperp.read_model(tmp_path / "missing.bip")


@pytest.mark.parametrize("file", sorted(EXAMPLES.glob("*.bip")), ids=lambda file: file.name)
def test_a_pickle_holds_the_whole_model(file):
    model = biperp.read_model(file)
    assert str(pickle.loads(pickle.dumps(model))) == str(model)


def test_a_copy_takes_the_same_variables_and_changes_alone():
    model = regulator()
    capped = copy.copy(model)
    capped.leader.add_row(model["tax"] <= 3)
    assert [biperp.solve(it).objective for it in (model, capped)] == pytest.approx([24, 16])


def test_a_stored_pickle_of_each_format_opens_whole():
    model, result = pickle.loads((EXAMPLES.parent / "tests" / "stored" / "1_model.pickle").read_bytes())
    assert biperp.solve(model).objective == result.objective == pytest.approx(360)
    assert result[model.dual("balance")] == pytest.approx(20)
