import re
from pathlib import Path

import pytest
from distributed import LocalCluster

from tests.worlds import aircraft, day, request

SMALL = ("--days", 3, "--hold-out", 2, "--aircraft", 2, "--rate", "all=0", "--rate", "emergent=1")


@pytest.fixture(scope="module")
def scheduler():
    layout = {"n_workers": 1, "threads_per_worker": 1, "processes": False, "protocol": "tcp"}
    with LocalCluster(host="127.0.0.1", dashboard_address="127.0.0.1:0", **layout) as cluster:
        yield cluster.scheduler_address


@pytest.fixture
def own(skymend, write):
    Path("own").mkdir()
    shifts = [aircraft("DAY", airframe="X"), aircraft("NIGHT", airframe="X", start="20:00")]
    write("own/monday.json", day([request("R1", "E", "F")], [*shifts, aircraft("Z", "B")]))


def test_a_seed_repeats_exactly_on_two_processes_and_on_a_dask_cluster(skymend, scheduler):
    command = (
        "bases",
        *SMALL,
        "--candidates",
        "YTS,YAM,YXL",
        "--moves",
        1,
        "--budget",
        1,
        "--json",
    )
    local = skymend(*command, "--workers", 2, "--out", "local")
    remote = skymend(*command, "--scheduler", scheduler, "--out", "remote")
    assert (local.status, local.out) == (0, remote.out)
    page = Path("local/report.html").read_text("utf-8")
    assert page == Path("remote/report.html").read_text("utf-8")
    assert set(re.findall(r'(?:src|href)="(\w+)', page)) == {"data"}
    [found] = local.documents
    assert list(found["bases"]) == ["YQT-1", "YSB-2"]
    assert found["held_out_days"] == ["2027-01-05", "2027-01-06"]
    assert found["steps"][1]["changes"]["cost"]["margin"] is not None


def test_one_archived_day_gets_an_answer_and_a_warning_of_its_worth(skymend, own, scheduler):
    command = ("bases", "own", "--candidates", "C, E", "--moves", 2, "--scheduler", scheduler)
    [found] = skymend(*command, "--json").documents
    assert found["bases"] == {"DAY": "E", "NIGHT": "E", "Z": "B"}
    said = " ".join(skymend(*command).out.split())
    for text in (said, Path("skymend-bases/report.html").read_text("utf-8")):
        assert "X moves from A to E." in text
        assert "too few days to hold any out" in text
        assert "±" not in text
    assert "No choice of 2 moves was found that beats fewer" in said


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("--candidates", "B,CYTQQ"), '--candidates: no airport "CYTQQ"'),
        (("--candidates", ","), "--candidates: is empty"),
        (("--starts", "25:00"), '--starts: "25:00" is not a time of day'),
        (("--hold-out", 1), "leaves no day to search"),
        (("--aircraft", 3), "for generated days only"),
        (("--out", "own/monday.json"), "cannot be written"),
    ],
)
def test_bad_input_is_refused_before_any_day_is_flown(skymend, own, arguments, message):
    result = skymend("bases", "own", *arguments)
    assert (result.status, result.out) == (2, "")
    assert message in result.err
