"""How the build finds and fetches libraries, on imitations of them."""

import os
import re
import subprocess
import sys
import zipfile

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


def test_each_compiled_wheel_is_pinned_for_both_processors():
    pins = (ROOT / "cmake/wheels.sha256").read_text()
    for package in ("cmeel_fmt", "cmeel_zlib", "highsbox"):
        assert set(re.findall(rf"  {package}-.*manylinux.*_(x86_64|aarch64)", pins)) == {"x86_64", "aarch64"}
