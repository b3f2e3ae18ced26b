"""The nightly job in a real service, whose clock the tests set. Each has a week of its own."""

import datetime as dt
import itertools
import os
import shutil
import time
from dataclasses import replace
from pathlib import Path

import pytest
from anyio.from_thread import start_blocking_portal

from engine.model.atlas import zone
from repair_service.nightly import inbox
from repair_service.nightly.schedule import run_what_is_due
from tests import worlds
from tests.centre import DAY, Centre
from tests.servers import Server, eventually

SHEET = "ID,Origin,Destination\nS1,B,C\n"

_weeks = (dt.date(2028, 1, 3) + 7 * DAY * week for week in itertools.count())


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    with start_blocking_portal() as portal:
        centre = Centre(tmp_path_factory.mktemp("nightly"), portal)
        with portal.wrap_async_context_manager(centre.service.running()):
            assert centre.http.put("/api/standing", json=worlds.day()).is_success
            yield centre


@pytest.fixture
def centre(running, monkeypatch):
    """It is noon, and today was planned last night."""
    monkeypatch.setattr(inbox, "SETTLING_S", 0)
    shutil.rmtree(running.inbox, ignore_errors=True)
    running.inbox.mkdir()
    running.today = next(_weeks)
    running.set_clock("20:00", days=-1)
    running.http.post(running.path(0, "/nightly"))
    running.set_clock("12:00")
    return running


def test_tomorrow_is_planned_at_the_set_time_and_once(centre):
    centre.http.post(centre.path(1, "/bookings"), json=worlds.request("B1"))
    (centre.inbox / "sheet.csv").write_text(SHEET)
    (centre.inbox / "~$sheet.csv").write_text("a lock file")
    centre.beat("18:59")
    assert centre.requests(1) is None
    centre.beat("19:00")
    centre.beat("19:01")
    assert centre.requests(1) == ["B1", "S1"]
    assert (centre.run(1)["status"], centre.run(1)["attempts"]) == ("done", 1)
    assert len(centre.http.get(centre.path(1, "/plans")).json()) == 1
    assert (centre.inbox / "done" / str(centre.today + DAY) / "sheet.csv").read_text() == SHEET


def test_a_service_that_was_down_catches_up_and_leaves_later_sheets_for_their_day(centre):
    (centre.inbox / f"{centre.today + DAY} sheet.csv").write_text(SHEET)
    (centre.inbox / "new this morning.csv").write_text(SHEET.replace("S1", "S2"))
    centre.beat("06:00", days=1)
    assert (centre.requests(1), centre.requests(2)) == (["S1"], None)
    centre.beat("19:00", days=1)
    assert centre.requests(2) == ["S2"]


def test_a_failure_shows_keeps_the_files_and_is_tried_again_even_next_morning(centre):
    (centre.inbox / "good.csv").write_text(SHEET)
    (centre.inbox / "bad.csv").write_text("ID,Origin,Destination\nS2,B,Z9\n")
    centre.beat("19:00")
    assert [error["field"] for error in centre.run(1)["errors"]] == ["bad.csv, row 2, Destination"]
    assert f'nightly_failing{{date="{centre.today + DAY}"}} 1' in centre.http.get("/metrics").text
    assert centre.requests(1) is None
    assert centre.http.get(centre.path(1, "/bookings")).json() == []
    (centre.inbox / "bad.csv").write_text("ID,Origin,Destination\nS2,B,D\n")
    centre.beat("05:00", days=1)
    assert (centre.run(1)["status"], centre.requests(1)) == ("done", ["S2", "S1"])


def test_a_run_by_hand_leaves_a_file_whose_name_or_title_gives_a_later_date(centre):
    later = centre.today + 3 * DAY
    (centre.inbox / f"Transfers {later:%b %d %Y}.csv").write_text(SHEET)
    (centre.inbox / "titled.csv").write_text(f"For {later:%d %B}\n{SHEET.replace('S1', 'S2')}")
    centre.http.post(centre.path(1, "/nightly"))
    centre.http.post(centre.path(3, "/nightly"))
    assert (centre.requests(1), centre.requests(3)) == ([], ["S1", "S2"])


def test_a_run_that_failed_on_an_unknown_column_goes_through_once_it_is_mapped(centre):
    (centre.inbox / "sheet.csv").write_text("ID,Origin,Destination,Held till\nS1,B,C,15:00\n")
    centre.beat("19:00")
    assert centre.run(1)["status"] == "failed"
    mapping = {"columns": {"requests": {"Held till": "Dropoff Before"}}}
    centre.http.put("/api/sheet-mapping", json=mapping)
    centre.beat("19:01")
    [request] = centre.http.get(centre.path(1)).json()["day"]["requests"]
    assert request["dropoff_before"][11:16] == "15:00"


def test_a_file_whose_name_is_not_utf_8_is_reported_and_planned_like_any_other(centre):
    sheet = centre.inbox / os.fsdecode("Hôpital.csv".encode("cp1252"))
    sheet.write_text(SHEET.replace("B,C", "B,Z9"))
    [error] = centre.http.post(centre.path(1, "/nightly")).json()["errors"]
    assert error["field"] == r"H\xf4pital.csv, row 2, Destination"
    assert f'nightly_failing{{date="{centre.today + DAY}"}} 1' in centre.http.get("/metrics").text
    sheet.write_text(SHEET)
    centre.beat("19:00")
    assert (centre.run(1)["files"], centre.requests(1)) == ([r"H\xf4pital.csv"], ["S1"])
    assert (centre.inbox / "done" / str(centre.today + DAY) / sheet.name).exists()


@pytest.mark.parametrize(
    "day",
    [
        r'{"\ud800": 1}',
        r'{"requests": [{"id": "\ud800", "origin": "B", "destination": "C"}]}',
        r'{"requests": [{"id": "S1", "origin": "\udce9", "destination": "C"}]}',
        r'{"\ud800": 1, "\ud800": 2}',
    ],
)
def test_a_refusal_that_quotes_broken_text_is_still_recorded(centre, day):
    (centre.inbox / "day.json").write_text(day)
    centre.beat("19:00")
    assert centre.run(1)["errors"][0]["field"].startswith("day.json")


@pytest.mark.parametrize("how", ["saved over", "moved in"])
def test_on_windows_a_file_created_last_week_is_still_for_tomorrow(centre, monkeypatch, how):
    sheet, last_week = centre.inbox / "sheet.csv", time.time() - 7 * DAY.total_seconds()
    sheet.write_text(SHEET)
    os.utime(centre.inbox if how == "saved over" else sheet, (last_week, last_week))
    real_stat = Path.stat

    def windows_stat(path, **options):
        status = real_stat(path, **options)
        return os.stat_result((*status[:9], last_week)) if path == sheet else status

    monkeypatch.setattr(Path, "stat", windows_stat)
    monkeypatch.setattr(inbox, "_WINDOWS", True)
    centre.beat("12:01")
    centre.beat("19:00")
    assert (centre.requests(0), centre.requests(1)) == ([], ["S1"])


def test_a_file_dated_by_a_clock_that_is_far_ahead_is_not_put_off(centre):
    (sheet := centre.inbox / "sheet.csv").write_text(SHEET)
    next_week = time.time() + 7 * DAY.total_seconds()
    os.utime(sheet, (next_week, next_week))
    centre.beat("19:00")
    assert centre.requests(1) == ["S1"]


def test_a_planners_own_day_is_added_to_and_not_replaced(centre):
    centre.http.put(centre.path(1), json=worlds.day(date=str(centre.today + DAY)))
    (centre.inbox / "sheet.csv").write_text(SHEET)
    centre.beat("19:00")
    assert centre.requests(1) == ["R1", "S1"]


def test_a_late_sheet_for_a_day_that_has_begun_becomes_events(centre):
    (centre.inbox / f"{centre.today}.csv").write_text(SHEET)
    centre.beat("12:01")
    [event] = centre.http.get(centre.path(0, "/events")).json()
    assert (event["type"], event["request"]["id"]) == ("request_added", "S1")


def test_two_sheets_may_not_give_one_id_to_different_patients(centre):
    (centre.inbox / "north.csv").write_text(SHEET)
    centre.beat("19:00")
    (centre.inbox / "south.csv").write_text(SHEET.replace("B,C", "D,E"))
    centre.beat("19:01")
    assert 'different request with the id "S1"' in centre.run(1)["errors"][0]["message"]
    [booking] = centre.http.get(centre.path(1, "/bookings")).json()
    assert booking["request"]["origin"] == "B"


def test_unserved_requests_are_on_offer_until_someone_decides(centre):
    for id in ("U1", "U2"):
        too_late = worlds.request(id, pickup_after="09:00", dropoff_before="11:00")
        centre.http.post(centre.path(0, "/bookings"), json=too_late)
    centre.settle()
    centre.beat("19:00")
    centre.beat("19:30")
    assert [offer["id"] for offer in centre.offers()] == ["U1", "U2"]
    carried = centre.http.post(centre.path(0, "/carry-overs/U1"), json={"decision": "carry"}).json()
    assert carried["request"]["pickup_after"].startswith(f"{centre.today + DAY}T09:00")
    assert (centre.requests(0), centre.requests(1)) == (["U2"], [carried["request"]["id"]])
    centre.beat("19:00", days=3)
    assert [offer["id"] for offer in centre.offers()] == ["U2"]
    drop = {"url": centre.path(0, "/carry-overs/U2"), "json": {"decision": "drop"}}
    assert [centre.http.post(**drop).status_code for _ in range(2)] == [200, 404]
    assert centre.offers() == []


def test_a_duty_past_midnight_stays_with_its_own_day(centre):
    night = worlds.day(fleet=[worlds.aircraft(start="23:00")], date=str(centre.today))
    plan = centre.http.put(centre.path(0), json=night).json()
    assert plan["routes"][0]["legs"][-1]["landing"].startswith(f"{centre.today + DAY}T02:30")
    centre.beat("00:30", days=1)
    assert (centre.requests(1), centre.offers()) == ([], [])
    assert centre.http.get(centre.path(0, "/plan")).json() == plan


@pytest.mark.parametrize(
    ("today", "set_time", "before", "after"),
    [
        ("2029-03-11", "02:30", "01:59", [("03:00", 0), ("03:30", 0)]),
        ("2029-11-04", "01:30", "01:29", [("01:30", 0), ("01:00", 1), ("01:30", 1)]),
    ],
    ids=["skipped", "repeated"],
)
def test_a_set_time_that_the_clocks_skip_or_repeat_runs_once(
    centre, monkeypatch, today, set_time, before, after
):
    changes = {"nightly_at": dt.time.fromisoformat(set_time)}
    settings = centre.service.settings.model_copy(update=changes)
    monkeypatch.setattr(
        centre.service, "planning", replace(centre.service.planning, settings=settings)
    )
    centre.today = dt.date.fromisoformat(today)
    centre.beat(before)
    assert centre.run(1) is None
    for local, fold in after:
        centre.beat(local, fold=fold)
        assert centre.run(1)["attempts"] == 1


def test_two_replicas_on_postgresql_run_it_once(centre, postgres):
    db = postgres.new_database()
    first, second = (Centre(centre.inbox.parent, centre.portal, db) for _ in range(2))
    for replica in (first, second):
        replica.today = centre.today
        replica.set_clock("19:00")
    first.http.put("/api/standing", json=worlds.day())
    second.http.post(second.path(1, "/bookings"), json=worlds.request("B1"))
    (centre.inbox / "sheet.csv").write_text(SHEET)
    with centre.portal.wrap_async_context_manager(first.service.running()), second.service.database:
        rounds = [
            centre.portal.start_task_soon(run_what_is_due, r.service.planning)
            for r in (first, second)
        ]
        assert [each.result() for each in rounds] == [None, None]
        second.beat("19:01")
        assert (second.requests(1), second.run(1)["attempts"]) == (["B1", "S1"], 1)


def test_the_real_scheduler_fires_and_a_connected_client_gets_the_plan(tmp_path):
    settings = {"clock": "real", "nightly_at": "00:00", "nightly_poll_s": 0.1}
    # Where it is now about noon, so that the date cannot change during the test.
    timezone = f"Etc/GMT{dt.datetime.now(dt.UTC).hour - 12:+}"
    with Server(tmp_path, timezone=timezone, **settings) as server:
        tomorrow = str(dt.datetime.now(zone(timezone)).date() + DAY)
        planner = server.connect(tomorrow)
        server.http.put("/api/standing", json=worlds.day(timezone=timezone))
        assert planner.plan()["date"] == tomorrow
        [run] = eventually(lambda: server.http.get("/api/nightly").json()["runs"])
        assert (run["status"], run["attempts"]) == ("done", 1)
