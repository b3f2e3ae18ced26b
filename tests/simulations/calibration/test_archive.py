import pytest

import engine
from engine.model.airports import Airport
from simulations.calibration.archive import ArchivedDay
from simulations.calibration.ground import fit_ground
from simulations.calibration.records import Records, Stay
from tests.desk import Desk
from tests.worlds import closure, day, event, request


def records_of(document, log):
    parsed, records = engine.parse_day(document), Records()
    ArchivedDay("log", parsed, [engine.parse_event(each, parsed) for each in log]).add_to(records)
    return records


def archived(*reports):
    """Each report is a type, a time, the leg's place in the route, and perhaps more fields."""
    desk = Desk(day())
    legs = [leg.id for leg in desk.plan.routes[0].legs]
    for type, at, leg, *more in reports:
        desk.send(event(type, at, **({} if leg is None else {"leg": legs[leg]}), **dict(more)))
    return records_of(day(), [x.model_dump(mode="json") for x in engine.portable(desk.state)])


def flown(origin, destination, takeoff, landing, **more):
    route = {"from": origin, "to": destination, "takeoff": takeoff, "landing": landing}
    return event("flight_recorded", landing, aircraft="P1", **route, **more)


LEFT, LANDED = ("leg_departed", "08:02", 0), ("leg_arrived", "08:47", 0)


@pytest.mark.usefixtures("warm_solver")
@pytest.mark.parametrize(
    ("reports", "minutes"),
    [
        ([LEFT, LANDED], [45]),
        ([LEFT], []),
        ([LANDED], []),
        ([LEFT, ("leg_estimated", "08:55", 0, ("landing", "08:55"))], []),
        ([LEFT, LANDED, ("leg_arrived", "08:50", 0)], [48]),
        ([LEFT, LANDED, ("leg_departed", "08:04", 0)], [43]),
        ([LEFT, LANDED, ("event_retracted", "08:50", None, ("event", "leg_departed@08:02"))], []),
    ],
)
def test_a_leg_counts_only_with_a_standing_report_of_each_end(reports, minutes):
    records = archived(*reports)
    assert [flight.minutes for flight in records.flights] == minutes
    assert len(records.unused) == 1 - len(minutes)


def test_a_flight_has_the_wind_that_was_stated_at_its_takeoff():
    gust = event("wind_changed", "08:20", wind={"from_deg": 90, "speed_kt": 50})
    log = [gust, flown("A", "B", "08:00", "08:40"), flown("B", "C", "09:20", "10:00")]
    records = records_of(day(wind={"from_deg": 0, "speed_kt": 10}), log)
    assert [flight.wind for flight in records.flights] == pytest.approx([10, 50j])


@pytest.mark.parametrize(
    ("document", "second", "stays"),
    [
        (day(), {}, [42]),
        (day(), {"unconfirmed": ["takeoff"]}, []),
        (day([request(pickup_after="09:20")]), {}, []),
        (day([request(pickup_ground_min=40)]), {}, []),
        (day(closures=[closure("B", "08:50", "09:20")]), {}, []),
    ],
)
def test_a_stay_counts_unless_something_else_kept_the_aircraft(document, second, stays):
    log = [
        flown("A", "B", "08:00", "08:40"),
        flown("B", "C", "09:22", "10:00", patients=["R1"], **second),
    ]
    assert [stay.minutes for stay in records_of(document, log).stays] == stays


def test_the_turnaround_is_the_median_and_a_slow_airport_gets_its_own():
    usual, slow = Airport(code="CYQT"), Airport(code="CYXL")
    stays = [Stay(usual, minutes) for minutes in [*range(36, 45), 170] * 4]
    fit = fit_ground([*stays, *(Stay(slow, minutes) for minutes in range(56, 65))], None)
    assert fit.rule.proposed_min == 40
    assert {airport.code: found.proposed_min for airport, found in fit.airports.items()} == {
        "CYXL": 60
    }
    assert fit_ground(stays[:7], None).rule.proposed_min == 30
