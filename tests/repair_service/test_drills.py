"""A little of each drill. `python -m tests.drills` runs them in full."""

import asyncio

import pytest

from tests import worlds
from tests.drills.crowd import crowd
from tests.drills.fuzzing import fuzz
from tests.drills.kills import kills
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
