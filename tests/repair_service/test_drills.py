"""A little of each drill. `python -m tests.drills` runs them in full."""

import asyncio
import datetime as dt

import pytest

from tests import worlds
from tests.drills.across_days import CHECKS, Record
from tests.drills.crowd import crowd
from tests.drills.fuzzing import fuzz
from tests.drills.kills import kills
from tests.drills.week import week
from tests.servers import Server
from tests.worlds import sample_day


@pytest.mark.parametrize("replicated", [False, True], ids=["sqlite", "two replicas"])
def test_kills_lose_and_double_no_event_and_fork_no_plan(request, tmp_path, replicated):
    figures = kills(tmp_path, 2, request.getfixturevalue("postgres") if replicated else None)

    assert figures["events accepted"] >= 4
    assert set(figures["faults"].values()) == {0}


def test_stalled_clients_are_dropped_and_the_rest_end_on_one_plan(server, date):
    # Long ids make long plans, which soon fill a stalled client's buffers.
    requests = [worlds.request(f"{number:0128}", stretchers=3) for number in range(40)]
    day = worlds.day(requests, date=date)

    figures = asyncio.run(
        crowd(server, day, watchers=20, stalled=3, senders=4, burst=20, samples=20)
    )

    assert figures["stalled and dropped"] == 3
    assert set(figures["faults"].values()) == {0}


def test_schemathesis_finds_no_server_error(tmp_path):
    with Server(tmp_path, ready=False) as server:
        figures = fuzz(server, sample_day("small-1"), examples=3, phases="fuzzing")

    assert figures["requests"] > 50
    assert figures["faults"] == {"failed": 0}


def test_two_days_and_nights_keep_every_airframe_crew_and_patient_in_one_place(tmp_path):
    figures = week(tmp_path, days=2, patients=8, airframes=4)

    assert (figures["first faults"], set(figures["faults"].values())) == ([], {0})
    for happening in ("flown", "carry-overs", "strandings", "kills", "events that link days"):
        assert figures[happening] > 0


def plan(*legs, unserved=()):
    """Each leg is its airports, takeoff and landing as "day hour", and its requests."""

    def time(text):
        return "2027-01-{}T{}:00-05:00".format(*text.split())

    flown = [
        {"id": "L", "kind": "flight", "from": trip[0], "to": trip[1], "patients": requests}
        | {"takeoff": time(takeoff), "landing": time(landing)}
        for trip, takeoff, landing, *requests in legs
    ]
    listed = [{"request": id, "reason": "duty"} for id in unserved]
    return {"routes": [{"aircraft": "S", "legs": flown}], "unserved": listed}


OUT = ("AB", "12 20", "12 21", "P")


@pytest.mark.parametrize(
    ("today", "tomorrow", "fault"),
    [
        (plan(OUT), plan(("BA", "13 07", "13 08")), None),
        (plan(OUT), plan(("AB", "13 07", "13 08")), "airframes in two places"),
        (plan(OUT), plan(("BA", "13 06", "13 07")), "crews short of rest"),
        (plan(OUT), plan(("BA", "13 12", "13 13")), "grounded airframes flown"),
        (plan(OUT), plan(unserved=["P-0112"]), "patients lost or doubled"),
        (
            plan(OUT, ("BA", "12 21", "12 22")),
            plan(("AB", "13 08", "13 09", "P-0112")),
            "patients lost or doubled",
        ),
        (plan(), plan(), "patients lost or doubled"),
    ],
)
def test_the_check_across_days_finds_each_kind_of_fault(today, tomorrow, fault):
    noon = dt.datetime.fromisoformat("2027-01-13T12:00-05:00")
    record = Record(
        shifts={"S": {"airframe": "F", "crew": "C", "base": "A"}},
        min_rest=dt.timedelta(hours=10),
        trips={"P": ("A", "B")},
        patient_of={"P": "P", "P-0112": "P"},
        groundings=[("F", noon, noon + dt.timedelta(hours=5))],
        plans={"2027-01-12": today, "2027-01-13": tomorrow},
    )
    found = [name for name, faults_in in CHECKS.items() if any(faults_in(record))]
    assert found == ([fault] if fault else [])
