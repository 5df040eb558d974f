"""What a frame, a table or a point holds is used, refused or named."""

import pickle

import biperp
import numpy as np
import pandas as pd
import pytest

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture
def firms():
    return pd.DataFrame(
        {
            "firm": ["Peat", "Łódź", "Tide"],
            "cost": [12, 18, 4],
            "renewable": [False, False, True],
            "value": [9, 9, 7],
            "emissions": [2, 0.5, 0],
            "network_cost": [4, 2, 1],
            "capacity": [10, 12, 8],
        }
    )


def outputs(firms, **keywords):
    market = biperp.cournot(firms, intercept=9000, slope=1, cap=0, **keywords)
    return market.solve().table("firms")["output"].round(6).to_dict()


@pytest.mark.parametrize("none", [np.inf, np.nan, None, "unlimited"])
def test_a_capacity_may_be_infinite(firms, none):
    assert outputs(firms.assign(capacity=[10, 12, none]))["Tide"] == (9000 - 22 - 4) / 2


def test_an_unused_column_is_a_warning_and_a_note(firms):
    with pytest.warns(UserWarning, match="firms: the column 'owner' is not used") as caught:
        market = biperp.cournot(firms.assign(owner="State"), intercept=90, slope=1)
    assert [warning.filename for warning in caught] == [__file__]
    assert market.notes == [str(caught[0].message)]
    assert market.notes[0] in pickle.loads(pickle.dumps(market)).solve().explanation


def test_a_networks_frames_are_all_looked_at():
    supply = pd.DataFrame({"node": ["Orle\u0301ans"], "intercept": 1, "slope": 1, "capacity": 2})
    demand = pd.DataFrame({"node": ["Port"], "intercept": 9, "slope": 1}, index=["harbour"])
    routes = pd.DataFrame(
        {"from": ["Orléans"], "to": "Port", "cost": 0, "emissions": 0, "revenue": 1, "maintenance": 0}
    )
    with pytest.warns(UserWarning, match="not used"):
        market = biperp.spatial(supply=supply, demand=demand, routes=routes)
    assert market.notes == [
        "demand: the frame's index is not used.",
        "supply: the column 'capacity' is not used.",
    ]
    assert market.solve().objective == pytest.approx(4)


def test_an_index_of_names_or_row_numbers_is_no_loss(firms):
    for frame in (firms.set_index("firm"), firms.set_index("firm", drop=False), firms.iloc[[2, 0, 1]]):
        assert outputs(frame) == {"Peat": 10, "Łódź": 12, "Tide": 8}


@pytest.mark.parametrize("numeric_only", [True, False])
def test_the_totals_that_pandas_adds_are_ignored(firms, numeric_only):
    firms = firms.assign(renewable=["no", "no", "yes"])
    firms.loc[len(firms)] = firms.sum(numeric_only=numeric_only)
    with pytest.warns(UserWarning, match="row 5 .*taken for totals"):
        assert list(outputs(firms)) == ["Peat", "Łódź", "Tide"]


def test_a_frames_numbers_are_never_read_as_others(firms):
    assert outputs(firms.assign(cost=["1,5", "2", "3"], capacity=[1.234, 12, 8]))["Peat"] == 1.234
    with pytest.warns(UserWarning, match="'notes' is not used"):
        assert outputs(firms.assign(notes=["old", "", 500]))["Tide"] == 8


def test_an_encoding_is_named_or_else_the_guess_is(firms, tmp_path):
    firms.to_csv(tmp_path / "firms.csv", index=False, encoding="cp1250")
    assert "Łódź" in outputs(tmp_path / "firms.csv", encoding="cp1250")
    with pytest.warns(UserWarning, match="guessed"):
        outputs(tmp_path / "firms.csv")
    with pytest.warns(UserWarning, match="applies only to files"):
        outputs(firms, encoding="cp1250")


def test_check_names_an_unknown_variable_and_refuses_a_repeated_one():
    model = biperp.parse_model("leader\nvar x in [0, 1]")
    with pytest.warns(UserWarning, match="'y' is ignored"):
        assert biperp.check(model, {"x": 1, "y": 2})
    with pytest.raises(biperp.Error, match="'x' has two values"):
        biperp.check(model, {"x": 1, model["x"]: 2})
