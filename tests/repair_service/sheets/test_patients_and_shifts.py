"""The columns for seats, weights, return trips and rosters."""

import datetime as dt

import pytest

import engine
from engine import InputError
from repair_service.sheets.reader import SourceFile
from repair_service.sheets.template import day_workbook
from tests import worlds
from tests.desk_sheets.writing import Tab, text, xlsx

BASE = {"date": dt.date(2027, 1, 12), "timezone": "America/Toronto", "aircraft": [], "requests": []}
CABIN = "Base,Level of Care,Stretchers,Escort Capacity,Airspeed"
RATES = "Fuel Cost,Charter Cost,Advanced Charter Cost,Detention Cost"


def read(data, base=BASE):
    return SourceFile("f", data).read(base)


def roster(headings, *rows, base=BASE):
    lines = (f"YQT,critical,1,2,240,1,1,1,1,{row}" for row in rows)
    return read(text(f"{CABIN},{RATES},{headings}", *lines), base)


def test_every_such_field_comes_back_from_the_template():
    first = {"seats": 4, "payload_kg": 412.5, "max_flight_min": 480, "start_airport": "B"}
    night = {"start": "19:00", "max_duty_min": 660, "may_end_away": True}
    outbound = {"stretchers": 0, "weight_kg": 81.5, "dropoff_before": "11:00"}
    back = {"pickup_after": "13:00", "pickup_ground_min": 40, "dropoff_ground_min": 35}
    document = worlds.day(
        [worlds.request("OUT", **outbound), worlds.request("R", "C", "B", return_of="OUT", **back)],
        [
            worlds.aircraft("DAY", airframe="GABC", crew="Blue", **first),
            worlds.aircraft("NIGHT", airframe="GABC", crew="Red", **night),
        ],
        airports=[*worlds.AIRPORTS, {"code": "CYQT", "turnaround_min": 20}],
        rules={
            "grace_min": 15,
            "min_rest_min": 660,
            "departures": "just_in_time",
            "late_cost_per_hour": {"urgent": 7},
        },
    )
    day = engine.parse_day(document)
    reading = read(day_workbook(day), base={})
    assert (reading.day, reading.warnings) == (day, ())


@pytest.mark.parametrize(
    ("heading", "cell", "field", "value"),
    [
        ("Weight", "80", "weight_kg", 80),
        ("Pt weight (lbs)", "200", "weight_kg", 90.72),
        ("Poids", "200 livres", "weight_kg", 90.72),
        ("Mobility", "Wheelchair", "stretchers", 0),
        ("Mobilité", "civière", "stretchers", 1),
        ("Assis", "oui", "stretchers", 0),
        ("Seated", "no", "stretchers", 1),
        ("Bedside time at pickup", "0:45", "pickup_ground_min", 45),
        ("Temps au sol à l'arrivée", "1 h", "dropoff_ground_min", 60),
    ],
)
def test_a_request_is_read_in_a_desks_words(heading, cell, field, value):
    [request] = read(text(f"Origin,Destination,{heading}", f"YQT,YTS,{cell}")).day.requests
    assert getattr(request, field) == value


def test_a_seated_patient_with_a_stretcher_is_refused():
    with pytest.raises(InputError, match="row 2, Seated: says yes"):
        read(text("Origin,Destination,Stretchers,Seated", "YQT,YTS,1,y"))


@pytest.mark.parametrize(
    ("heading", "cell", "field", "value"),
    [
        ("Shift End", "0700", "max_duty_min", 720),
        ("Fin de quart", "23h30", "max_duty_min", 270),
        ("Shift End", "1100Z", "max_duty_min", 660),
        ("Duty length (h)", "10", "max_duty_min", 600),
        ("Seats", "4", "seats", 4),
        ("Charge utile (lb)", "1000", "payload_kg", 453.59),
        ("Max flight hours", "8", "max_flight_min", 480),
        ("Équipage", "Bleu", "crew", "Bleu"),
        ("Starts at", "YTS", "start_airport", "CYTS"),
        ("May overnight", "Y", "may_end_away", True),
    ],
)
def test_a_shift_is_read_in_a_desks_words(heading, cell, field, value):
    [shift] = roster(f"Start,{heading}", f"1900,{cell}").day.aircraft
    assert getattr(shift, field) == value


def test_a_shift_through_a_clock_change_ends_when_the_roster_says():
    autumn = BASE | {"date": dt.date(2027, 11, 6)}
    [shift] = roster("Start,End", "1900,0700", base=autumn).day.aircraft
    assert shift.max_duty_min == 13 * 60


def test_a_shifts_end_and_length_must_agree():
    with pytest.raises(InputError, match="row 3, End: makes the shift 600 min long"):
        roster("Start,End,Shift Length", "0700,1900,720", "0700,1700,720")


def test_a_tail_names_a_shift_that_has_no_id_and_links_those_that_share_it():
    fleet = roster("Tail,Start", "GABC,0700", "GABC,1900", "GXYZ,0700").day.aircraft
    assert [(shift.id, shift.airframe) for shift in fleet] == [
        ("GABC-0700", "GABC"),
        ("GABC-1900", "GABC"),
        ("GXYZ", None),
    ]
    [shift] = roster("Callsign,Tail,Start", "Med 1,GABC,0700").day.aircraft
    assert (shift.id, shift.airframe) == ("Med 1", "GABC")


def test_a_crew_is_one_only_if_it_is_not_on_two_shifts_at_once():
    twice = roster("Start,Crew", "0100,Blue", "2200,Blue")
    assert [shift.crew for shift in twice.day.aircraft] == ["Blue", "Blue"]
    at_once = roster("Start,Crew", "0700,Day", "0800,Day", "1900,Night")
    assert {shift.crew for shift in at_once.day.aircraft} == {None}
    assert '"Day" is on two shifts at once' in at_once.warnings[0].message


def test_a_built_in_airport_needs_only_its_turnaround_and_rules_are_read_in_french():
    airports = Tab("Airports", [["Code", "Escale"], ["CYQT", 20]])
    rules = Tab("Paramètres", [["Repos minimal", "11 h"], ["Départs", "juste à temps"]])
    day = read(xlsx(airports, rules)).day
    assert [airport.turnaround_min for airport in day.airports] == [20]
    assert (day.rules.min_rest_min, day.rules.departures) == (660, "just_in_time")
