"""Who is flown when not everyone can be. Nothing here knows the objective's formula.

For a long run: SKYMEND_TEST_DAYS=600 pytest tests/engine/test_triage.py
"""

import os
from contextlib import suppress
from datetime import timedelta
from itertools import pairwise
from random import Random

import pytest

from engine import InputError
from tests.desk import Desk
from tests.random_days import Dice, clock
from tests.random_events import random_event
from tests.reading import legs, unserved
from tests.worlds import aircraft, day, event, request

pytestmark = pytest.mark.usefixtures("warm_solver")

DAYS = int(os.environ.get("SKYMEND_TEST_DAYS", "24"))
RANK = {"non_urgent": 0, "urgent": 1, "emergent": 2}


def call(dice, id, now):
    fields = {"priority": dice.pick(list(RANK)), "solitary": True, "level_of_care": "advanced"}
    fields["pickup_after"] = clock(now - dice.between(0, 200))
    due = dice.some(50, dropoff_before=clock(now + dice.between(60, 400)))
    return request(id, *dice.two(list("ABC")), **fields | due)


def short_fleet(dice):
    """At the default costs. A crew that can take none of the calls makes the day end late."""
    fleet = [aircraft(f"P{n}", dice.pick("ABC")) for n in range(dice.between(1, 2))]
    fleet += [aircraft("night", start="23:00", level_of_care="primary")] * dice.chance(50)
    requests = [call(dice, f"R{n}", 480) for n in range(dice.between(3, 6))]
    return day(requests, fleet, rules={"max_duty_min": dice.between(150, 400)})


def served(desk):
    return desk.state.requests.keys() - set(unserved(desk.plan))


def test_waiting_longer_never_gets_a_patient_dropped():
    tried = 0
    for dice in map(Dice, map(Random, range(DAYS))):
        document = short_fleet(dice)
        desk = Desk(document)
        for patient in document["requests"]:
            if patient["id"] in served(desk) and patient["priority"] != "non_urgent":
                earlier = patient | {"pickup_after": f"2027-01-{dice.pick([10, 11])}T09:00"}
                others = [earlier if r is patient else r for r in document["requests"]]
                again = Desk(document | {"requests": others})

                assert patient["id"] in served(again)
                tried += bool(desk.plan.unserved)
    assert tried > DAYS / 2


def test_nobody_in_the_plan_gives_way_one_for_one_to_an_equal_or_lower_priority():
    contested = 0
    for dice in map(Dice, map(Random, range(2 * DAYS))):
        desk, now = Desk(short_fleet(dice)), 420
        for number in range(4):
            before, now = served(desk), now + dice.between(1, 20)
            desk.send(event("request_added", clock(now), request=call(dice, f"N{number}", now)))
            rank = {id: RANK[each.priority] for id, each in desk.state.requests.items()}
            lost, gained = before - served(desk), served(desk) - before

            if len(lost) == len(gained) == 1:
                assert rank[gained.pop()] > rank[lost.pop()]
            contested += f"N{number}" not in served(desk)
    assert contested > DAYS


def test_a_deadline_does_not_let_a_new_call_take_the_only_flight():
    """Leaving NEW out until 11:00 the next day is charged as 25 hours of lateness."""
    fleet = [aircraft(), aircraft("night", start="23:00", level_of_care="primary")]
    urgent = {"priority": "urgent", "level_of_care": "advanced", "solitary": True}
    desk = Desk(day([request("OLD", "A", "F", pickup_after="13:00", **urgent)], fleet))
    new = request("NEW", "A", "F", pickup_after="13:00", dropoff_before="16:00", **urgent)

    assert unserved(desk.send(event("request_added", "12:00", request=new))) == ["NEW"]


def test_no_urgent_or_emergent_patient_is_too_costly_at_the_default_costs():
    left_out = 0
    for dice in map(Dice, map(Random, range(3 * DAYS))):
        document = dice.day(most_requests=5) | {"rules": {}}
        for patient in document["requests"]:
            patient |= {"priority": dice.pick(["urgent", "emergent"])}
            if "return_of" not in patient:
                patient |= dice.some(50, pickup_after="2027-01-09T10:00")
        reasons = [entry.reason for entry in Desk(document).plan.unserved]

        assert "too_costly" not in reasons
        left_out += len(reasons)
    assert left_out > DAYS / 2


def test_no_aircraft_leaves_before_its_disinfection():
    kinds = ["aircraft_diverted", "aircraft_available", "aircraft_unavailable", "patient_set_down"]
    kinds += ["aircraft_available", "leg_arrived", "aircraft_delayed", "request_added"]
    seen = across_a_diversion = 0
    for dice in map(Dice, map(Random, range(DAYS))):
        document = dice.day(most_requests=5) | {"rules": {}}
        for patient in document["requests"]:
            patient["infectious"] = dice.chance(70)
        desk, now = Desk(document), 480
        for _ in range(10):
            now += dice.pick([5, 10, 30])
            with suppress(InputError):
                desk.send(random_event(dice.pick(kinds), dice, desk, now))
            for name in desk.state.fleet:
                route = legs(desk.plan, name)
                for before, leg in pairwise(leg for leg in route if leg.kind == "flight"):
                    off = (desk.state.requests[p] for p in before.patients if p not in leg.patients)
                    if not leg.frozen and any(patient.infectious for patient in off):
                        assert leg.takeoff - before.landing >= timedelta(minutes=45)
                        seen += 1
                        across_a_diversion += route.index(leg) > route.index(before) + 1
    assert seen > DAYS and across_a_diversion
