import csv
import re
from pathlib import Path

import pytest
from distributed import LocalCluster

from tests.worlds import day, event

SMALL = ("study", "--days", 2, "--seed", 1, "--aircraft", 4, "--rate", "all=0.4", "--json")
SMALL += ("--no-hedge",)


def test_a_seed_repeats_exactly_on_two_processes_and_on_a_dask_cluster(skymend):
    local = skymend(*SMALL, "--workers", 2, "--out", "local")
    layout = {"n_workers": 1, "threads_per_worker": 1, "processes": False, "protocol": "tcp"}
    with LocalCluster(host="127.0.0.1", dashboard_address="127.0.0.1:0", **layout) as cluster:
        remote = skymend(*SMALL, "--scheduler", cluster.scheduler_address, "--out", "remote")
    assert (local.status, remote.status) == (0, 0)
    assert local.out == remote.out
    for name in ("days.csv", "report.html"):
        assert Path("local", name).read_bytes() == Path("remote", name).read_bytes()

    [findings] = local.documents
    assert findings["events"] > 0
    assert list(findings["policies"]) == ["manual", "patch", "repair", "hindsight"]
    rows = csv.DictReader(Path("local/days.csv").read_text().splitlines())
    costs = [float(row["cost"]) for row in rows if row["policy"] == "hindsight"]
    assert findings["policies"]["hindsight"]["cost"] == pytest.approx(sum(costs) / 2, abs=0.01)
    links = re.findall(r'(?:src|href)="(\w+)', Path("local/report.html").read_text("utf-8"))
    assert links == ["data"] * 4


def test_an_operators_folder_is_studied_and_what_is_skipped_is_named(skymend, write):
    Path("own").mkdir()
    write("own/monday.json", day())
    write(
        "own/monday.events.jsonl",
        event("leg_departed", "08:00", leg="L1"),
        event("aircraft_unavailable", "08:10", id="typo", aircraft="P9"),
    )
    result = skymend("study", "--folder", "own", "--quick", "--punctual")
    assert result.status == 0
    assert re.search(r"Cost( +4,500){5} *\nUnserved requests +0.00", result.out)
    assert 'monday under repair: skipped event "typo", aircraft: no aircraft "P9"' in result.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--rate", "fog=1"), 'no kind "fog"'),
        (("--rate", "weather=-1"), "needs a number from 0 to 50"),
        (("--punctual", "--spread", "spread.json"), "Give one or the other"),
        (("--folder", "missing"), "missing: cannot be read"),
        (("--folder", "."), "lone.events.jsonl: has no day: lone.json is missing"),
        (("--folder", ".", "--aircraft", 3), "for generated days only"),
        (("--days", 1, "--out", "lone.events.jsonl"), "cannot be written"),
    ],
)
def test_bad_input_is_refused_before_any_day_is_flown(skymend, write, arguments, message):
    write("lone.events.jsonl")
    result = skymend("study", *arguments)
    assert (result.status, result.out) == (2, "")
    assert message in result.err
