"""SCIP reads each kind of exported file, and reaches the value that biperp does."""

import json
import os
import random
import re
from pathlib import Path

import highspy
import pyscipopt
import pytest

EXAMPLES = Path(__file__).parents[2] / "examples"
SEEDS = range(25 * int(os.environ.get("BIPERP_TEST_EFFORT", "1")))

# For each kind: what its note says, the matrix's diagonal, and whether the pairs depend on the leader.
KINDS = {
    "theorem_2": ("Theorem 2", 1, False),
    "theorem_3": ("Theorem 3", 0, False),
    "theorem_5": ("Theorem 5", 1, True),
    "exact": ("exact conditions", 0, True),
    "exact_mixed": ("exact conditions", 0, True),
    "exact_quadratic": ("exact conditions", 0, True),
    "bilinear": ("bilinear system", 0, True),
    "kkt_linear": ("is an LP", None, False),
    "kkt_quadratic": ("convex QP", None, False),
}


def random_model(kind, seed):
    rng = random.Random(seed)
    _, diagonal, uses_leader = KINDS[kind]
    ys = ["y[1]", "y[2]", "y[3]"]

    def combination(names, largest=2):
        return " + ".join(f"{rng.randint(-largest, largest)} {name}" for name in names)

    lines = ["leader", "var x in [-1, 2]", "var end integer in [0, 2]"]
    lines += [f"{rng.choice(['minimize', 'maximize'])} {combination(['x', 'end', *ys], 3)} + 5", "follower"]
    bounds = [">= 0", "in [-1, 2]", "<= 1", ""] if kind in ("exact_mixed", "kkt_linear") else [">= 0"]
    lines += [f"var {y} {rng.choice(bounds)}" for y in ys]
    lines += [f"-4 <= {y} <= 4" for y in ys]
    lines += [f"{combination(['x', 'end', *ys])} >= -2"]
    squares = f" + ({combination(['x', *ys], 1)})^2 + x * y[1]" if "quadratic" in kind else ""
    lines += [f"minimize {combination(ys, 3)}{squares}"]
    if diagonal is not None:
        factor = [rng.randint(-1, 1) * (seed % 2) for _ in ys]
        skew = [[rng.randint(0, 1) * (i < j) for j in range(3)] for i in range(3)]
        for i, y in enumerate(ys):
            row = [factor[i] * factor[j] + skew[i][j] - skew[j][i] + diagonal * (i == j) for j in range(3)]
            terms = [f"{entry} {name}" for entry, name in zip(row, ys, strict=True)]
            shift = combination(["x"], 1) if uses_leader else "0"
            lines.append(f"{y} complements {' + '.join(terms)} + {shift} + {rng.randint(-1, 1)}")
    return "\n".join(lines)


def scip_value(path):
    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(str(path))
    for variable in model.getVars():
        # In the bilinear system, a huge multiplier can turn SCIP's tolerance into a wrong answer.
        if variable.name.startswith("zeta"):
            model.chgVarLb(variable, -100)
            model.chgVarUb(variable, 100)
    model.setParam("limits/time", 20)
    model.optimize()
    assert model.getStatus() in ("optimal", "infeasible")
    return model.getObjVal() if model.getStatus() == "optimal" else None


@pytest.mark.parametrize("extension", ["lp", "mps"])
@pytest.mark.parametrize("kind", KINDS)
def test_scip_agrees_on_random_models(biperp, tmp_path, kind, extension):
    compared = 0
    for seed in SEEDS:
        text = random_model(kind, seed)
        result = json.loads(biperp("solve", "-", "--json", text=text).stdout)
        if kind == "bilinear" and result["status"] != "optimal":
            continue
        flags = ["--bilinear"] if kind == "bilinear" else []
        done = biperp("reformulate", "-", f"flat.{extension}", *flags, text=text)
        assert done.returncode == 0, done.stderr
        tolerance = 1e-5 if result["status"] == "optimal" and kind != "bilinear" else 5e-3
        expected = (
            None
            if result["status"] == "infeasible"
            else pytest.approx(result["bound"], rel=tolerance, abs=tolerance)
        )
        assert scip_value(tmp_path / f"flat.{extension}") == expected, f"seed {seed}\n{text}"
        compared += result["status"] == "optimal" and KINDS[kind][0] in done.stderr
    assert compared >= 3


@pytest.mark.parametrize("extension", ["lp", "mps"])
def test_the_margin_keeps_the_leader_that_far_from_a_jump(biperp, tmp_path, extension):
    biperp("reformulate", EXAMPLES / "not_attained.bip", f"flat.{extension}", "--margin", "0.25")
    assert scip_value(tmp_path / f"flat.{extension}") == pytest.approx(19.75)


def test_a_trilevel_model_is_exported_if_it_is_monotone(biperp, tmp_path):
    # At x = 1 the third level is indifferent, and the follower gets its way.
    text = """leader
      var x in [0, 2]
      maximize y - x
    follower
      var y
      maximize y
      y <= 3 z
    follower
      var z in [0, 1]
      minimize (1 - x) * z"""
    biperp("reformulate", "-", "flat.mps", text=text)
    assert scip_value(tmp_path / "flat.mps") == pytest.approx(2)


def test_multipliers_are_exported(biperp, tmp_path):
    biperp("reformulate", EXAMPLES / "prices.bip", "flat.lp")
    assert "dual(balance)" in (tmp_path / "flat.lp").read_text()
    assert scip_value(tmp_path / "flat.lp") == pytest.approx(360)


PRODUCTS = {
    # The follower buys q = 10 - t, so t q = 16 at t = 2 and at t = 8.
    "cancelled": ("maximize t * q", "", 25),
    "objective": ("maximize 1 + 3 t * q - t^2 - 2 q^2 - q * b", "", 31 / 6),
    "range": ("maximize t\nspent: 9 <= t * q + b^2 <= 16\nb = 0", "", 9),
    "other_side": ("maximize t\n9 <= t * q <= 16\nt <= 7", "", 2),
    "switch": ("maximize 2 q - b\nt <= 1", "q >= 12 b * t + 6 b", 35),
    "switched_flow": ("minimize q + 3 b\nt <= 1", "(1 + b) * q <= 10", 8),
    "negative_switch": ("var n integer in [-1, 0]\nminimize q - 3 n\nt <= 1", "(1 - n) * q <= 10", 8),
}


@pytest.mark.parametrize("extension", ["lp", "mps"])
@pytest.mark.parametrize("kind", PRODUCTS)
def test_scip_reads_products_and_switches(biperp, tmp_path, kind, extension):
    leader, follower, value = PRODUCTS[kind]
    text = f"leader\nvar t in [0, 10]\nvar b binary\n{leader}\n"
    text += f"follower\nvar q >= 0\nminimize (t - 10) * q + q^2 / 2\n{follower}"
    done = biperp("reformulate", "-", f"flat.{extension}", text=text)
    assert done.returncode == 0, done.stderr
    assert scip_value(tmp_path / f"flat.{extension}") == pytest.approx(value, rel=1e-5)


@pytest.mark.parametrize("extension", ["lp", "mps"])
def test_highs_reads_a_quadratic_objective(biperp, tmp_path, extension):
    text = "leader\nvar x, y\nmaximize 1 + 4 x + 5 y - x^2 - x * y - y^2\nx + y <= 9"
    biperp("reformulate", "-", f"flat.{extension}", text=text)
    assert highs_value(tmp_path / f"flat.{extension}") == pytest.approx(8)


def test_scip_reads_a_converted_model_as_its_relaxation(biperp, tmp_path):
    text = "leader\nvar n integer >= 0\nmaximize 2 n - y + 1\nfollower\nvar y <= 9\n0.5 <= y - n <= 3"
    biperp("convert", "-", "model.mps", text=text)
    assert scip_value(tmp_path / "model.mps") == pytest.approx(-8.5)


def highs_value(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    highs.run()
    return highs.getInfo().objective_function_value


RESERVED = ["S1", "S2", "MARKER", "set1", "name", "OBJSENSE", "RHS", "BOUND", "minimise", "constant", "$y"]


@pytest.mark.parametrize("extension", ["lp", "mps"])
@pytest.mark.parametrize("name", RESERVED)
def test_a_reserved_name_changes_no_answer(biperp, tmp_path, name, extension):
    name = f'"{name}"'
    leader = f"leader\nvar x integer in [0, 6]\nmaximize 10 + x + 2 {name}\n{name}: x + {name} <= 7.5\n"
    own = f"var {name} in [0, 9]\n"
    path = tmp_path / f"flat.{extension}"
    biperp("reformulate", "-", path, text=f"{leader}follower\n{own}minimize {name}\n2 {name} >= x - 1")
    assert scip_value(path) == pytest.approx(19)
    biperp("reformulate", "-", path, text=f"{leader}{own}x <= inf")
    assert highs_value(path) == pytest.approx(25)
    if extension == "mps":
        biperp("convert", "-", path, text=leader + own)
        assert highs_value(path) == pytest.approx(-25)


def test_an_lp_file_has_no_name_or_constant_that_gurobi_or_cplex_misreads(biperp, tmp_path):
    changed = ["e", "E", "e1", "E8cats", "eels", "e.1", "pwl", "PWLObj", "GenCons", "scenario", "ints"]
    kept = ["energy", "e_1", "S1", "_e"]
    text = f"leader\nvar {', '.join(changed + kept)} in [0, 1]\nminimize 7 - e"
    notes = biperp("reformulate", "-", "flat.lp", text=text).stderr
    written = (tmp_path / "flat.lp").read_text()
    names = re.findall(r"<= (\S+) <=", written)
    assert names == ["_e_2", *(f"_{name}" for name in changed[1:]), *kept, "constant"]
    assert " objective: -_e_2 + 7 constant\n" in written
    assert " 1 <= constant <= 1\n" in written
    assert "'e1' to '_e1'" in notes
