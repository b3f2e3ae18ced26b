import subprocess
import sys

from tests.servers import ROOT


def test_starting_the_command_loads_no_optimiser_server_or_database():
    listing = "import sys, repair_service.cli.app; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", listing], cwd=ROOT, text=True).split()
    assert not {"numba", "ortools", "fastapi", "uvicorn", "sqlalchemy"} & set(loaded)


def test_help_lists_the_commands(skymend):
    result = skymend("--help")
    assert result.status == 0
    assert {"plan", "replay", "check", "serve", "demo", "send", "watch"} <= set(result.out.split())
