"""Whatever a table holds is used, refused or named."""

import csv
import json
import unicodedata

import pytest

HEADER = "firm,cost,renewable,value,emissions,network_cost,capacity"
FIRMS = ["Peat,12,0,9,2,4,10", "Oil,18,0,9,0.5,2,12", "Tide,3,1,7,0,1,8"]
NAMES = ["Peat", "Oil", "Tide"]
# With no prices and so much demand, each firm runs at its capacity.
TERMS = ["--intercept", 9000, "--slope", 1, "--cap", 0, "--quiet"]
NETWORK = {
    "supply": ["node,intercept,slope", "Mine,2,1", "Well,3,2"],
    "demand": ["node,intercept,slope", "Port,40,1", "City,30,3"],
    "routes": [
        "from,to,cost,emissions,revenue,maintenance,capacity",
        "Mine,Port,1,2,5,1,3",
        "Mine,City,2,1,6,2,2",
        "Well,City,3,1,7,2,1",
    ],
}
FLOWS = {"Mine → Port": 3, "Mine → City": 2, "Well → City": 1}


def answer(done):
    """The result, or the error's text."""
    return done.stderr if done.returncode == 2 else json.loads(done.stdout)


@pytest.fixture
def cournot(biperp, tmp_path):
    def run(lines, *options, saved_as="utf-8"):
        (tmp_path / "firms.csv").write_text("\n".join(lines) + "\n", encoding=saved_as)
        return answer(biperp("cournot", "firms.csv", *TERMS, "--json", *options))

    return run


@pytest.fixture
def spatial(biperp, tmp_path):
    def run(*options, saved_as="utf-8", **tables):
        for name, lines in (NETWORK | tables).items():
            (tmp_path / f"{name}.csv").write_text("\n".join(lines) + "\n", encoding=saved_as)
        return answer(biperp("spatial", ".", "--cap", 0, "--quiet", "--json", *options))

    return run


def outputs(result):
    return {firm["name"]: round(firm["output"], 6) for firm in result["firms"]}


def flows(result):
    return {route["name"]: round(route["flow"], 6) for route in result["routes"]}


def renamed(old, new):
    return {name: [line.replace(old, new) for line in lines] for name, lines in NETWORK.items()}


def test_plain_tables_have_no_notes(cournot, spatial):
    firms, network = cournot([HEADER, *FIRMS]), spatial()
    assert (outputs(firms), firms["notes"]) == ({"Peat": 10, "Oil": 12, "Tide": 8}, [])
    assert (flows(network), network["notes"]) == (FLOWS, [])


@pytest.mark.parametrize("place", [0, 3])
@pytest.mark.parametrize(
    "totals",
    [
        *(f"{label},33,1,25,2.5,7,30" for label in ("Total", "GRAND TOTAL:", "Summe", "Итого", "合计", "")),
        "Total,33,,25,2.5,7,30",
        "Total,33,no,25,2.5,7,30",
        "Total,,,,,,30",
        "Total,-,-,-,-,-,30",
        "Total,11,1,8.33,0.83,2.33,30",
        "Total,10.4,,8.5,0.87,2.5,30",
        "Average,11,0.33,8.33,0.83,2.33,10",
        "Whole fleet,33,,25,2.5,7,30",
    ],
)
def test_totals_are_ignored_with_a_note(cournot, totals, place):
    result = cournot([HEADER, *FIRMS[:place], totals, *FIRMS[place:]])
    assert list(outputs(result)) == NAMES
    [note] = result["notes"]
    assert note.startswith(f"firms.csv: row {place + 2} ")
    assert "taken for totals" in note


def test_subtotals_are_ignored_too(cournot):
    rows = [*FIRMS[:2], "Fossil total,30,0,18,2.5,6,22", FIRMS[2], "Green total,3,,7,0,1,8"]
    for totals in ("Total,33,1,25,2.5,7,30", "Total,66,,50,5,14,60"):
        assert list(outputs(cournot([HEADER, *rows, totals]))) == NAMES


@pytest.mark.parametrize("row", ["Whole fleet,33,1,25,2.5,7,30", "Total,31,1,22,2.4,6,28"])
def test_a_row_that_could_be_a_firm_or_totals_is_refused(cournot, row):
    error = cournot([HEADER, *FIRMS, row])
    assert "row 5" in error
    assert "could be a firm, or the totals" in error


@pytest.mark.parametrize(
    "rows",
    [
        [*FIRMS, "Total,15,0,9,1,3,20"],
        [*FIRMS, "Total,15,no,9,1,7,20"],
        [*FIRMS, "Total,15,0,9,1,3,20", "Total,48,1,34,3.5,10,50"],
        ["Shell,15,no,9,1,3,20", "Total,15,no,9,1,3,20"],
        ["Shell,15,no,9,1,3,20", "Eni,15,no,9,1,3,20", "Total,15,no,9,1,3,20"],
    ],
)
def test_a_firm_may_be_called_total(cournot, rows):
    result = cournot([HEADER, *rows])
    assert outputs(result)["Total"] == 20
    assert "('Total') is read as a firm" in result["notes"][-1]


def test_a_firm_called_total_with_an_empty_cell_is_refused(cournot):
    assert "row 5, column 'cost': the cell is empty" in cournot([HEADER, *FIRMS, "Total,,no,9,1,3,20"])


@pytest.mark.parametrize("route", ["Total,,6,4,18,5,6", "Total,Total,6,4,18,5,6", "Mine,Total,6,4,18,5,6"])
def test_each_of_a_networks_tables_may_have_totals(spatial, route):
    totals = {"supply": "Total,5,3", "demand": "Total,70,4", "routes": route}
    result = spatial(**{name: [*lines, totals[name]] for name, lines in NETWORK.items()})
    assert flows(result) == FLOWS
    assert [len(result[table]) for table in ("supply", "demand")] == [2, 2]
    assert [note.split(":")[0] for note in result["notes"] if "totals" in note] == [
        f"{n}.csv" for n in NETWORK
    ]


@pytest.mark.parametrize("name", ["Total", "Pit"])
def test_a_node_that_a_route_uses_is_never_totals(spatial, name):
    result = spatial(
        supply=[*NETWORK["supply"], f"{name},5,3"], routes=[*NETWORK["routes"], f"{name},Port,1,1,1,1,2"]
    )
    assert flows(result) == FLOWS | {f"{name} → Port": 2}


def test_a_node_with_no_route_is_named(spatial):
    assert spatial(supply=[*NETWORK["supply"], "Pit,1,1"])["notes"] == ["supply.csv: no route uses 'Pit'."]


def test_unused_columns_are_named_in_every_table(spatial):
    result = spatial(
        **{
            name: [f"{lines[0]},{name} id", *lines[1:]] for name, lines in NETWORK.items() if name != "supply"
        },
        supply=["node,,intercept,slope,capacity", "Mine,old,2,1,1", "Well,,3,2,1"],
    )
    assert flows(result) == FLOWS
    assert result["notes"] == [
        "supply.csv: the columns B (with no heading) and 'capacity' are not used.",
        "demand.csv: the column 'demand id' is not used.",
        "routes.csv: the column 'routes id' is not used.",
    ]


def test_notes_are_in_every_form_of_the_answer(cournot, biperp, tmp_path):
    extra = ["owner", "<b>=1+1</b>", "(MW)", "x" + "é" * 60, *(f"more {k}" for k in range(12))]
    result = cournot([",".join([HEADER, *extra]), *FIRMS], "--output", "out.csv", "--report", "out.html")
    [note] = result["notes"]
    assert all(f"'{heading[:40]}" in note for heading in extra)
    assert note in result["explanation"]
    assert note in " ".join(biperp("cournot", "firms.csv", *TERMS).stdout.split())
    assert ["notes", "1", "text", note] in csv.reader((tmp_path / "out.csv").read_text().splitlines())
    page = (tmp_path / "out.html").read_text()
    assert "owner" in page
    assert "<b>=1+1" not in page


def test_skipped_rows_are_named(cournot):
    result = cournot(["sep=,", "Fleet in 2031", "", HEADER + ",notes", *FIRMS, ",,,,,,,checked in May"])
    assert list(outputs(result)) == NAMES
    assert "above the header, in row 2, is ignored" in result["notes"][0]
    assert "the text in row 8 is ignored" in result["notes"][1]


def test_a_row_of_units_is_named(cournot):
    result = cournot([HEADER, ",$/MWh,,$/MWh,t/MWh,$/MWh,MW", *FIRMS])
    assert list(outputs(result)) == NAMES
    assert "row 2 is taken for units" in result["notes"][0]


def test_stray_quotes_swallow_no_rows(cournot):
    error = cournot([HEADER + ",notes", FIRMS[0] + ',"', FIRMS[1] + ',"', FIRMS[2]])
    assert "row 2: a quote opens a cell that takes in the row 'Oil," in error
    assert list(outputs(cournot([HEADER + ",notes", FIRMS[0] + ',"a, b,\nc, 1, 2"', *FIRMS[1:]]))) == NAMES


def test_a_repeated_heading_or_header_is_refused(cournot):
    assert "two columns are named 'cost'" in cournot([HEADER + ",Cost (USD)", *FIRMS])
    assert "row 4, column 'cost'" in cournot([HEADER, *FIRMS[:2], HEADER, FIRMS[2]])


@pytest.mark.parametrize(
    ("more", "rows", "cause"),
    [
        ("", [*FIRMS[:2], "Tide,3,1,7,0,1,2,400"], "it has 8 cells"),
        (",notes", [*FIRMS[:2], "Tide,3,1,7,0,1,2,400"], "'2,400'"),
        (",notes", ["Oil,18,0,9,0.5,2,12,", "Tide,3,1,7,0,1,2,400"], "'2,400'"),
        (",notes", ["Oil,18,0,9,0.5,2,1,100", "Tide,3,1,7,0,1,2,400"], "'1,100'"),
        (",site", ["Oil,18,0,9,0.5,2,12,east", "Tide,3,1,7,0,1,2,400"], "'2,400'"),
        (",year", ["Oil,18,0,9,0.5,2,12,1990", "Tide,3,1,7,0,1,2,400,"], "'2,400'"),
        (",", ["Oil,18,0,9,0.5,2,12,", "Tide,3,1,7,0,1,2,400"], "'2,400'"),
        ("", [*FIRMS[:2], "Tide,3,1,1,250.5,0,1,"], "'1,250.5'"),
        ("", [*FIRMS[:2], "Tide,3,1,2,000,0,1"], "'2,000'"),
        ("", ["Peat,12,no,9,2,4,10", "Oil,18,no,9,0,5,2,"], "looks like one number"),
        (",notes", ["Peat,12,no,9,2,4,10", "Oil,18,no,9,1,2,12,5"], "'12,5'"),
    ],
)
def test_a_number_that_its_comma_splits_is_refused(cournot, more, rows, cause):
    assert cause in cournot([HEADER + more, *rows])


@pytest.mark.parametrize(
    ("more", "rows", "capacity"),
    [
        ("", [FIRMS[1], "Tide,3,1,7,0,1,400"], 400),
        ("", [FIRMS[1] + ",", "Tide,3,1,7,0,1,400,"], 400),
        (",age", [FIRMS[1] + ",30", "Tide,3,1,7,0,1,2,400"], 2),
        (",notes", [FIRMS[1], "Tide,3,1,7,0,1,2, 400"], 2),
        (",notes", [FIRMS[1], 'Tide,3,1,7,0,1,"2,400"'], 2400),
    ],
)
def test_numbers_side_by_side_are_two(cournot, more, rows, capacity):
    assert outputs(cournot([HEADER + more, *rows]))["Tide"] == capacity


def test_a_number_that_may_have_been_split_is_named(cournot):
    result = cournot([HEADER + ",age", FIRMS[1] + ",", "Tide,3,1,7,0,1,2,400"])
    assert "in row 3, '2,400' is read as two cells" in result["notes"][0]


def test_a_name_does_not_show_the_decimal_mark(cournot):
    assert "could be 1.2 or 1200" in cournot([HEADER.replace(",", ";"), "1.5;3;no;7;0;1;1.200"])


@pytest.mark.parametrize("word", ["", "inf", "Inf", "+inf", "Infinity", "∞", "unlimited", "No limit"])
def test_a_capacity_may_be_infinite(cournot, word):
    assert outputs(cournot([HEADER, f"Tide,4,1,7,0,1,{word}"])) == {"Tide": (9000 - 4) / 2}


@pytest.mark.parametrize("word", ["-inf", "nan", "none", "n/a", "1e999"])
def test_other_words_are_no_capacity(cournot, word):
    assert "row 2, column 'capacity'" in cournot([HEADER, f"Tide,4,1,7,0,1,{word}"])


def test_only_a_capacity_may_be_infinite(cournot):
    assert "row 2, column 'cost'" in cournot([HEADER, "Tide,inf,1,7,0,1,5"])


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1250", "Łaziska"),
        ("windows-1251", "Шатура"),
        ("GBK", "三峡"),
        ("shift_jis", "柏崎"),
        ("latin-1", "Niederaußem"),
        ("mac_roman", "Génissiat"),
    ],
)
def test_an_encoding_is_named_or_else_the_guess_is(cournot, spatial, encoding, name):
    lines = [HEADER, f"{name},4,1,7,0,1,5"]
    assert "guessed to be Windows-1252" in cournot(lines, saved_as=encoding)["notes"][0]
    result = cournot(lines, "--encoding", encoding, saved_as=encoding)
    assert (outputs(result), result["notes"]) == ({name: 5}, [])
    assert f"{name} → City" in flows(
        spatial("--encoding", encoding, saved_as=encoding, **renamed("Well", name))
    )


def test_an_encoding_that_does_not_fit_is_refused_or_named(cournot):
    lines = [HEADER, "Łaziska,4,1,7,0,1,5"]
    for unknown in ("klingon", "utf-8//IGNORE"):
        assert f"the encoding '{unknown}' is not known" in cournot(lines, "--encoding", unknown)
    assert "firms.csv: line 2 is not text in" in cournot(lines, "--encoding", "utf-8", saved_as="cp1250")
    assert "looks like UTF-8" in cournot(lines, "--encoding", "latin1")["notes"][0]
    marked = cournot(lines, "--encoding", "cp1250", saved_as="utf-8-sig")
    assert list(outputs(marked)) == ["Łaziska"]
    assert "cp1250 is ignored" in marked["notes"][0]


@pytest.mark.parametrize("name", ["Besançon", "Phả Lại", "Йошкар-Ола", "울산", "げんかい", "Mo\u0302\u0323c"])
def test_composed_and_decomposed_names_are_the_same(spatial, cournot, name):
    spellings = [name, unicodedata.normalize("NFD", name)]
    for in_supply, in_routes in (spellings, spellings[::-1]):
        result = spatial(
            supply=renamed("Well", in_supply)["supply"], routes=renamed("Well", in_routes)["routes"]
        )
        assert flows(result)[f"{in_supply} → City"] == 1
    assert "is already in row 2" in cournot([HEADER, *(f"{text},4,1,7,0,1,5" for text in spellings)])


def test_an_accent_makes_another_name(cournot):
    assert len(outputs(cournot([HEADER, *(f"{name},4,1,7,0,1,5" for name in ("Sete", "Sète", "Séte"))]))) == 3


@pytest.mark.parametrize("delimiter", ["\t", "|"])
def test_a_point_that_may_group_thousands_is_named(cournot, delimiter):
    def notes(*rows):
        return cournot([line.replace(",", delimiter) for line in (HEADER, *rows)])["notes"]

    [note] = notes("Peat,12,0,9,2,4,2.500")
    assert "'2.500' in row 2 is read as 2.5" in note
    assert notes("Peat,12,0,9,2,4,2.500", FIRMS[1]) == []


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("Max,18,1,9,2,4,12", "may be a summary"),
        ("min.,3,0,7,0,1,8", "may be a summary"),
        ("Median,12,0,9,0.5,2,10", "may be a summary"),
        ("Whole fleet,11,1,8.33,0.83,2.33,30", "may be a summary"),
        ("合计：,11,1,8.33,0.83,2.33,30", "taken for totals"),  # noqa: RUF001
        ("# Coke,5,0,9,3,1,4", "has no comments"),
        ("//Coke,5,0,9,3,1,4", "has no comments"),
    ],
)
def test_a_row_that_may_not_be_meant_as_a_firm_is_named(cournot, row, words):
    [note] = cournot([HEADER, *FIRMS, row])["notes"]
    assert note.startswith("firms.csv: row 5 ")
    assert words in note


def test_equal_firms_and_ordinary_names_get_no_note(cournot):
    assert cournot([HEADER, *(f"{name},5,0,9,3,1,4" for name in ("#1", "Max Power", "#3"))])["notes"] == []


@pytest.mark.parametrize(("cell", "advises"), [("$5", True), ("-", True), ("n/a", False), ("#DIV/0!", False)])
def test_the_format_general_is_advised_only_where_it_may_help(cournot, cell, advises):
    assert ("format General" in cournot([HEADER, f"Coke,{cell},0,9,3,1,4"])) == advises


def test_columns_line_up_after_accents_and_wide_characters(biperp, tmp_path):
    names = ["abcd", unicodedata.normalize("NFD", "éüåñ"), "风电", unicodedata.normalize("NFD", "풍력")]
    (tmp_path / "f.csv").write_text("\n".join([HEADER, *(f"{name},5,0,9,3,1,4" for name in names)]))
    text = biperp("cournot", "f.csv", *TERMS).stdout
    assert len({text.partition(f"  {name}")[2].partition("\n")[0] for name in names}) == 1
