"""Reading days and events."""

import subprocess
import sys

import pytest

from engine import InputError, parse_day, parse_event
from tests.worlds import AIRPORTS, aircraft, closure, day, event, request


def faults(document):
    with pytest.raises(InputError) as refused:
        parse_day(document)
    return [str(problem) for problem in refused.value.problems]


def known_time(**fields):
    return {"from": "A", "to": "B", "minutes": 9} | fields


@pytest.mark.parametrize(
    ("document", "expected"),
    [
        ([], "a day should be a JSON object, not a list"),
        (day(date="12/01/2027"), "date: should be a date such as 2027-01-12"),
        (day(timezone="America/Torono"), "Did you mean America/Toronto?"),
        (day([request(origin="Kenora")]), 'origin: no airport "Kenora". Did you mean CYQK'),
        (day([request(escort=1)]), 'escort: unknown field "escort". Did you mean escorts?'),
        (day([request(priority="Urgent")]), 'not "Urgent". Did you mean urgent?'),
        (day([request(escorts=True)]), "escorts: should be a number, not true or false"),
        (day([request(escorts=1.5)]), "escorts: should be a whole number, not 1.5"),
        (day([request(id=7)]), "requests[0].id: should be text, not 7"),
        (day([request(), request()]), 'requests[1].id: "R1" is repeated: requests[0] has it'),
        (day([request("R1", "YQT", "cyqt")]), "R1 has CYQT as both its origin and its destination"),
        (
            day([request(pickup_after="22:00", dropoff_before="02:00")]),
            "02:00 is before pickup_after, 22:00. For the next day, write 2027-01-13T02:00",
        ),
        (day([request(pickup_after="25:00")]), 'pickup_after: "25:00" is not a time'),
        (day([request(pickup_after="\ud800")]), 'pickup_after: "?" is not a time'),
        (day([request(pickup_after="02:30")], date="2027-03-14"), "does not exist"),
        (day([request(pickup_after="01:30")], date="2027-11-07"), "is ambiguous"),
        (day(fleet=[aircraft(), aircraft()]), 'aircraft[1].id: "P1" is repeated'),
        (day(fleet=[aircraft(airspeed_kt=float("nan"))]), "should be a finite number, not NaN"),
        (day(fleet=[aircraft(stretchers=3)]), "aircraft[0].escort_capacity: P1 has 3 stretchers"),
        (day(fleet=[aircraft(barred_airports=["A"])]), "A is the base of P1"),
        (day(fleet=[aircraft(latest_start="07:00")]), "latest_start: 07:00 is before start"),
        (day(wind={"from_deg": 0, "speed_kt": 240}), "wind.speed_kt: the wind, 240 kt, must be"),
        (day(airports=AIRPORTS + AIRPORTS[:1]), 'airports[6].code: "A" is repeated'),
        (day(closures=[closure("A", "10:00", "09:00")]), "closures[0].until: 09:00 is before from"),
        (day(flight_times=[known_time(), known_time()]), 'flight_times[1]: "A to B for any'),
        (day(flight_times=[known_time(aircraft="P9")]), 'no aircraft "P9"'),
        (day(rules={"unserved_cost": {"routine": 1}}), "rules.unserved_cost.routine: unknown"),
        (day([request()] * 501), "requests: a day holds at most 500 requests, and this has 501"),
    ],
)
def test_a_fault_is_named_with_its_place_and_cause(document, expected):
    [fault] = faults(document)
    assert expected in fault


def test_faults_in_and_between_fields_are_reported_together():
    document = day([request(origin="nowhere"), request("R2", "B", "B")], wnid={})
    assert [fault.split(":")[0] for fault in faults(document)] == [
        "requests[0].origin",
        "wnid",
        "requests[1].destination",
    ]


def test_a_refusal_never_repeats_a_note():
    assert "Jane" not in str(faults(day([request(note="Jane\ud800"), request(note="Jane" * 2000)])))


def test_a_parsed_day_lists_the_built_in_airports_that_it_uses_and_reads_back_the_same():
    parsed = parse_day(day([request("R1", "yqt", "CYXL")], [aircraft(base="YYZ")], airports=[]))
    assert [airport.code for airport in parsed.airports] == ["CYQT", "CYXL", "CYYZ"]
    assert parse_day(parsed.model_dump(mode="json")) == parsed


def test_the_days_own_airport_overrides_the_built_in_one_under_either_code():
    own = {"code": "CYQT", "lat": 1, "lon": 2}
    parsed = parse_day(day([request("R1", "YQT", "A")], airports=[*AIRPORTS, own]))
    assert [airport.lat for airport in parsed.airports if airport.code == "CYQT"] == [1]


@pytest.mark.parametrize(
    ("document", "expected"),
    [
        ("text", "an event should be a JSON object"),
        ({"id": "e1"}, "type: is required"),
        ({"id": "e1", "type": ["x"]}, "type: no event type a list"),
        (event("weather_dleay", "09:00"), "Did you mean weather_delay?"),
        ({"type": "aircraft_locked", "aircraft": "P1"}, "id: is required"),
        (event("weather_delay", "09:00", airports=[], until="10:00"), "airports: holds too few"),
        (event("weather_delay", "09:00", airports=["?"], until="10:00"), "airports[0]: no airport"),
        (event("rules_changed", "09:00", changes={"notice": 1}), "Did you mean notice_min?"),
    ],
)
def test_a_malformed_event_is_refused_by_name(document, expected):
    with pytest.raises(InputError) as refused:
        parse_event(document, parse_day(day()))
    [problem] = refused.value.problems
    assert expected in str(problem)


def test_importing_the_engine_does_not_load_the_optimiser():
    probe = "import sys, engine; sys.exit(any(m in sys.modules for m in ('numba', 'ortools')))"
    assert subprocess.run([sys.executable, "-c", probe], check=False).returncode == 0
