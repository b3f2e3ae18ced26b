"""A little of each drill. `python -m tests.drills` runs them in full."""

import asyncio

import pytest

from tests.drills.crowd import crowd
from tests.drills.kills import kills
from tests.servers import Server
from tests.worlds import sample_day


@pytest.mark.parametrize("replicated", [False, True], ids=["sqlite", "two replicas"])
def test_kills_lose_and_double_no_event_and_fork_no_plan(request, tmp_path, replicated):
    figures = kills(tmp_path, 2, request.getfixturevalue("postgres") if replicated else None)

    assert figures["events accepted"] >= 4
    assert set(figures["faults"].values()) == {0}


def test_stalled_clients_are_dropped_and_the_rest_end_on_one_plan(tmp_path):
    with Server(tmp_path, stall_timeout_s=1) as server:
        figures = asyncio.run(crowd(server, sample_day("small-1"), 20, 3, 4, 40, 120))

    assert figures["stalled and dropped"] == 3
    assert set(figures["faults"].values()) == {0}
