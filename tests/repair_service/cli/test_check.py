import json

import pytest

from tests.worlds import DAYS, day

DAY, EVENTS = DAYS / "small-1.json", DAYS / "small-1.events.jsonl"


def typed_plan(second_takeoff, second_landing):
    legs = [
        {"from": "A", "to": "B", "takeoff": "08:00", "landing": "08:40", "patients": []},
        {
            "from": "B",
            "to": "C",
            "takeoff": second_takeoff,
            "landing": second_landing,
            "patients": ["R1"],
        },
        {"from": "C", "to": "A", "takeoff": "10:20", "landing": "11:30", "patients": []},
    ]
    return {"routes": [{"aircraft": "P1", "legs": legs}]}


@pytest.fixture
def replayed(skymend):
    return skymend("replay", DAY, EVENTS, "--json").documents


def test_a_plan_typed_by_a_person_needs_only_its_routes(skymend, write):
    plan = write("plan.json", typed_plan("09:10", "09:50"))
    assert skymend("check", write("day.json", day()), plan) == (0, "No rule is broken.\n", "")


def test_a_broken_rule_is_listed_with_its_size_and_exits_1(skymend, write):
    plan = write("plan.json", typed_plan("09:05", "09:45"))
    result = skymend("check", write("day.json", day()), plan, "--json")
    assert result.status == 1
    assert ("P1", 5) in [(found["aircraft"], found["excess"]) for found in json.loads(result.out)]


def test_a_stated_cost_is_checked(skymend, write):
    cost = {"fuel": 1500, "charter": 3000, "detention": 0, "total": 4400}
    plan = write("plan.json", typed_plan("09:10", "09:50") | {"cost": cost})
    result = skymend("check", write("day.json", day()), plan)
    assert (result.status, "should be 4,500.00" in result.out) == (1, True)


def test_a_malformed_plan_is_bad_input_and_not_a_broken_rule(skymend, write):
    result = skymend(
        "check", write("day.json", day()), write("plan.json", typed_plan("9", "09:50"))
    )
    assert result.status == 2
    assert "plan.json, routes[0].legs[1].takeoff" in result.err


def test_a_repaired_plan_passes_with_its_events_and_asks_for_them_otherwise(
    skymend, write, replayed
):
    plan = write("plan.json", replayed[-1])
    assert skymend("check", DAY, plan, "--events", EVENTS).status == 0
    without = skymend("check", DAY, plan)
    assert (without.status, "--events" in without.err) == (1, True)


def test_each_plan_of_a_replay_is_held_to_the_one_before(skymend, write, replayed):
    assert skymend("check", DAY, write("plans", *replayed), "--events", EVENTS).status == 0
    flown = next(leg for route in replayed[-1]["routes"] for leg in route["legs"] if leg["frozen"])
    flown["id"] = "rewritten"
    result = skymend("check", DAY, write("plans", *replayed), "--events", EVENTS)
    assert (result.status, result.out[:8]) == (1, "Plan 5: ")


def test_too_few_events_are_named(skymend, write, replayed):
    result = skymend("check", DAY, write("plan.json", replayed[-1]), "--events", write("log"))
    assert result == (2, "", "log: has 0 events, and plan 5 follows 4\n")
