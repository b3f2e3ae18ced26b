"""`risk` and `plan --hedge`."""

import re
from pathlib import Path

import pytest
from distributed import LocalCluster

from tests.reading import tight_day
from tests.worlds import closure, day, request


def test_a_hedged_plan_repeats_on_dask_passes_the_check_and_has_the_better_chance(skymend, write):
    file = write("day.json", tight_day())
    [local] = skymend("plan", file, "--hedge", "--workers", 1, "--json").documents
    layout = {"n_workers": 1, "threads_per_worker": 1, "processes": False, "protocol": "tcp"}
    with LocalCluster(host="127.0.0.1", dashboard_address="127.0.0.1:0", **layout) as cluster:
        remote = skymend("plan", file, "--hedge", "--scheduler", cluster.scheduler_address)
    assert f"Hedge: {local['hedges'][0]['message']}" in " ".join(remote.out.split())
    assert "Proven optimal under its hedges" in remote.out
    assert skymend("check", file, write("plan.json", local)).status == 0

    [plain] = skymend("risk", file, "--json").documents
    [hedged] = skymend("risk", file, "--plan", "plan.json", "--json").documents
    assert plain["requests"]["R1"]["on_time"] < 0.5
    assert hedged["requests"]["R1"]["on_time"] == hedged["aircraft"]["P2"]["within_duty"] == 1


def test_risk_names_the_fragile_and_writes_a_page_that_stands_alone(skymend, write):
    fog = closure("C", "09:00", "12:00") | {"probability": 0.25}
    requests = [request("$<b>^$", dropoff_before="11:00"), request("R2", dropoff_before="08:10")]
    spread = write("spread.json", {"flight_pct": 1, "ground_min": 0})

    result = skymend("risk", write("day.json", day(requests, risks=[fog])), "--spread", spread)

    assert re.search(r"\$<b>\^\$ +7[45]\.\d% +70", result.out)
    assert "never on time: R2" in result.out
    page = Path("skymend-risk/report.html").read_text("utf-8")
    assert (re.findall(r'(?:src|href)="(\w+)', page), "<b>" in page) == (["data"] * 3, False)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("risk", "--spread", "bad.json"), 'bad.json, flight_pc: unknown field "flight_pc". Did'),
        (("risk", "--plan", "empty.json"), "empty.json: breaks a rule"),
        (("plan", "--workers", 2), "--hedge: is needed"),
    ],
)
def test_bad_input_is_refused_by_name(skymend, write, arguments, message):
    write("bad.json", {"flight_pc": 5})
    write("empty.json", {"routes": []})
    result = skymend(*arguments, write("day.json", day()))
    assert (result.status, result.out) == (2, "")
    assert message in result.err
