"""A tiny kernel stands for the real ones, which are slow to compile."""

import os
import resource
import subprocess
import sys

import numba
import pytest

from engine.solver.kernel.jit import kernel
from tests.servers import ROOT


def double(number):
    return 2 * number


def start():
    """Run the kernel as a new process would, and say where it came from."""
    compiled = kernel(double)
    assert compiled(21) == 42
    return "cached" if compiled.stats.cache_hits else "compiled"


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    return tmp_path


DAMAGE = {
    "emptied": lambda data: b"",
    "cut short": lambda data: data[: len(data) // 2],
    "zeroed": lambda data: bytes(len(data)),
}


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("damage", DAMAGE)
def test_a_damaged_file_is_compiled_again_and_replaced(cache, suffix, damage):
    assert start() == "compiled"
    [file] = cache.rglob(f"*.{suffix}")
    file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert [start(), start()] == ["compiled", "cached"]


def test_machine_code_with_one_wrong_bit_is_never_run(cache):
    start()
    [file] = cache.rglob("*.nbc")
    data = bytearray(file.read_bytes())
    data[len(data) // 4] ^= 1
    file.write_bytes(data)
    assert [start(), start()] == ["compiled", "cached"]


@pytest.mark.parametrize("room_bytes", [0, 2000])
def test_on_a_full_disk_the_kernel_runs_uncached_until_there_is_room(cache, room_bytes):
    start()
    for file in cache.rglob("*.nb?"):
        file.write_bytes(b"")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (room_bytes, limits[1]))
    try:
        while_full = [start(), start()]
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert [*while_full, start(), start()] == ["compiled", "compiled", "compiled", "cached"]


def test_with_no_usable_folder_nothing_is_cached_anywhere_else(tmp_path):
    (tmp_path / "a file").touch()
    (script := tmp_path / "script.py").write_text(
        "from repair_service.operations.compile_cache import use_compile_cache\n"
        "use_compile_cache()\n"
        "from engine.solver.kernel.jit import kernel\n"
        "print(kernel(lambda number: 2 * number)(21))\n"
    )
    inherited = {name: value for name, value in os.environ.items() if "NUMBA" not in name}
    chosen = {"SKYMEND_CACHE_DIR": str(tmp_path / "a file"), "PYTHONPATH": str(ROOT)}
    assert subprocess.check_output([sys.executable, script], env=inherited | chosen) == b"42\n"
    assert not list(tmp_path.rglob("*.nbi"))
