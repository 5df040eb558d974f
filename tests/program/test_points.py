"""Point files. Each variable of these models is fixed, so `check` accepts only the right values."""

import csv
import json
import re

import pytest

ODD_NAMES = ["unit #2", "unit", "#1", "a;b", "a,b 3", "p (obj:1)", "objective", "=x", "'=x", "|y|", "value"]
PLAIN = {"x": 1.5, "Zoé": -2}


@pytest.fixture
def check(biperp, tmp_path):
    def run(values, text=None, point="point.txt"):
        variables = (f'var "{name}" = {value}' for name, value in values.items())
        (tmp_path / "model.bip").write_text("\n".join(["leader", *variables]))
        if text is not None:
            (tmp_path / point).write_text(text)
        return biperp("check", "model.bip", point)

    return run


@pytest.mark.parametrize("delimiter", ",;\t")
def test_a_result_is_read_back_however_a_spreadsheet_saved_it(biperp, check, tmp_path, delimiter):
    values = {name: k + 0.25 for k, name in enumerate(ODD_NAMES)} | {"last": 1.125}
    assert check(values, json.dumps(values)).returncode == 0
    biperp("solve", "model.bip", "--output", "result.csv")
    assert check(values, point="result.csv").returncode == 0
    rows = list(csv.reader((tmp_path / "result.csv").read_text().splitlines()))
    with (tmp_path / "saved.csv").open("w", newline="", encoding="utf-8-sig") as file:
        csv.writer(file, delimiter=delimiter).writerows(
            [*row[:-1], row[-1].replace(".", ",")] for row in rows
        )
    done = check(values, point="saved.csv")
    assert (done.returncode, done.stderr) == (0, "")


def test_a_markets_result_is_read_back_with_semicolons(biperp, tmp_path):
    (tmp_path / "firms.csv").write_text("firm,cost,renewable,value,emissions,network_cost\nNo #1,0,no,1,0,0")
    biperp("cournot", "firms.csv", "--intercept", 5, "--slope", 1, "-o", "out.csv", "--write-model", "m.bip")
    (tmp_path / "saved.csv").write_text(
        (tmp_path / "out.csv").read_text().replace(",", ";").replace(".", ",")
    )
    for point in ("out.csv", "saved.csv"):
        done = biperp("check", "m.bip", point)
        assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize("line", ["{} {}", "{} = {} # was 7", '"{}",{}', "{}\t{} \t(obj:0)"])
def test_a_name_in_a_list_may_hold_any_sign(check, line):
    values = {name: k + 0.5 for k, name in enumerate(ODD_NAMES)}
    done = check(values, "\n".join(line.format(*item) for item in values.items()))
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize(
    "text",
    [
        "Name;Value\nx;1,5\nZoé;-2",
        "x\t1,5\nZoé\t-2",
        "x = 1,5\nZoé = -2",
        'x,"1,5"\nZoé,"-2"',
        "x,1.5,\n,,\nZoé,-2,",
        "# a comment\nx 1.5\nZoe\u0301 -2",
        '{"x": 1.5, "Zoe\\u0301": -2}',
        "value,variable\n1.5,x\n-2,Zoé",
        '// From a run in May.\n{"x": 1.5, "Zoé": -2}',
        "value;name;kind\n1,500;x;leader\n-2;Zoé;leader",
    ],
)
def test_a_list_may_have_decimal_commas_and_decomposed_accents(check, text):
    done = check(PLAIN, text)
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("x 1.5\nZoé -2\nz 3\nw[a:b] 4", "'z' and 'w[a:b]' are ignored"),
        ('{"x": 1.5, "Zoé": -2, "z": 3}', "'z' is ignored"),
        ('{"x": 1.5, "Zoé": -2, "Zo__": 3}', "'Zo__' is ignored"),
        ("kind,name,value\nleader,x,1.5\nleader,Zoé,-2\nleader,z,3", "'z' is ignored"),
        ("kind,name,value,old\nleader,x,1.5,1\nleader,Zoé,-2,1", "not used: 'old'"),
        ("name,value,old\nx,1.5,1\nZoé,-2,1", "not used: 'old'"),
        ("status: optimal\nx 1.5\nZoé -2\nx 3 4", "lines 1 and 4 is ignored"),
    ],
)
def test_what_is_ignored_is_named(check, text, warning):
    done = check(PLAIN, text)
    assert done.returncode == 0
    assert warning in done.stderr


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x 1.5\nZoé -2\nZoe\u0301 -2", "point.txt:3:1: this variable is given twice"),
        ('{"x": 1.5, "Zo__": -2, "Zoe\\u0301": 3}', "'Zoé' is given twice"),
        ("kind,name,value\nleader,x,1.5\nleader,x,2", "row 3: the variable 'x' is given twice"),
        ("kind,name,value\nleader,x,1,5\nleader,Zoé,-2", "row 2: it has more cells"),
        ("X 1.5\nZoe -2", "no value for the variables 'x' and 'Zoé'; 'X' and 'Zoe' are ignored"),
        ("x;1,500\nZoé;-2", "could be 1500 or 1.5"),
    ],
)
def test_a_value_that_is_missing_repeated_or_ambiguous_is_refused(check, text, cause):
    done = check(PLAIN, text)
    assert done.returncode == 2
    assert cause in done.stderr


def test_two_numbers_are_not_a_longer_name_and_one(check):
    assert "point.txt:1:1: expected a name and one number" in check({"x": 1, "x1": 5}, "x 1 5").stderr


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_names_may_be_spelled_as_reformulate_writes_them(biperp, check, suffix):
    values = {name: k for k, name in enumerate(["a b", "a_b", "газ", "мех", "e1", "MARKER"])}
    check(values, "")
    notes = biperp("reformulate", "model.bip", f"out.{suffix}").stderr
    spelled = dict(re.findall(r"'([^']*)' to '([^']*)'", notes))
    assert len(spelled) == 4
    done = check(values, "\n".join(f"{spelled.get(name, name)} {value}" for name, value in values.items()))
    assert (done.returncode, done.stderr) == (0, "")
