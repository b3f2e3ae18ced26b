"""Runways, fuel stops, winds aloft, and closures that bind only some aircraft."""

import pytest

from engine import InputError, admit, check_plan, open_day, parse_day, parse_event
from engine.model.airports import Runway
from tests.desk import Desk
from tests.reading import alerts, legs, messages, refusal, route, unserved
from tests.worlds import AIRPORTS, aircraft, closure, day, event, request

pytestmark = pytest.mark.usefixtures("warm_solver")

FUEL = {"fuel": True}
NEEDS = {"min_runway_ft": 4000, "surfaces": ["paved"]}


def airports(*others, **changes):
    return [airport | changes.get(airport["code"], {}) for airport in AIRPORTS] + list(others)


def runways(*each):
    return {"runways": [{"length_ft": feet, "surface": surface} for feet, surface in each]}


def far_day(*others, fleet=None, **trip):
    """P1 flies one step at a time, and R1 goes two, from A to C. There is fuel at B."""
    fleet = fleet or [aircraft(max_leg_nm=150)]
    return day([request("R1", "A", "C", **trip)], fleet, airports=airports(*others, B=FUEL))


NORTH_OF_B = {"code": "N", "lat": 1, "lon": 1.998} | FUEL


@pytest.mark.parametrize(
    ("at_c", "served"),
    [
        ([(4000, "paved")], True),
        ([(3999, "paved")], False),
        ([(6000, "gravel"), (3000, "paved")], False),
        ([(3000, "gravel"), (5000, "paved")], True),
    ],
)
def test_one_runway_must_be_both_long_enough_and_of_a_usable_surface(at_c, served):
    plan = Desk(day(fleet=[aircraft(**NEEDS)], airports=airports(C=runways(*at_c)))).plan

    assert [entry.reason for entry in plan.unserved] == ["runway"] * (not served)


def test_the_reason_says_which_runway_falls_short():
    strips = airports(C=runways((3500, "gravel"), (2000, "gravel")))

    [entry] = Desk(day(fleet=[aircraft(**NEEDS)], airports=strips)).plan.unserved

    assert (
        "needs a paved runway of 4,000 ft, and the best at C is 3,500 ft, gravel" in entry.message
    )


def test_an_unknown_runway_is_used_with_an_alert_and_only_if_the_aircraft_has_needs():
    known = airports(A=runways((5000, "paved")), B=runways((5000, "paved")))
    plan = Desk(day(fleet=[aircraft(**NEEDS)], airports=known)).plan

    assert [text[:14] for text in messages(plan, "runway_unknown")] == ["P1 lands at C,"]
    assert Desk(day()).plan.alerts == ()


def test_the_checker_refuses_a_short_runway_and_a_landing_where_there_is_no_fuel():
    def rules_broken(flown, true):
        return {v.rule for v in check_plan(open_day(parse_day(true)), Desk(flown).plan)}

    short = day(fleet=[aircraft(**NEEDS)], airports=airports(C=runways((3999, "paved"))))
    assert "runway" in rules_broken(day(), short)
    assert rules_broken(far_day(), far_day() | {"airports": AIRPORTS}) == {"needless_landing"}
    assert rules_broken(far_day(), far_day(fleet=[aircraft()])) == {"needless_landing"}


def test_runways_are_filled_in_for_an_airport_that_an_event_brings():
    desk = Desk(day())
    call = parse_event(event("request_added", "07:00", request=request("E", "YPL")), desk.state.day)
    strip = (Runway(length_ft=4900, surface="paved"),)

    [airport] = admit(desk.state, call, desk.plan, None, runways={"CYPL": strip}).stamp.airports

    assert (airport.code, airport.runways) == ("CYPL", strip)


def test_a_trip_beyond_range_goes_by_the_best_fuel_airport():
    assert route(Desk(far_day(NORTH_OF_B)).plan) == (
        "A 08:00-08:40 [R1] B 09:10-09:50 [R1] C 10:20-11:00 B 11:30-12:10 A"
    )


def test_a_long_trip_makes_as_many_fuel_stops_as_it_needs():
    document = day([request("R1", "A", "D")], [aircraft(max_leg_nm=150)])

    plan = Desk(document | {"airports": airports(B=FUEL, C=FUEL)}).plan

    assert [leg.to for leg in legs(plan)] == list("BCDCBA")
    assert [leg.to for leg in legs(plan) if leg.fuel_stop] == list("BCCB")


def test_a_closed_fuel_airport_is_passed_over_only_while_that_pays():
    desk = Desk(far_day(NORTH_OF_B, dropoff_before="10:30"))

    plan = desk.send(event("weather_delay", "07:00", airports=["B"], until="10:00"))

    assert [leg.to for leg in legs(plan)] == ["N", "C", "B", "A"]


@pytest.mark.parametrize(
    ("trip", "words"),
    [
        ({"max_legs": 1}, "needs 1 fuel stop, but R1 may fly 1 leg"),
        ({"priority": "emergent"}, "an emergent patient flies nonstop"),
        ({"max_time_min": 109}, "needs 110 min"),
    ],
)
def test_a_fuel_stop_stays_inside_the_patients_limits(trip, words):
    [entry] = Desk(far_day(**trip)).plan.unserved

    assert words in entry.message


def test_an_urgent_patient_may_have_the_quickest_way_whatever_the_time_limit():
    plan = Desk(far_day(priority="urgent", max_time_min=80)).plan

    assert (unserved(plan), alerts(plan)) == ([], [("ride_time", "R1", 30)])


def test_a_forced_delivery_goes_by_a_fuel_stop():
    desk = Desk(far_day(max_legs=2))
    first = legs(desk.plan)[0].id

    plan = desk.send(event("leg_arrived", "08:20", leg=first, airport="A"))

    assert [(leg.to, leg.forced) for leg in legs(plan)[1:3]] == [("B", True), ("C", True)]
    assert ("too_many_legs", "R1", None) in alerts(plan)


def test_fuel_that_becomes_available_serves_a_patient_who_was_out_of_range():
    desk = Desk(far_day() | {"airports": AIRPORTS})
    assert [entry.reason for entry in desk.plan.unserved] == ["range"]

    assert unserved(desk.send(event("airport_changed", "07:00", airport="B", changes=FUEL))) == []


def test_a_crew_about_to_leave_for_one_fuel_stop_is_not_held_back_for_a_quicker_one():
    document = far_day(NORTH_OF_B, priority="urgent") | {"rules": {"notice_min": 15}}
    desk = Desk(document | {"airports": airports(NORTH_OF_B)})

    plan = desk.send(event("airport_changed", "07:58", airport="B", changes=FUEL))

    assert route(plan).startswith("A 08:00-08:44 [R1] N")


def sample(lon, from_deg, speed_kt, **fields):
    return {"lat": 0, "lon": lon, "from_deg": from_deg, "speed_kt": speed_kt} | fields


def minutes(plan):
    return [(leg.landing - leg.takeoff).seconds // 60 for leg in legs(plan)]


def test_each_leg_flies_in_the_wind_at_its_midpoint():
    """A to B has 60 kt behind it, B to C has 60 kt ahead, and at B the two cancel out."""
    winds = [sample(0.999, 270, 60), sample(2.997, 90, 60)]

    assert minutes(Desk(day(winds=winds, wind={"from_deg": 0, "speed_kt": 99})).plan) == [
        34,
        50,
        70,
    ]


@pytest.mark.parametrize(("cruise_ft", "tail_kt"), [(3000, 20), (15_000, 60), (30_000, 100)])
def test_an_aircraft_flies_in_the_wind_at_its_own_altitude(cruise_ft, tail_kt):
    winds = [sample(1, 270, 20, altitude_ft=6000), sample(1, 270, 100, altitude_ft=24_000)]
    aloft = Desk(day(fleet=[aircraft(cruise_ft=cruise_ft)], winds=winds)).plan

    assert minutes(aloft) == minutes(Desk(day(wind={"from_deg": 270, "speed_kt": tail_kt})).plan)


def test_a_new_wind_of_either_kind_replaces_the_other():
    desk = Desk(day())

    assert minutes(desk.send(event("wind_changed", "06:00", winds=[sample(1, 270, 60)])))[0] == 34
    calm = {"from_deg": 0, "speed_kt": 0}
    assert minutes(desk.send(event("wind_changed", "06:30", wind=calm)))[0] == 40
    assert "wind: is required" in refusal(desk, event("wind_changed", "06:40"))


def test_a_jet_stream_is_refused_only_for_an_aircraft_that_cruises_in_it():
    winds = [sample(1, 270, 20, altitude_ft=3000), sample(1, 270, 180, altitude_ft=18_000)]

    parse_day(day(fleet=[aircraft(airspeed_kt=140, cruise_ft=3000)], winds=winds))
    with pytest.raises(InputError, match="reaches 180 kt at 18000 ft, where P1 cruises at 140"):
        parse_day(day(fleet=[aircraft(airspeed_kt=140)], winds=winds))


@pytest.mark.parametrize(("closed_to", "flier"), [("P1", "P2"), ("P2", "P1")])
def test_a_closure_for_one_of_two_equal_aircraft_leaves_the_other_free(closed_to, flier):
    fog = closure("C", "00:00", "23:00") | {"aircraft": [closed_to]}

    plan = Desk(day(fleet=[aircraft(), aircraft("P2")], closures=[fog])).plan

    assert [each.aircraft for each in plan.routes] == [flier]


def test_a_closure_names_only_aircraft_of_the_day():
    fog = event("weather_delay", "07:00", airports=["C"], until="12:00", aircraft=["P9"])

    assert 'aircraft[0]: no aircraft "P9"' in refusal(Desk(day()), fog)
    with pytest.raises(InputError, match=r"closures\[0\].aircraft: no aircraft"):
        parse_day(day(closures=[closure("C", "08:00", "09:00") | {"aircraft": ["P9"]}]))


def test_a_report_lifts_what_its_own_kind_closed_and_never_what_a_person_did():
    def closing(at, since, until, **source):
        return event("weather_delay", at, airports=["C"], until=until, **source, **{"from": since})

    desk = Desk(day())
    desk.send(
        closing("06:00", "06:00", "09:00"),
        closing("06:01", "06:00", "10:00", source="metar"),
        closing("06:02", "06:00", "11:00", source="taf"),
        closing("06:03", "14:00", "15:00", source="taf"),
        event("airport_reopened", "07:00", airport="C", source="taf"),
        closing("06:30", "12:00", "13:00", source="taf"),
    )

    assert [(c.source, f"{c.until:%H:%M}") for c in desk.state.day.closures] == [
        (None, "09:00"),
        ("metar", "10:00"),
        ("taf", "07:00"),
    ]
