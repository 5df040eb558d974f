"""Includes point one way, up the manual's table of folders, and each header says what it is for."""

import re

from manual import ROOT

FOLDERS = re.findall(r"^\| `(\S+)/` \|", (ROOT / "docs/architecture.md").read_text(), re.MULTILINE)


def rank(file):
    return next(place for place, folder in enumerate(FOLDERS) if file.is_relative_to(ROOT / folder))


def test_the_table_has_every_folder():
    for file in (ROOT / "src").rglob("*.[ch]pp"):
        assert any(file.is_relative_to(ROOT / folder) for folder in FOLDERS), file


def test_a_folder_includes_only_those_above_it():
    files = [file for folder in FOLDERS for file in (ROOT / folder).rglob("*.[ch]pp")]
    assert files
    for file in files:
        for name in re.findall(r'#include ["<](.*?)[">]', file.read_text()):
            for header in (base / name for base in (file.parent, ROOT / "src", ROOT / "include")):
                assert not header.is_file() or rank(header.resolve()) <= rank(file), f"{file} includes {name}"


def test_each_header_opens_with_a_sentence():
    headers = [file for folder in FOLDERS for file in (ROOT / folder).rglob("*.hpp")]
    assert headers
    opening = re.compile(r"(//.*\n)*//.*\.\n(//.*\n)*#pragma once\n")
    assert [str(file) for file in headers if not opening.match(file.read_text())] == []
