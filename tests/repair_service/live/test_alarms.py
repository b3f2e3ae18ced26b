"""Alarms that the clock raises. P1 leaves A at 08:00, is due at 08:40, and is overdue at 09:10."""

import datetime as dt

import pytest

from engine import Plan
from repair_service.cli.report import show_plan
from repair_service.clock import Clock
from repair_service.live.alarm_times import AlarmTimes
from tests import stores
from tests.servers import eventually
from tests.worlds import aircraft, request


def take_off(desk, time="08:00"):
    plan = desk.seed(0, fleet=[aircraft(start=time)])
    desk.set_clock(time)
    desk.send(0, "leg_departed", leg=plan["routes"][0]["legs"][0]["id"])
    return desk.plan(0)


def due(desk):
    """As a service that has just started sees it."""
    with desk.service.database.read() as connection:
        return desk.today in [h.date for h in AlarmTimes(desk.service.clock).heads_due(connection)]


def test_an_overdue_aircraft_raises_one_new_version_and_no_event(desk, replicas):
    before, other = take_off(desk), replicas[1]
    other.set_clock("09:09")
    assert not due(other)
    other.set_clock("09:10")
    assert due(other)

    desk.set_clock("09:10")
    after = eventually(lambda: (plan := desk.plan(0))["alarms"] and plan)

    assert [alarm["kind"] for alarm in after["alarms"]] == ["overdue"]
    assert (after["version"], after["seq"]) == (before["version"] + 1, before["seq"])
    assert len(desk.log(0)) == 1
    assert not due(other)
    assert not other.portal.call(other.service._repairer._take_turn, desk.today)


def test_yesterday_raises_its_alarm_and_stays_in_play_until_the_landing_is_reported(desk):
    leg = take_off(desk, "11:00")["routes"][0]["legs"][0]["id"]
    desk.set_clock("06:00", 1)
    [alarm] = eventually(lambda: desk.plan(0)["alarms"])

    def routed(type, **fields):
        answer = desk.http.post("/api/events", json={"id": type, "type": type, **fields}).json()
        return [day["date"] for day in answer["days"]]

    assert str(desk.today) in desk.http.get("/api/now").json()["dates"]
    assert routed("alarm_acknowledged", alarm=alarm["key"]) == [str(desk.today)]
    assert desk.plan(0)["alarms"] == [alarm | {"acknowledged": True}]
    desk.send(0, "leg_arrived", leg=leg, at="11:40")
    assert str(desk.today) not in desk.http.get("/api/now").json()["dates"]
    # A slow desk acknowledges what only an older plan holds.
    assert routed("alarm_acknowledged", id="late", alarm=alarm["key"]) == [str(desk.today)]


@pytest.mark.parametrize("final", [True, False])
def test_a_repair_that_was_cut_short_is_due_and_nothing_is_under_the_events_clock(database, final):
    alarm = {"next_alarm_at": f"{stores.DATE}T09:00-05:00"}
    stores.publish(database, stores.seed(database), final=final, **alarm)
    early = dt.datetime.fromisoformat(f"{stores.DATE}T08:00-05:00")

    with database.read() as connection:
        assert bool(AlarmTimes(Clock.fast(early, 1)).heads_due(connection)) != final
        assert AlarmTimes(Clock.of("events")).heads_due(connection) == []


def test_a_printed_plan_shows_each_alarm_once_and_whom_to_tell(desk, capsys):
    take_off(desk)
    desk.set_clock("09:10")
    desk.send(0, "request_added", request=request("R2", pickup_after="15:00"))
    plan = Plan.model_validate(desk.plan(0))

    show_plan(plan, as_json=False)

    text = " ".join(capsys.readouterr().out.split())
    assert f"ALARM: {plan.alarms[0].message} [{plan.alarms[0].key}]" in text
    assert text.count(plan.alarms[0].message) == 1
    assert {entry.message in text for entry in plan.to_tell} == {True}


def test_acknowledging_tomorrows_alarm_leaves_the_day_open_to_a_planner(desk):
    too_many = [request(priority="urgent", stretchers=9)]
    [alarm] = desk.seed(1, too_many)["alarms"]
    desk.send(1, "alarm_acknowledged", alarm=alarm["key"])

    assert [alarm["acknowledged"] for alarm in desk.seed(1, too_many)["alarms"]] == [False]
