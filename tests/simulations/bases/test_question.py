import datetime as dt

from engine.model.airports import Runway
from simulations.bases.moves import Move, after_moves
from simulations.bases.question import ask
from simulations.bases.scoring import score
from tests.past_days import past
from tests.worlds import AIRPORTS, aircraft, day, event, request


def test_every_shift_of_an_airframe_moves_with_it():
    shifts = [
        aircraft("DAY", airframe="X", latest_start="09:00"),
        aircraft("EVE", airframe="X", start="14:00"),
        aircraft("OTHER"),
    ]
    added = event("aircraft_added", "12:00", aircraft=aircraft("N", airframe="X", start="20:00"))
    changed = event("aircraft_changed", "12:30", aircraft="EVE", changes={"start": "15:00"})
    moved = after_moves(past(day(fleet=shifts), added, changed), (Move("X", "D", dt.time(6)),))
    assert [(shift.base, shift.start.hour) for shift in moved.shifts] == [
        ("D", 6),
        ("D", 12),
        ("A", 8),
        ("D", 18),
    ]
    assert moved.shifts[0].latest_start.hour == 7
    assert moved.events[1].changes.start.hour == 13


def test_a_base_must_suit_the_airframe_on_every_day():
    short = AIRPORTS[2] | {"runways": [{"length_ft": 2000, "surface": "paved"}]}
    fleet = [aircraft(min_runway_ft=3000, barred_airports=["B"])]
    first = past(day(fleet=fleet, airports=[*AIRPORTS[:2], short, *AIRPORTS[3:]]))
    bar = event("aircraft_changed", "09:00", aircraft="P1", changes={"barred_airports": ["D"]})
    question = ask([first, past(day(date="2027-01-13"), bar)], "ABCDE", [])
    assert question.moves == [Move("P1", "E")]
    assert {move.base: why for move, why in question.ruled_out.items()} == {
        "B": "cannot land at B",
        "C": "needs a runway of 3,000 ft, and the best at C is 2,000 ft, paved",
        "D": "cannot land at D",
    }


def test_a_file_of_runways_speaks_for_a_candidate_that_no_day_lists():
    days = [past(day(fleet=[aircraft(surfaces=["paved"])]))]
    runways = {"CYAT": (Runway(length_ft=3500, surface="gravel"),)}
    assert ask(days, ["YAT", "YTS"], [], runways).moves == [Move("P1", "CYTS")]


def test_the_present_base_is_the_latest_and_each_day_keeps_its_own_spelling():
    trip = [request("R1", "YXL", "YHD")]
    old = past(day(trip, [aircraft(base="YHD")], airports=[{"code": "YQT"}, {"code": "YHD"}]))
    new = past(day(trip, [aircraft(base="CYQT")], airports=[], date="2027-01-13"))
    question = ask([new, old], ["yts"], [])
    assert (question.bases(()), question.rebased) == ({"P1": "CYQT"}, ["P1"])
    assert [each.day.aircraft[0].base for each in question.days] == ["CYQT", "YQT"]
    assert question.moves == [Move("P1", "CYTS")]


def test_what_followed_from_the_old_bases_changes_no_score(warm_solver):
    def diverted(**where):
        return event("aircraft_diverted", "06:00", aircraft="P1", until="09:00", **where)

    left = {"airframe": "P1", "airport": AIRPORTS[5], "crew": "other", "free": "15:00"}
    tangled = past(
        day(fleet=[aircraft(start_airport="F")]),
        {"id": "eve", "type": "previous_day_changed", "airframes": [left]},
        event("told", "05:00", version=1),
        event("request_pinned", "05:30", request="R1", aircraft="P1"),
        diverted(airport="A"),
        event("alarm_acknowledged", "06:30", alarm="overdue"),
        event("request_cancelled", "07:00", id="carried-1", request="R1"),
        event("airframe_taken_over", "07:30", airframe="P1"),
        event("leg_departed", "09:00", leg="L1"),
        event("leg_estimated", "09:10", leg="L1", landing="12:00"),
    )
    to_b = (Move("P1", "B"),)
    assert score(tangled, to_b) == score(past(day(), diverted()), to_b)
    assert (score(tangled, to_b).cost, tangled.left_out) == (2400, 8)


def test_a_fault_from_the_day_before_goes_with_the_airframe(warm_solver):
    broken = [{"airframe": "P1", "airport": AIRPORTS[5], "serviceable": False}]
    grounded = past(day(), {"id": "eve", "type": "previous_day_changed", "airframes": broken})
    assert score(grounded, (Move("P1", "B"),)).unserved == 1
