"""On small days, the engine finds the very optimum that trying everything finds.

For a long run: SKYMEND_TEST_DAYS=600 pytest tests/engine/test_against_brute_force.py
"""

import os
from collections import Counter
from itertools import pairwise
from random import Random

import pytest

from engine import InputError
from tests.brute_force.optimum import optimum
from tests.brute_force.world import Leg, World, airframe
from tests.desk import Desk
from tests.random_days import FEATURES, Dice, clock
from tests.worlds import closure, day, request

pytestmark = pytest.mark.usefixtures("warm_solver")

SEEDS = int(os.environ.get("SKYMEND_TEST_DAYS", "12"))


def test_the_brute_force_agrees_with_a_day_worked_by_hand():
    """R1 is held at B until 11:30, so as to wait 30 min at C and not 170."""
    requests = [
        request("R1", "B", "D", max_time_min=110),
        request("R2", "C", "D", pickup_after="12:40"),
    ]
    world = World(day(requests, closures=[closure("D", "00:00", "13:20")]))

    aloft_min, held_at_b_min = 40 + 40 + 40 + 100, 110
    assert optimum(world, {"routes": []}) == 30 * aloft_min + 5 * held_at_b_min


def test_a_seeded_day_equals_brute_force():
    seen = Counter()
    for seed in range(200):
        seen.update(compare_seeded_day(Dice(Random(seed), features=[])))

    assert_seen(seen, "closure waited out", "pickup held back", "two on board", "unserved")


def test_every_repair_equals_brute_force_and_keeps_what_has_flown():
    seen = Counter()
    for seed in range(100):
        seen.update(compare_repairs(Dice(Random(seed), features=[])))

    assert_seen(
        seen, "closure waited out", "pickup held back", "two on board", "unserved",
        "repair with a patient on board", "repair with two on board", "set down", "forced",
    )  # fmt: skip
    assert seen["forced"] < seen["compared"] / 5


@pytest.mark.parametrize("features", [*([f] for f in FEATURES), FEATURES, None], ids=str)
def test_each_optional_field_equals_brute_force_alone_and_with_the_others(features):
    """With `None`, each day draws its own mixture."""
    seen = Counter()
    for seed in range(SEEDS):
        seen.update(compare_seeded_day(Dice(Random(seed), features)))
        if seed % 3 == 0:
            seen.update(compare_repairs(Dice(Random(-seed), features)))
    assert seen["compared"] > SEEDS


def test_runways_fuel_stops_and_closures_for_one_of_two_equal_aircraft_equal_brute_force():
    features, seen = ["runways", "fuel", "own_closures"], Counter()
    for seed in range(3 * SEEDS):
        seen.update(compare_seeded_day(Dice(Random(seed), features)))
        if seed % 3 == 0:
            seen.update(compare_repairs(Dice(Random(-seed), features)))
    assert_seen(seen, "fuel stop", "fuel stop with a patient", "closure waited out")


def assert_seen(seen, *situations):
    assert {situation: seen[situation] for situation in situations if seen[situation] < 2} == {}


def compare_seeded_day(dice):
    document = dice.day()
    print(document)
    world, plan = World(document), Desk(document).plan.model_dump(mode="json")
    if any(aircraft.get("may_end_away") for aircraft in document["aircraft"]):
        if len({airframe(aircraft) for aircraft in document["aircraft"]}) < len(world.fleet):
            return
        homing = [aircraft | {"may_end_away": False} for aircraft in document["aircraft"]]
        left = {entry.request for entry in Desk(document | {"aircraft": homing}).plan.unserved}
        world.worth_ending_away = {r for r in left if world.requests[r]["priority"] != "non_urgent"}
    yield from compare_plan(world, plan, None)


def compare_repairs(dice):
    """Who may be flown by ending away depends on the standing plan, so that is left out here."""
    dice.features = [feature for feature in dice.features if feature != "end_away"]
    document = dice.day(most_requests=3 + dice.chance(30))
    print(document)
    desk, world, now = Desk(document), World(document), 440
    for number in range(5):
        standing = desk.plan.model_dump(mode="json")
        shared = [t for t in shared_takeoffs(world, standing) if t >= now]
        now = min(shared) + 1 if shared and dice.chance(60) else now + dice.between(0, 90)
        event = dice.disruption(now, list(world.requests), list(world.fleet))
        event |= {"id": f"e{number}", "at": clock(now)}
        if "told" in dice.features and number in (0, 3):
            desk.log({"id": f"t{number}", "type": "told", "version": desk.plan.version})
            world.tell(standing)
        print(event)
        try:
            plan = desk.send(event).model_dump(mode="json")
        except InputError:
            continue
        world.happen(event)
        assert_flown_legs_are_kept(world, standing, plan)
        assert_everyone_is_accounted_for(world, plan)
        stuck = {"away_from_base", "outage_missed"} & {alert["kind"] for alert in plan["alerts"]}
        if stuck or any(handover["cause"] != "diverted" for handover in plan["handovers"]):
            yield "forced"
            return
        yield from compare_plan(world, plan, standing)


def shared_takeoffs(world, plan):
    """In minutes after midnight: the legs after which a patient stays on board."""
    for id in world.fleet:
        for leg, following in pairwise(world.legs(plan, id, frozen=False)):
            if leg.patients & following.patients:
                yield leg.takeoff - world.minute("00:00")


def compare_plan(world, plan, standing):
    best = optimum(world, plan, standing)
    if best is None:
        yield "forced"
        return
    assert plan["solve"]["status"] == "optimal"
    assert plan["solve"]["objective"] == pytest.approx(best, abs=0.005)
    yield "compared"
    yield from set(situations(world, plan))


def assert_flown_legs_are_kept(world, standing, plan):
    for id in world.fleet:
        before = world.legs(standing, id, frozen=True)
        before += [leg for leg in world.legs(standing, id, False) if leg.takeoff < world.now]
        after = world.legs(plan, id, frozen=True)
        assert [leg for leg in after if leg.kind == "flight"] == [
            leg for leg in before if leg.kind == "flight"
        ]


def assert_everyone_is_accounted_for(world, plan):
    delivered = [
        patient
        for route in plan["routes"]
        for leg in route["legs"]
        for patient in leg["patients"]
        if leg["to"] == world.requests[patient]["destination"]
    ]
    unserved = [entry["request"] for entry in plan["unserved"]]
    assert sorted(delivered + unserved) == sorted(world.requests)


def situations(world, plan):
    yield from ["unserved"] * len(plan["unserved"]) + ["set down"] * len(plan["handovers"])
    for id in world.fleet:
        flown, ahead = world.legs(plan, id, frozen=True), world.legs(plan, id, frozen=False)
        riding = flown[-1].patients & ahead[0].patients if flown and ahead else ()
        yield from ["repair with a patient on board", "repair with two on board"][: len(riding)]
        for leg, following in pairwise(ahead):
            if leg.patients == following.patients and world.airports[leg.to].get("fuel"):
                yield "fuel stop with a patient" if leg.patients else "fuel stop"
        for leg in ahead:
            if len(leg.patients) > 1:
                yield "two on board"
            if waits_for_an_airport(world, id, leg):
                yield "closure waited out"
        start = world.minute(world.fleet[id]["start"]) - world.rules["turnaround_min"]
        parked = Leg("", "", frozenset(), landing=max(start, world.now + 120))
        for before, leg in pairwise([parked, *ahead][bool(flown) :]):
            if is_held_back(world, id, before, leg):
                yield "pickup held back"


def waits_for_an_airport(world, id, leg):
    ends = (leg.origin, leg.takeoff), (leg.to, leg.landing)
    return any(world.closed_for(id, airport, time - 1) for airport, time in ends)


def is_held_back(world, id, before, leg):
    """The pickup waits, though the patients, the aircraft and both airports are ready."""
    people = [world.requests[patient] for patient in leg.patients]
    rested = before.landing + world.rules["turnaround_min"]
    return (
        leg.patients - before.patients
        and not any(world.requests[patient]["infectious"] for patient in before.patients)
        and leg.takeoff > max(rested, *(world.minute(p["pickup_after"]) for p in people))
        and leg.landing > max(world.when(p, "dropoff_after", 0) for p in people)
        and not waits_for_an_airport(world, id, leg)
    )
