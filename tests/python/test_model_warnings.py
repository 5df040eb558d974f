"""A model's warnings are Python's too, whatever built the model."""

import biperp
import biperp.pyomo
import pyomo.environ as pyo
import pytest


@pytest.mark.parametrize("use", [biperp.solve, biperp.describe])
def test_a_readers_warning_comes_when_the_model_is_used(tmp_path, use):
    (tmp_path / "m.mps").write_text("ROWS\n N cost\n N spare\nCOLUMNS\n x cost 1 spare 2\nENDATA\n")
    (tmp_path / "m.aux").write_text("N 0\nM 0\n")
    model = biperp.read_model(tmp_path / "m.mps")
    with pytest.warns(RuntimeWarning, match=r"m\.mps:3: 'spare' is ignored"):
        use(model)


def test_a_pyomo_follower_whose_variable_is_declared_outside_its_block():
    m = pyo.ConcreteModel()
    m.output = pyo.Var(bounds=(0, 5))
    m.firm = pyo.Block()
    m.firm.surplus = pyo.Var(bounds=(0, None))
    m.firm.order = pyo.Constraint(expr=m.output - m.firm.surplus == 2)
    m.firm.cost = pyo.Objective(expr=3 * m.output)
    m.jobs = pyo.Objective(expr=m.output, sense=pyo.maximize)
    with pytest.warns(RuntimeWarning, match="none of its own variables, only 'output'"):
        biperp.pyomo.solve(m)
