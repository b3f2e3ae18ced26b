"""Who must be told, what a promise binds, and when an alarm sounds."""

import re
from datetime import datetime, timedelta

import pytest

from engine import check_plan, portable
from tests.desk import Desk
from tests.reading import alerts, dear_aircraft, legs, messages, refusal, route, unserved
from tests.worlds import (
    aircraft,
    closure,
    day,
    event,
    request,
    sample_day,
    sample_events,
)

pytestmark = pytest.mark.usefixtures("warm_solver")


def untold(plan):
    return [entry.aircraft or entry.request for entry in plan.to_tell]


def alarms(plan):
    return [(alarm.kind, alarm.acknowledged) for alarm in plan.alarms]


def delay(until, at="06:00"):
    return event("aircraft_delayed", at, aircraft="P1", until=until)


def told(desk, at="06:30", **audience):
    return event("told", at, **{"version": desk.plan.version} | audience)


def nothing(at):
    return event("rules_changed", at, changes={})


def report(desk, kind, at, place=0, **fields):
    return event(kind, at, leg=legs(desk.plan)[place].id, **fields)


@pytest.mark.parametrize(("until", "expected"), [("08:10", []), ("08:11", ["P1", "R1"])])
def test_a_time_counts_once_it_has_moved_by_more_than_ten_minutes(until, expected):
    assert untold(Desk(day()).send(delay(until))) == expected


def test_small_changes_add_up_and_one_that_is_undone_needs_no_call():
    desk = Desk(day())
    assert untold(desk.send(delay("08:06"))) == []
    assert untold(desk.send(delay("08:12", at="06:10"))) == ["P1", "R1"]
    assert untold(desk.send(delay("08:00", at="06:20"))) == []


def test_an_entry_says_what_they_believe_and_what_is_true():
    _, hospital = Desk(day()).send(delay("09:00")).to_tell

    assert hospital.was == "leaves B at 09:10 on P1, lands at C at 09:50"
    assert hospital.now == "leaves B at 10:10 on P1, lands at C at 10:50"
    assert f"{hospital.due:%H:%M}" == "09:10"


def test_an_entry_outlives_other_events_until_its_own_audience_is_told():
    desk = Desk(day())
    desk.send(delay("09:00"))
    assert untold(desk.send(nothing("06:10"))) == ["P1", "R1"]
    assert untold(desk.send(told(desk, aircraft="P1"))) == ["R1"]
    assert untold(desk.send(told(desk, "06:40", request="R1"))) == []
    assert untold(desk.send(event("event_retracted", "06:50", event="told@06:30"))) == ["P1"]


def test_being_told_of_an_old_version_leaves_the_newer_change_to_tell():
    desk = Desk(day())
    desk.send(delay("09:00"))
    desk.send(delay("10:00", at="06:10"))

    crew, _ = desk.send(told(desk, version=2)).to_tell

    assert crew.was.startswith("A 09:00 to B") and crew.now.startswith("A 10:00 to B")


def test_a_word_that_arrives_late_does_not_undo_a_newer_one():
    desk = Desk(day())
    desk.send(delay("09:00"))
    desk.send(told(desk, "06:40", aircraft="P1"))

    assert untold(desk.send(told(desk, "06:20", version=1))) == ["R1"]


def test_a_hospital_hears_that_its_new_request_has_no_flight():
    desk = Desk(day())
    plan = desk.send(event("request_added", "06:00", request=request("R2", stretchers=3)))

    assert [(entry.request, entry.now) for entry in plan.to_tell] == [("R2", "no flight")]
    assert untold(desk.send(told(desk, request="R2"))) == []


def test_what_was_reported_is_no_news_to_those_who_saw_it():
    desk = Desk(day())
    plan = desk.send(report(desk, "leg_arrived", "10:30", place=1))

    assert [(entry.aircraft, entry.now) for entry in plan.to_tell] == [
        ("P1", "C 11:00 to A 12:10, empty")
    ]


def test_told_needs_a_version_that_exists_and_one_audience():
    desk = Desk(day())

    assert "no plan with the version 2" in refusal(desk, told(desk, version=2))
    assert "or neither" in refusal(desk, told(desk, request="R1", aircraft="P1"))


def test_a_told_pickup_is_never_planned_earlier():
    desk = Desk(day())
    desk.send(delay("09:00"))
    desk.send(told(desk, request="R1"))

    plan = desk.send(delay("08:00", at="06:40"))

    assert route(plan) == "A 08:00-08:40 B 10:10-10:50 [R1] C 11:20-12:30 A"
    assert untold(plan) == ["P1"]


def test_the_checker_refuses_a_pickup_before_its_promise():
    desk = Desk(day())
    early = desk.plan
    desk.send(delay("09:00"))
    desk.send(told(desk), delay("08:00", at="06:40"))

    hasty = desk.plan.model_copy(update={"routes": early.routes})

    assert "promised" in [v.rule for v in check_plan(desk.state, hasty, desk.plans[-2])]


@pytest.mark.parametrize(("rate", "flier"), [(600, "P1"), (6000, "P2")])
def test_a_promise_is_kept_unless_moving_it_is_worth_the_price(rate, flier):
    """P2 would keep the time for 1,250 more, with the change of aircraft."""
    fleet = [aircraft(), aircraft("P2", charter_cost_per_hour=1500)]
    desk = Desk(day(fleet=fleet, rules={"retime_cost_per_hour": rate}))

    plan = desk.send(told(desk, "05:00"), delay("09:00"))

    assert [each.aircraft for each in plan.routes] == [flier]
    assert plan.solve.objective == pytest.approx(4500 + min(rate, 1250))


def test_no_price_on_a_late_pickup_makes_it_better_to_leave_the_patient():
    desk = Desk(day(rules={"retime_cost_per_hour": 1_000_000}))

    assert unserved(desk.send(told(desk, "05:00"), delay("12:00"))) == []


def test_a_promise_does_not_hold_back_a_patient_who_has_become_urgent_or_is_due_sooner():
    for changes in ({"priority": "urgent"}, {"dropoff_before": "10:00"}):
        desk = Desk(day())
        desk.send(delay("09:00"))
        desk.send(told(desk), delay("08:00", at="06:40"))

        plan = desk.send(event("request_changed", "06:50", request="R1", changes=changes))

        assert f"{legs(plan)[1].takeoff:%H:%M}" == "09:10"


def test_a_patient_whom_only_the_promise_keeps_from_flying_has_a_remedy():
    desk = Desk(day())
    desk.send(delay("12:00"))
    desk.send(told(desk), delay("08:00", at="06:40"))
    fog = event("weather_delay", "06:50", airports=["B"], until="23:00", **{"from": "11:00"})

    [entry] = desk.send(fog).unserved

    assert (entry.reason, entry.remedy.type) == ("promised", "told")
    assert unserved(desk.after(entry.remedy)) == []


def test_just_in_time_leaves_a_promised_pickup_where_it_was_told():
    requests = [request("R1", "B", "D"), request("R2", "C", "D", pickup_after="11:00")]
    desk = Desk(day(requests, rules={"departures": "just_in_time"}))
    later = event("request_changed", "06:40", request="R2", changes={"pickup_after": "11:20"})

    assert f"{legs(desk.send(told(desk), later))[1].takeoff:%H:%M}" == "09:50"


def test_a_replay_makes_the_same_promises():
    desk = Desk(day())
    desk.send(nothing("05:00"), nothing("05:10"), delay("09:00"))
    desk.send(told(desk), delay("08:00", at="06:40"))

    again = Desk(day())
    for each in portable(desk.state):
        again.send(each.model_dump(mode="json"))

    assert route(again.plan) == route(desk.plan)


def test_an_aircraft_that_never_reports_its_landing_is_overdue():
    desk = Desk(sample_day("cases/overdue-aircraft"))

    plan = desk.send(*sample_events("cases/overdue-aircraft"))

    assert alerts(plan) == [("overdue", "A", 178)]


def test_the_clock_alone_raises_the_alarm_at_the_time_that_the_plan_names():
    desk = Desk(day(), now=datetime.fromisoformat("2027-01-12T07:00-05:00"))
    desk.now += timedelta(hours=1)
    due = desk.send(report(desk, "leg_departed", "08:00")).next_alarm_at

    desk.now = due - timedelta(minutes=1)
    assert (f"{due:%H:%M}", alarms(desk.send())) == ("09:10", [])
    desk.now = due
    assert (alarms(desk.send()), desk.plan.next_alarm_at) == ([("overdue", False)], None)


def test_a_flight_that_is_only_assumed_is_never_overdue():
    assert Desk(day()).send(nothing("15:00")).alarms == ()


@pytest.mark.parametrize(
    ("kind", "place", "fields"),
    [("leg_arrived", 0, {}), ("leg_departed", 1, {}), ("leg_estimated", 0, {"landing": "09:30"})],
)
def test_a_report_on_the_leg_or_a_later_one_ends_overdue(kind, place, fields):
    desk = Desk(day())
    assert messages(desk.send(report(desk, "leg_departed", "08:00"), nothing("09:15")), "overdue")

    assert not messages(desk.send(report(desk, kind, "09:20", place, **fields)), "overdue")


def test_an_acknowledged_alarm_stays_quiet_until_its_trouble_comes_back():
    desk = Desk(day(rules={"untold_alarm_min": None}))
    [first] = desk.send(report(desk, "leg_departed", "08:00"), nothing("09:15")).alarms

    desk.send(event("alarm_acknowledged", "09:16", alarm=first.key))
    assert alarms(desk.send(nothing("09:18"))) == [("overdue", True)]
    assert alarms(desk.send(report(desk, "leg_estimated", "09:20", landing="09:30"))) == []
    assert alarms(desk.send(nothing("10:00"))) == [("overdue", False)]
    assert "no plan of this day" in refusal(desk, event("alarm_acknowledged", "10:01", alarm="x"))


def test_an_estimate_moves_the_landing_and_what_follows_but_reports_no_takeoff():
    desk = Desk(day())

    plan = desk.send(report(desk, "leg_estimated", "08:20", landing="09:00"))

    assert route(plan) == "A 08:00-09:00 B | 09:30-10:10 [R1] C 10:40-11:50 A"
    assert (legs(plan)[0].estimated, legs(plan)[0].departed) == (True, False)
    landed = legs(desk.send(report(desk, "leg_arrived", "08:55")))[0]
    assert (f"{landed.landing:%H:%M}", landed.estimated) == ("08:55", False)


def test_an_estimate_is_for_a_flight_in_the_air():
    desk = Desk(day())
    desk.send(report(desk, "leg_arrived", "08:40"))

    def refused(at, place, landing):
        return refusal(desk, report(desk, "leg_estimated", at, place, landing=landing))

    assert "was reported to land at 08:40" in refused("08:45", 0, "09:00")
    assert "has not left" in refused("08:45", 1, "10:00")
    assert "09:20 is before at, 09:30" in refused("09:30", 1, "09:20")


def test_a_flight_into_a_closed_airport_keeps_its_alert_until_its_landing_is_reported():
    document = day(
        fleet=[aircraft(barred_airports=["E"])], closures=[closure("D", "08:00", "12:00")]
    )
    desk = Desk(document)
    desk.send(event("weather_delay", "09:20", airports=["C"], until="10:00"))

    [alert] = desk.send(nothing("13:00")).alerts

    assert (alert.kind, alert.alternates[0]) == ("closed_airport", "B")
    assert not {"C", "D", "E"} & set(alert.alternates)
    assert not re.search("[a-z]_[a-z]", alert.message)
    landed = desk.send(report(desk, "leg_arrived", "10:10", place=1, airport="B"))
    assert messages(landed, "closed_airport") == []


def test_only_an_urgent_patient_who_is_left_out_raises_an_alarm():
    calls = [request("R1", stretchers=3), request("U1", stretchers=3, priority="urgent")]

    assert [(a.kind, a.request) for a in Desk(day(calls)).plan.alarms] == [("unserved", "U1")]


def test_a_change_is_quiet_until_its_takeoff_is_near_and_once_the_crew_knows():
    desk = Desk(day())
    plan = desk.send(delay("09:00"))

    assert (alarms(plan), f"{plan.next_alarm_at:%H:%M}") == ([], "07:00")
    assert alarms(desk.send(nothing("07:00"))) == [("untold_takeoff", False)]
    assert alarms(desk.send(told(desk, "07:05", aircraft="P1"))) == []


def test_a_patient_who_is_set_down_is_an_alarm_until_they_fly_on():
    requests = [request("R1", "B", "D"), request("R2", "C", "D")]
    desk = Desk(day(requests, [aircraft(), dear_aircraft()], rules={"untold_alarm_min": None}))

    plan = desk.send(event("aircraft_unavailable", "09:20", aircraft="P1"))

    assert [alarm.kind for alarm in plan.alarms] == ["handover", "stranded"]
    assert [alarm.kind for alarm in desk.send(nothing("10:30")).alarms] == ["stranded"]


def test_an_airstrip_can_be_added_used_and_put_right():
    desk = Desk(day([]))

    def strip(at, code="MINE", lon=1.998):
        return event("airport_added", at, airport={"code": code, "lat": 0, "lon": lon})

    desk.log(strip("06:00", lon=3.996))
    plan = desk.send(event("request_added", "06:05", request=request("R1", "MINE", "A")))
    assert route(plan) == "A 08:00-09:10 MINE 09:40-10:50 [R1] A"
    assert "MINE is already an airport" in refusal(desk, strip("06:10"))
    assert "CYQT is already an airport" in refusal(desk, strip("06:10", "CYQT"))
    plan = desk.send(event("event_retracted", "06:15", event="airport_added@06:00"), strip("06:20"))
    assert route(plan) == "A 08:00-08:40 MINE 09:10-09:50 [R1] A"


def test_a_hospitals_contact_can_be_changed_and_stays_out_of_the_plan():
    desk = Desk(day())
    ward = {"name": "Lakeside General", "phone": "807-555-0101"}

    plan = desk.send(
        event("request_changed", "05:00", request="R1", changes={"sending": ward}), delay("09:00")
    )

    assert desk.state.requests["R1"].sending.model_dump() == ward
    assert "Lakeside" not in plan.model_dump_json()
