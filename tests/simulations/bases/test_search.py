import datetime as dt
from itertools import product

import pytest

from engine import parse_day, parse_event
from engine.solver import solve
from simulations.bases import tables
from simulations.bases.moves import Move
from simulations.bases.question import ask
from simulations.study.flying import fly, next_plan, open_day
from tests.past_days import call, past
from tests.worlds import aircraft, day, event, request


def on(number):
    return f"2027-02-{number:02}"


def test_the_search_equals_a_brute_force_that_edits_the_days_themselves(find):
    fleet = [aircraft("P1", "A"), aircraft("P2", "B", level_of_care="primary", airspeed_kt=200)]
    days = [
        ([request("R1", "E", "D"), request("R2", "A", "B")], [call("10:00", "C", "B")]),
        ([request("R1", "F", "C")], [event("aircraft_unavailable", "07:00", aircraft="P2")]),
    ]

    def objective(bases):
        total, moved = 0, [a | {"base": base} for a, base in zip(fleet, bases, strict=True)]
        for requests, log in days:
            parsed = parse_day(day(requests, moved))
            nightly = next_plan(open_day(parsed), None, solve)
            flown = fly(parsed, nightly, [parse_event(x, parsed) for x in log], lambda _: solve)
            total += flown.closed.solve.objective
        return total / len(days)

    every = {bases: objective(bases) for bases in product("ACE", "BCE")}
    question = ask([past(day(requests, fleet), *log) for requests, log in days], "CE", [])
    found = find(question, moves=5)
    assert len(found.steps) == 3
    for most, judged in enumerate(found.steps):
        best = min(v for (a, b), v in every.items() if (a != "A") + (b != "B") <= most)
        assert judged.step.exhaustive
        assert judged.figures["objective"].mean == pytest.approx(best)
        assert every[tuple(question.bases(judged.step.choice).values())] == pytest.approx(best)


@pytest.mark.parametrize("budget", [None, 1])
def test_two_moves_that_only_pay_together_are_found_even_from_a_shortlist(find, budget):
    # Each end needs an aircraft, and the critical patient's is at the wrong one.
    fleet = [aircraft("ICU", "A"), aircraft("BASIC", "F", level_of_care="primary")]
    routine = [request(f"R{n}", "A", "B", dropoff_before="09:00") for n in (1, 2)]
    transfers = [
        *routine,
        request("R3", "F", "E", dropoff_before="09:00", escorts=2),
        request("R4", "F", "E", level_of_care="critical"),
    ]
    found = find(ask([past(day(transfers, fleet))], "ABEF", []), moves=2, budget=budget)
    assert found.steps[1].step.choice == ()
    assert found.choice == (Move("BASIC", "A"), Move("ICU", "F"))
    assert found.steps[2].step.exhaustive == (budget is None)
    assert found.steps[2].step.flown == (9 if budget is None else 4)


def test_a_race_over_days_finds_the_base_of_the_calls_and_the_gain_is_known(find):
    days = [past(day([], date=on(n)), call(f"{8 + n}:00", "D", "E")) for n in range(1, 7)]
    found = find(ask(days, "BCDEF", []), moves=1, hold_out=2, budget=8)
    assert found.choice == (Move("P1", "D"),)
    assert found.days_flown < 6 * 4 + 2 * 2
    before, after = found.steps
    # Notice, 100 minutes to D and a turnaround, against the notice alone.
    assert before.figures["emergent_response_min"].mean == 145
    assert after.figures["emergent_response_min"].mean == 15
    assert after.changes["cost"].mean == pytest.approx(30 * (40 - 100 - 130))
    assert "Emergent response is 130.0 ± 0.0 minutes faster" in tables.verdict(found, 1)
    assert tables.changes(found).rows[0][:2] == ["1 move", "−5,700 ± 0"]
    assert "the gain holds" in tables.verdict(found, 1)
    assert "it also pays on days that were not searched" in tables.advice(found)


@pytest.mark.parametrize(
    ("later", "verdict"), [("AE", "not told apart from nothing"), ("AA", "worse than no move")]
)
def test_days_that_are_held_out_judge_the_choice_and_have_no_say_in_it(find, later, verdict):
    origins = enumerate(f"E{later}", 1)
    days = [past(day([request("R1", origin, "C")], date=on(n))) for n, origin in origins]
    found = find(ask(days, "E", []), moves=1, hold_out=2)
    assert (found.choice, found.held_out) == ((Move("P1", "E"),), [on(2), on(3)])
    assert verdict in tables.verdict(found, 1)
    assert "do not show that it would pay" in tables.advice(found)


def test_a_start_is_moved_to_the_hour_of_the_calls(find):
    question = ask([past(day([]), call("05:00", "A", "B"))], "B", map(dt.time, (5, 8, 11)))
    found = find(question, moves=1)
    assert found.choice == (Move("P1", None, dt.time(5)),)
    assert (question.bases(found.choice), question.starts(found.choice)) == (
        {"P1": "A"},
        {"P1": "05:00"},
    )
    assert found.steps[1].changes["emergent_response_min"].mean == 15 - 180


def test_ending_the_day_sooner_is_no_gain_for_a_patient_whom_nobody_can_fly(find):
    hopeless = past(day([]), call("09:00", "A", "B", stretchers=3))
    assert find(ask([hopeless], "A", [dt.time(5)]), moves=1).choice == ()


def test_a_day_is_not_flown_again_for_an_aircraft_that_it_lacks(find):
    days = [past(day(fleet=[aircraft(f"P{n}")], date=on(n))) for n in (1, 2)]
    found = find(ask(days, "B", []), moves=2)
    assert found.question.bases(found.choice) == {"P1": "B", "P2": "B"}
    assert found.days_flown == 4


def test_a_day_with_no_requests_moves_nothing_even_from_a_shortlist(find):
    assert find(ask([past(day([]))], "BCDEF", []), moves=1, budget=1).choice == ()
