"""How the build finds and fetches libraries, on imitations of them."""

import json
import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from manual import ROOT


def configure(folder, commands, **environment):
    (folder / "CMakeLists.txt").write_text(
        f"cmake_minimum_required(VERSION 3.21)\nproject(p NONE)\n{commands}"
    )
    command = [os.environ.get("CMAKE", "cmake"), "-S", folder, "-B", folder / "build"]
    command += [f"-DPython_EXECUTABLE={sys.executable}", f"-Dhighs_DIR={folder}"]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True, check=False)


@pytest.mark.parametrize(("minor", "target"), [(9, ""), (10, "highs::highs"), (15, "highs::highs")])
def test_a_highs_with_no_version_file_is_judged_by_its_header(tmp_path, minor, target):
    (tmp_path / "HConfig.h").write_text(
        f"#define HIGHS_VERSION_MAJOR 1\n#define HIGHS_VERSION_MINOR {minor}\n"
    )
    (tmp_path / "highs-config.cmake").write_text(
        "add_library(highs::highs INTERFACE IMPORTED)\n"
        f'set_target_properties(highs::highs PROPERTIES INTERFACE_INCLUDE_DIRECTORIES "{tmp_path}")'
    )
    commands = (
        f'include("{ROOT}/cmake/SystemHighs.cmake")\nbiperp_system_highs(it 1.10)\nmessage("<${{it}}>")'
    )
    assert f"<{target}>" in configure(tmp_path, commands).stderr


def test_a_wheel_with_another_hash_is_not_unpacked(tmp_path):
    version = re.search(r"nanobind-([\d.]+)-", (ROOT / "cmake/wheels.sha256").read_text())[1]
    with zipfile.ZipFile(tmp_path / f"nanobind-{version}-py3-none-any.whl", "w") as wheel:
        wheel.writestr(f"nanobind-{version}.dist-info/METADATA", f"Name: nanobind\nVersion: {version}\n")
    commands = f'include("{ROOT}/cmake/Wheels.cmake")\nbiperp_unpack_wheel(folder nanobind {version})'
    done = configure(tmp_path, commands, PIP_NO_INDEX="1", PIP_FIND_LINKS=str(tmp_path))
    assert (done.returncode, "DO NOT MATCH THE HASHES" in done.stderr) == (1, True)
    assert not list((tmp_path / "build").rglob("METADATA"))


def test_a_wheel_is_fetched_though_it_asks_for_a_newer_python_than_the_build_has(tmp_path):
    python = tmp_path / "python"
    python.write_text('#!/bin/sh\necho "$@" > "$0.arguments"\nexit 1\n')
    python.chmod(0o755)
    (tmp_path / "FindPython.cmake").write_text(f'set(Python_EXECUTABLE "{python}")')
    version = re.search(r"cmeel_fmt-([\d.]+)-", (ROOT / "cmake/wheels.sha256").read_text())[1]
    commands = f'set(CMAKE_MODULE_PATH "{tmp_path}")\ninclude("{ROOT}/cmake/Wheels.cmake")\n'
    configure(tmp_path, f"{commands}biperp_unpack_wheel(folder cmeel-fmt {version})")
    assert "--python-version 3.11" in (tmp_path / "python.arguments").read_text()


def test_each_compiled_wheel_is_pinned_for_both_processors():
    pins = (ROOT / "cmake/wheels.sha256").read_text()
    for package in ("cmeel_fmt", "cmeel_zlib", "highsbox"):
        assert set(re.findall(rf"  {package}-.*manylinux.*_(x86_64|aarch64)", pins)) == {"x86_64", "aarch64"}


def test_an_installation_has_the_licence_of_each_library_that_was_fetched():
    build = Path(os.environ["BIPERP"]).parent
    if not (build / "cmake_install.cmake").exists():
        pytest.skip("the program is not in its build folder")
    installed = set(re.findall(r'/licences/(\w+)" TYPE FILE', (build / "cmake_install.cmake").read_text()))
    commands = (build / "compile_commands.json").read_text()
    packages = {"cmeel-boost": "boost", "cmeel-eigen": "eigen", "cmeel-fmt": "fmt", "cmeel-zlib": "zlib"}
    packages |= {"highsbox": "highs", "nlohmann-json": "nlohmann_json", "pgm-build-deps": "cli11"}
    assert {library for package, library in packages.items() if f"/{package}-" in commands} <= installed


def test_only_the_kernels_may_fuse_a_product_and_a_sum():
    listing = Path(os.environ["BIPERP"]).with_name("compile_commands.json")
    if not listing.exists():
        pytest.skip("the program is not in its build folder")
    fusing = {
        Path(entry["file"]).name
        for entry in json.loads(listing.read_text())
        if re.findall(r"-ffp-contract=(\w+)", entry["command"])[-1:] != ["off"]
    }
    assert fusing == {"kernels.cpp"}
