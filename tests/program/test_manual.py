"""Follows the manual and --help as a reader would. In what is shown, `...` stands for any text."""

import doctest
import os
import re
import shlex
import shutil
import subprocess
import sys

import pytest
from manual import PAGES, ROOT, blocks_of, prose_of

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


@pytest.fixture(autouse=True)
def examples(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")


def without_effort(output):
    return re.sub(r"\d+ nodes? in [\d.]+ s", "", output)


def expect_shown(biperp, session):
    for command, shown in re.findall(r"^\$ biperp (.*)\n((?:[^$\n].*\n|\n)*)", session, re.MULTILINE):
        done = biperp(*shlex.split(command))
        assert done.returncode == shown.startswith("Rejected"), done.stderr
        is_same = doctest.OutputChecker().check_output(
            without_effort(shown), without_effort(done.stdout), doctest.ELLIPSIS
        )
        assert is_same, done.stdout


@each_page
def test_the_commands_print_what_is_shown(page, biperp, tmp_path):
    for kind, file, text in blocks_of(page):
        if file:
            (tmp_path / file).write_text(text)
        if kind == "bip":
            assert biperp("solve", "-", text=text).returncode == 0, text
        if kind == "console":
            assert text.startswith("$ biperp ")
            expect_shown(biperp, text)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if "```python" in page.read_text()], ids=lambda page: page.name
)
def test_the_python_samples_print_what_is_shown(page, tmp_path):
    pytest.importorskip("biperp._core")
    code, shown = (
        "".join(block.text for block in blocks_of(page) if block.kind == kind) for kind in ("python", "text")
    )
    done = subprocess.run(
        [sys.executable, "-B", "-c", code], capture_output=True, text=True, cwd=tmp_path, check=False
    )
    assert done.returncode == 0, done.stderr
    assert done.stdout == shown


# These build or install, or take many minutes. Each is run, or run on less, by this line of this file.
RUN_ELSEWHERE = {
    "make": (".ci/run", "make demo"),
    "make demo": (".ci/run", "make demo"),
    "make test": (".ci/run", "make test"),
    "cmake --install build --prefix PREFIX": (".ci/install", "cmake --install build --prefix"),
    "pip install '.[pyomo,dask]'": (".ci/wheel", "[pyomo,dask]"),
    "build/tests/campaign 20000": ("tests/CMakeLists.txt", "COMMAND campaign"),
    "build/tests/campaign products 10000 0": ("tests/CMakeLists.txt", "COMMAND campaign products"),
    "build/tests/studies 13000 10000": ("tests/CMakeLists.txt", "COMMAND studies 900"),
    'make bench BENCH="lpcc bilevel_qp inverse_qp markets --jobs 2"': (
        "tests/program/test_bench.py",
        "bench/compare.py",
    ),
}


@each_page
def test_no_sample_goes_untested(page):
    assert not re.search(r"\n\n {4}\S", prose_of(page)), "an indented block would not be run"
    for kind, _, text in blocks_of(page):
        assert kind in {"bip", "cmake", "console", "math", "python", "sh", "text"}
        if kind == "cmake":
            assert text in (ROOT / "tests/consumer/CMakeLists.txt").read_text()
        for line in text.splitlines() if kind == "sh" else ():
            file, words = RUN_ELSEWHERE[line.partition("#")[0].strip()]
            assert words in (ROOT / file).read_text()


BRIEFLY = {
    "cluster": [],
    "engines": [],
    "interdiction": ["--seconds", "0.01"],
    "modelling": ["--largest", "10000"],
    "reading": ["--largest", "10000"],
    "scaling_studies": ["--shrink", "500", "--seconds", "0.01"],
    "scaling": ["--seconds", "0.01"],
    "threads": [],
}


@pytest.mark.parametrize(
    ("script", "rest"), re.findall(r"`python3 bench/(\w+)\.py(.*?)`", "".join(map(prose_of, PAGES)))
)
def test_each_benchmark_prints_a_table(script, rest):
    words = [*rest.replace("FILE...", "examples/interdiction.bip").split(), *BRIEFLY[script]]
    if script in ("cluster", "modelling"):
        pytest.importorskip("biperp._core")
    else:
        words += ["--program", os.environ["BIPERP"]]
    table = subprocess.check_output([sys.executable, "-B", f"bench/{script}.py", *words], text=True, cwd=ROOT)
    assert len(re.findall(r"^\|", table, re.MULTILINE)) >= 3


def test_the_examples_of_help_work_in_order(biperp):
    for command in ("solve", "spatial", "cournot", "info", "check", "convert", "reformulate"):
        example = re.search(r"Example: biperp (.*?)\n\n", biperp(command, "--help").stdout, re.DOTALL)[1]
        assert biperp(*example.split()).returncode == 0, example
    model = re.search(r"^leader.*?\n\n", biperp("solve", "--help").stdout, re.DOTALL | re.MULTILINE)[0]
    assert "objective is 24" in biperp("solve", "-", text=model).stdout


@each_page
def test_the_links_and_paths_lead_somewhere(page):
    for file, _, anchor in (
        link.partition("#") for link in re.findall(r"\]\((?!http)(.*?)\)", prose_of(page))
    ):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", prose_of(target), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings
            ]
    for path in re.findall(r"`((?:src|tests|examples|bench|\.ci)/[\w./]*)", prose_of(page)):
        assert (ROOT / path).exists()
