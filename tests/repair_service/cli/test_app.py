import io
import json
import subprocess
import sys

from tests import worlds
from tests.servers import ROOT


def test_starting_the_command_loads_no_optimiser_server_or_database():
    listing = "import sys, repair_service.cli.app as cli; cli.create_app(); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", listing], cwd=ROOT, text=True).split()
    assert not {"numba", "ortools", "fastapi", "uvicorn", "sqlalchemy"} & set(loaded)


def test_help_lists_the_commands(skymend):
    result = skymend("--help")
    assert result.status == 0
    assert {"plan", "replay", "check", "serve", "demo", "send", "watch"} <= set(result.out.split())


def test_redirected_json_is_utf_8_whatever_the_code_page(skymend, write, monkeypatch):
    day = write("day.json", worlds.day([worlds.request("Hôpital-ᐃ")]))
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(file := io.BytesIO(), encoding="cp1252"))
    assert skymend("plan", day, "--json").status == 0
    [route] = json.loads(file.getvalue().decode("utf-8"))["routes"]
    assert ["Hôpital-ᐃ"] in [leg["patients"] for leg in route["legs"]]
