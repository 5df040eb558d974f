"""Nothing in a Pyomo model, or in a call of the solver, is dropped in silence."""

import biperp
import biperp.pyomo
import pyomo.environ as pyo
import pytest
from pyomo.core.base.matrix_constraint import MatrixConstraint
from pyomo.dae import ContinuousSet, Integral
from pyomo.mpec import Complementarity, complements
from pyomo.repn.beta.matrix import compile_block_linear_constraints

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")


def shop():
    """The buyer takes as much as the shop stocks, which is 9."""
    m = pyo.ConcreteModel()
    m.stock = pyo.Var(bounds=(0, 9))
    m.buyer = pyo.Block()
    m.buyer.bought = pyo.Var(bounds=(0, None))
    m.buyer.shelf = pyo.Constraint(expr=m.buyer.bought <= m.stock)
    m.buyer.wish = pyo.Objective(expr=m.buyer.bought, sense=pyo.maximize)
    m.gain = pyo.Objective(expr=3 * m.buyer.bought - m.stock, sense=pyo.maximize)
    return m


def test_the_rows_of_a_matrix_constraint_count_at_their_level():
    m = shop()
    m.most = pyo.Param(initialize=14, mutable=True)
    m.buyer.rows = MatrixConstraint([2, -1], [0, 0], [0, 1, 2], [None, -5], [m.most, None], [m.buyer.bought])
    biperp.pyomo.solve(m)
    assert (m.stock.value, m.buyer.bought.value) == pytest.approx((5, 5))
    m.buyer.rows[1].deactivate()
    biperp.pyomo.solve(m)
    assert m.buyer.bought.value == pytest.approx(7)


def test_compiled_constraints_count():
    m = shop()
    m.most = pyo.Constraint(expr=m.stock <= 6)
    m.buyer.wish.deactivate()
    compile_block_linear_constraints(m, "compiled", descend_into=True)
    biperp.pyomo.solve(m)
    assert m.buyer.bought.value == pytest.approx(6)


def suffix(m, name, direction):
    m.add_component(name, pyo.Suffix(direction=direction))
    m.component(name)[m.stock] = 1


def integral(m):
    m.time = ContinuousSet(bounds=(0, 1))
    m.area = Integral(m.time, wrt=m.time, rule=lambda m, t: t**2 * m.stock)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda m: m.deactivate(), "is deactivated"),
        (lambda m: m.stock.fix(), r"'stock' is fixed, but has no value"),
        (lambda m: suffix(m, "sosno", pyo.Suffix.EXPORT), "'sosno' declares SOS"),
        (integral, "'area' is an Integral"),
        (lambda m: setattr(m.stock, "domain", pyo.RangeSet(0, 1, 0) | pyo.RangeSet(3, 4, 0)), "interval"),
    ],
)
def test_what_would_change_the_answer_is_refused(change, words):
    m = shop()
    change(m)
    with pytest.raises(biperp.Error, match=words):
        biperp.pyomo.solve(m)


def referenced_row(m):
    m.budget = pyo.Constraint(expr=m.buyer.bought <= 4)
    m.buyer.budget = pyo.Reference(m.budget)


def open_domain(m):
    m.stock.domain = pyo.PositiveReals
    m.gain.sense = pyo.minimize


def idle_neighbour(m):
    m.other = pyo.Block()
    m.other.slack = pyo.Var()
    m.other.wish = pyo.Objective(expr=m.stock)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda m: suffix(m, "dual", pyo.Suffix.IMPORT), "suffix 'dual' is ignored"),
        (lambda m: suffix(m, "priority", pyo.Suffix.EXPORT), "suffix 'priority' is ignored"),
        (lambda m: m.stock.fix(12), "'stock' is fixed outside"),
        (lambda m: m.add_component("idle", pyo.Var(bounds=(2, 1))), "'idle' has bounds that no number meets"),
        (referenced_row, "reference 'buyer.budget' is ignored"),
        (open_domain, "'stock' lies at an end that its domain leaves out"),
        (idle_neighbour, "'other.wish' has none of its follower's own variables"),
        (lambda m: m.buyer.wish.set_value(m.stock), "own variables"),
    ],
)
def test_what_is_ignored_is_named_at_the_callers_line(change, words):
    m = shop()
    change(m)
    with pytest.warns(RuntimeWarning, match=words) as caught:
        pyo.SolverFactory("biperp").solve(m)
    assert caught[0].filename == __file__


def test_keywords_that_have_no_effect_are_named_or_refused():
    solver = pyo.SolverFactory("biperp")
    m = shop()
    suffix(m, "notes", pyo.Suffix.LOCAL)
    solver.solve(m, keepfiles=False, symbolic_solver_labels=True, timelimit=60, options={"time_limit": 60})
    for keywords, words in [
        ({"keepfiles": True}, "keepfiles is ignored"),
        ({"timelimit": 60, "options": {"time_limit": 70}}, "70 is ignored, and 60 is used"),
        ({"follower": []}, "names no active block"),
    ]:
        with pytest.warns(RuntimeWarning, match=words):
            solver.solve(m, **keywords)
    with pytest.raises(TypeError, match="no option 'warmstart'"):
        solver.solve(m, warmstart=True)


def test_an_equation_beside_a_bounded_variable_gets_advice_that_works():
    m = pyo.ConcreteModel()
    m.output = pyo.Var()
    margin = 4 - (10 - m.output)
    m.runs = Complementarity(expr=complements(margin == 0, m.output >= 0))
    with pytest.raises(biperp.Error, match=r"'runs'.*write complements\(output >= 0, F >= 0\).*inequality"):
        biperp.pyomo.solve(m)
    for condition, output in [
        (complements(m.output >= 0, margin >= 0), 6),
        (complements(pyo.inequality(0, m.output, 5), margin), 5),
    ]:
        m.runs.set_value(condition)
        biperp.pyomo.solve(m)
        assert m.output.value == pytest.approx(output)
