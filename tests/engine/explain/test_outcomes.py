"""The day report's patients and crews. P1 flies A-B at 08:00, B-C at 09:10, and then home."""

from engine.explain import day_report
from tests.desk import Desk
from tests.worlds import aircraft, day, event, request


def report(desk):
    return day_report(desk.state, desk.plans[0], desk.plan)


def test_response_lateness_duty_and_the_unserved():
    urgent = request(priority="urgent", pickup_after="08:30", dropoff_before="09:30")
    found = report(Desk(day([urgent, request("R2", dropoff_before="08:00")], currency="AUD")))

    [patient], [duty] = found.patients, found.duties
    assert (patient.response_min, patient.late_min, found.currency) == (40, 20, "AUD")
    assert (duty.hours, duty.limit_hours) == (3.5, 12)
    assert [(each.request, each.airport) for each in found.unserved] == [("R2", "B")]
    assert [(p.priority, p.served, p.unserved, p.late) for p in found.priorities] == [
        ("urgent", 1, 0, 1),
        ("non_urgent", 0, 1, 0),
    ]


def test_no_ready_time_gives_no_response_and_a_crew_on_call_starts_with_its_flight():
    fleet = [aircraft(start="06:00", latest_start="12:00")]
    found = report(Desk(day([request()], fleet)))
    assert found.priorities[0].mean_response_min is None

    desk = Desk(day([request("R1", "A", "B", pickup_after="09:00")], fleet))
    assert f"{report(desk).duties[0].start:%H:%M}" == "09:00"


def test_an_overdue_aircraft_is_not_assumed_to_have_flown_on_and_keeps_the_day_open():
    desk = Desk(day())
    first = desk.plan.routes[0].legs[0].id
    desk.send(event("leg_departed", "08:00", leg=first))
    desk.send(event("wind_changed", "15:00", wind={"from_deg": 0, "speed_kt": 0}))
    found = report(desk)
    assert dict(found.movements) == {"reported": 1, "assumed": 0, "awaited": 1, "to_come": 4}
    assert not found.closed

    desk.send(event("leg_arrived", "08:40", leg=first))
    found = report(desk)
    assert dict(found.movements) == {"reported": 2, "assumed": 4, "awaited": 0, "to_come": 0}
    assert found.closed
