"""Which Pythons are turned away, and which one `make` chooses. Others are imitated by this one."""

import shutil
import subprocess
import sys
import tomllib

import pytest

from tests.servers import ROOT, require

LINUX = """
import platform, runpy, sys, sysconfig
platform.system, platform.machine = lambda: "Linux", lambda: "x86_64"
platform.libc_ver = lambda: ("glibc", "2.28")
"""
PYTHON_3_15 = "sys.version_info = (3, 15, 0)"


def imitation(path, difference):
    run = "runpy.run_path(sys.argv[1], run_name='__main__')"
    path.write_text(f"#!{sys.executable}{LINUX}{difference}\n{run}")
    path.chmod(0o700)
    return path


def check(python):
    return subprocess.run([python, ROOT / "deploy/check_python.py"], capture_output=True, text=True)


@pytest.mark.parametrize(
    ("difference", "cause"),
    [
        ("sys.version_info = (3, 10, 9)", "Python 3.10"),
        (PYTHON_3_15, "Python 3.15"),
        ("platform.python_implementation = lambda: 'PyPy'", "PyPy"),
        ("sysconfig.get_config_var = lambda name: 1", "free-threaded"),
        ("sys.maxsize = 2**31 - 1", "32-bit"),
        ("platform.system = lambda: 'Darwin'", "Darwin on x86_64"),
        ("platform.libc_ver = lambda: ('', '')", "C library"),
        ("platform.libc_ver = lambda: ('glibc', '2.17')", "C library"),
    ],
)
def test_a_python_without_wheels_is_turned_away_with_the_cause(tmp_path, difference, cause):
    result = check(imitation(tmp_path / "python", difference))
    assert result.returncode == 1
    assert cause in result.stderr.splitlines()[-1]


def test_the_check_and_the_package_accept_the_same_versions(tmp_path):
    def accepted(minor):
        python = imitation(tmp_path / "python", f"sys.version_info = (3, {minor}, 0)")
        return check(python).returncode == 0

    minors = list(filter(accepted, range(9, 20)))
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert project["requires-python"] == f">=3.{minors[0]},<3.{minors[-1] + 1}"


@pytest.fixture
def make(tmp_path):
    """Runs make where `python3` is too new, and no other Python is on the PATH."""
    require(program := shutil.which("make"), "make")
    imitation(tmp_path / "python3", PYTHON_3_15)
    (tmp_path / "find").symlink_to(shutil.which("find"))

    def run(*options):
        command = [program, *options, "install", f"VENV={tmp_path / 'venv'}"]
        environment = {"PATH": str(tmp_path)}
        return subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)

    return run


def test_make_passes_over_a_python_that_is_too_new(make, tmp_path):
    imitation(tmp_path / "python3.12", "")
    assert "python3.12 -m venv" in make("--dry-run").stdout


def test_make_says_at_once_when_no_python_will_do(make, tmp_path):
    result = make()
    assert result.returncode != 0
    assert "is Python 3.15" in result.stderr
    assert "make PYTHON=" in result.stderr
    assert not (tmp_path / "venv").exists()
