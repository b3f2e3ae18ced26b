"""What one day leaves to the next."""

import pytest

from engine.state.links import previous_day_change, takeovers
from tests.desk import Desk
from tests.reading import alerts, legs, refusal, route, shared_day, unserved
from tests.worlds import aircraft, day, event, request

pytestmark = pytest.mark.usefixtures("warm_solver")


def next_day(*fleet, date="2027-01-13", **changes):
    return Desk(day(fleet=fleet or None, date=date, **changes))


def follow(today, tomorrow):
    """Send tomorrow its event, which is then needed no more."""
    change = previous_day_change(today.state, today.plan, tomorrow.state)
    plan = tomorrow.send(change.model_dump(mode="json"))
    assert previous_day_change(today.state, today.plan, tomorrow.state) is None
    return plan


def stranded_at_c():
    today = Desk(day())
    today.send(event("aircraft_delayed", "09:20", aircraft="P1", until="19:30"))
    return today


def test_an_ordinary_day_leaves_nothing():
    today = Desk(day())

    assert previous_day_change(today.state, today.plan, next_day().state) is None


def test_the_same_crew_starts_where_it_was_stranded_and_the_plan_says_why():
    plan = follow(stranded_at_c(), next_day())

    assert route(plan).startswith("C 08:00-08:40 B")
    assert plan.changes.summary.startswith("The day before now leaves P1 at C.")


def test_another_crew_is_not_planned_from_base():
    plan = follow(stranded_at_c(), next_day(aircraft(crew="other")))

    assert (plan.routes, alerts(plan)) == ((), [("away_from_base", "P1", None)])


def test_an_airport_that_only_the_day_before_knew_is_brought_along():
    tomorrow = next_day(requests=[], airports=[{"code": "A", "lat": 0, "lon": 0}])

    assert route(follow(stranded_at_c(), tomorrow)) == "C 08:00-09:10 A"


def test_a_breakdown_lasts_through_days_that_do_not_list_the_airframe_until_it_is_mended():
    today, tomorrow, after = Desk(day()), next_day(aircraft("other")), next_day(date="2027-01-14")
    today.send(event("aircraft_unavailable", "09:20", aircraft="P1"))
    follow(today, tomorrow)

    grounded = follow(tomorrow, after)
    assert [kind for kind, *_ in alerts(grounded)] == ["away_from_base", "out_of_service"]

    today.send(event("aircraft_available", "12:00", aircraft="P1"))
    follow(today, tomorrow)
    assert route(follow(tomorrow, after)).startswith("A 08:00")


def test_an_airframe_that_broke_down_in_the_air_is_not_brought_home_before_it_has_landed():
    today, tomorrow = Desk(day(fleet=[aircraft(start="23:00")])), next_day(aircraft(crew="other"))
    broken = today.send(event("aircraft_unavailable", "2027-01-13T00:20", aircraft="P1"))
    follow(today, tomorrow)

    plan = tomorrow.send(event("aircraft_available", "07:00", aircraft="P1", airport="A"))

    assert (legs(plan)[0].kind, legs(plan)[0].from_) == ("diversion", "C")
    assert legs(plan)[0].takeoff >= legs(broken)[-1].landing


def test_a_night_crew_that_lands_late_holds_the_airframe_and_needs_its_rest():
    today = Desk(day(fleet=[aircraft(start="23:00")]))

    other_crew = follow(today, next_day(aircraft(start="02:00", crew="other")))
    same_crew = follow(today, next_day())

    assert (route(other_crew)[:7], route(same_crew)[:7]) == ("A 03:00", "A 12:30")


def test_a_known_outage_reaches_into_the_next_day():
    today = Desk(day())
    outage = {"aircraft": "P1", "from": "22:00", "until": "2027-01-13T09:00"}
    today.send(event("aircraft_unavailable", "12:00", **outage))

    assert route(follow(today, next_day())).startswith("A 09:00")


def test_a_night_crew_takes_no_call_once_the_next_day_has_flown_its_airframe():
    today = Desk(day([], [aircraft(start="22:00")]))
    tomorrow = next_day(aircraft(start="06:00", crew="other"))
    assert takeovers(today.state, tomorrow.state, tomorrow.plan) == []
    tomorrow.send(event("rules_changed", "06:05", changes={}))

    [taken] = takeovers(today.state, tomorrow.state, tomorrow.plan)
    call = request("E", "A", "B", priority="emergent")
    plan = today.send(
        taken.model_dump(mode="json"), event("request_added", "2027-01-13T06:10", request=call)
    )

    assert (legs(plan), unserved(plan)) == ([], ["E"])
    assert takeovers(today.state, tomorrow.state, tomorrow.plan) == []


def test_a_patient_who_is_carried_over_stays_listed_and_is_not_flown_on():
    desk = Desk(shared_day())
    carry = event("request_carried_over", "10:00", request="R1", to="2027-01-13")
    assert "is still on board" in refusal(desk, carry)
    desk.send(event("aircraft_unavailable", "09:20", aircraft="P1"))
    desk.send(carry)

    plan = desk.send(event("aircraft_available", "12:00", aircraft="P1"))

    assert [(entry.request, entry.reason) for entry in plan.unserved] == [("R1", "carried_over")]
