"""Most of these let a tiny kernel stand for the real ones, which are slow to compile."""

import json
import os
import shutil
import subprocess
import sys

import numba
import pytest
from filelock import FileLock

import engine
from engine.solver.kernel import compiler
from engine.solver.kernel.jit import kernel
from repair_service.operations import compiling
from repair_service.operations.compile_cache import use_compile_cache
from repair_service.operations.compiling import Step, prepare_optimiser
from tests.servers import ROOT

HEAVY = {
    "fastapi", "matplotlib", "openpyxl", "pandas", "scipy.linalg", "sqlalchemy", "uvicorn",
    "engine.risk.choice", "repair_service.cli.study", "simulations.study", "numba.np.linalg",
}  # fmt: skip

PREPARE_AND_PLAN = """
import json, sys
from repair_service.cli.app import create_app
from repair_service.operations.compiling import prepare_optimiser

steps = []
prepare_optimiser(2, steps.append)
from engine.solver.kernel.compiler import KERNELS

def loaded():
    return {name: sum(kernel.stats.cache_hits.values()) for name, kernel in KERNELS.items()}

warmed = loaded()
create_app("plan")(["plan", "tests/days/small-1.json", "--json"], standalone_mode=False)
print(json.dumps({"steps": steps, "warmed": warmed, "used": loaded(), "modules": [*sys.modules]}))
"""


@pytest.fixture(scope="module")
def process(warm_solver, tmp_path_factory):
    """What a process did that found one of the proof's kernels missing, and then planned a day."""
    root, usual = tmp_path_factory.mktemp("cache"), use_compile_cache()
    shutil.copytree(usual, root / usual.name, ignore=shutil.ignore_patterns("*.cut_totals-*"))
    settings = os.environ | {"SKYMEND_CACHE_DIR": str(root)}
    output = subprocess.check_output(
        [sys.executable, "-c", PREPARE_AND_PLAN], cwd=ROOT, env=settings
    )
    plan, findings = map(json.loads, output.splitlines())
    assert plan["solve"]["status"] == "optimal"
    return findings


def test_a_second_process_compiles_the_proofs_kernels_and_is_counted(process):
    *earlier, last = (Step(*step) for step in process["steps"])
    assert earlier[0].done < last.done == last.total == len(process["warmed"])
    assert process["warmed"]["cut_totals"] == 1


def test_warming_up_loads_every_kernel_as_a_solve_will_call_it(process):
    assert process["warmed"] == process["used"] == dict.fromkeys(process["used"], 1)


def test_planning_imports_no_heavy_module_that_it_does_not_need(process):
    assert not HEAVY & set(process["modules"])


def triple(number):
    return 3 * number


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Prepares the optimiser as a new process would, and gives back the steps that it reported."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    for name in list(compiler.KERNELS):
        monkeypatch.delitem(compiler.KERNELS, name)

    def started(folder=tmp_path, on_step=lambda step: None):
        compiled, steps = kernel(triple), []
        monkeypatch.setattr(engine, "warm_up", lambda: compiled(1))
        monkeypatch.setattr(compiling, "use_compile_cache", lambda: folder)
        prepare_optimiser(1, lambda step: (steps.append(step), on_step(step)))
        assert compiled.signatures
        return steps

    return started


def test_only_the_first_start_has_progress_to_report(start):
    assert [start(), start()] == [[Step(0, 1), Step(1, 1)], []]


def test_a_start_waits_for_one_that_is_compiling_and_takes_its_kernels(start, tmp_path):
    def finish(_):
        kernel(triple)(1)
        other.release()

    other = FileLock(tmp_path / "compiling.lock")
    other.acquire()
    assert start(on_step=finish) == [Step(0, 1, waiting=True)]


def test_a_start_does_not_wait_for_ever(start, tmp_path, monkeypatch):
    monkeypatch.setattr(compiling, "_LONGEST_WAIT_S", 0)
    with FileLock(tmp_path / "compiling.lock"):
        assert start() == [Step(0, 1, waiting=True), Step(0, 1), Step(1, 1)]


def test_a_folder_that_can_hold_no_lock_stops_nothing(start, tmp_path):
    (tmp_path / "a file").touch()
    assert start(tmp_path / "a file" / "kernels") == [Step(0, 1), Step(1, 1)]
