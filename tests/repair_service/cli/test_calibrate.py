import json
from dataclasses import replace
from pathlib import Path

import pytest

from tests.flown import CODES, OVERHEAD_MIN, PRESENT, SPEEDS, fly, write_sheet
from tests.worlds import day, event


@pytest.mark.usefixtures("warm_solver")
def test_the_events_and_the_proposed_day_give_one_plan_at_the_true_cost(skymend, write):
    flights = fly(days=15, codes=CODES[:6], noise_min=1)
    write_sheet(Path("flights.csv"), [replace(f, cost=40 * f.minutes) for f in flights])
    result = skymend("calibrate", "flights.csv", "--day", write("day.json", PRESENT), "--json")
    [found] = result.documents
    speeds = {id: entry["airspeed_kt"] for id, entry in found["aircraft"].items()}
    assert speeds == pytest.approx(SPEEDS, rel=0.01)
    assert found["rules"]["leg_overhead_min"] == OVERHEAD_MIN
    assert found["held_out"]["mae_min"] < found["held_out"]["present_mae_min"] / 3

    folder = Path("skymend-calibration")
    *_, replayed = skymend("replay", "day.json", folder / "change.jsonl", "--json").documents
    [planned] = skymend("plan", folder / "proposed-day.json", "--json").documents
    assert replayed["seq"] == 4
    assert replayed["cost"] == planned["cost"]
    proposed = json.loads((folder / "proposed-day.json").read_text())["aircraft"][0]
    assert (proposed["fuel_cost_per_hour"], proposed["charter_cost_per_hour"]) == (600, 1800)
    assert (folder / "report.html").read_text("utf-8").count('<img src="data:') == 2


@pytest.mark.parametrize("count", [1, 3])
def test_a_few_flights_and_no_day_change_nothing_and_say_why(skymend, count):
    write_sheet(Path("flights.csv"), fly(days=1)[:count])
    result = skymend("calibrate", "flights.csv", "--out", "out")
    assert (result.status, Path("out/change.jsonl").read_text()) == (0, "")
    for words in ("are the defaults", "overhead from airspeed", "Too few flights to propose"):
        assert words in " ".join(result.out.split())


def test_the_report_counts_a_flight_whose_time_is_impossible(skymend):
    first, *rest = fly(days=5)
    write_sheet(Path("flights.csv"), [replace(first, minutes=10 * first.minutes), *rest])
    assert skymend("calibrate", "flights.csv", "--out", "out").status == 0
    assert "of the expected time: 1 flight." in Path("out/report.html").read_text("utf-8")


def test_an_archive_of_a_service_gives_only_the_legs_reported_at_both_ends(skymend, server, date):
    legs = [leg["id"] for leg in server.seed(day(date=date))["routes"][0]["legs"]]
    socket = server.connect(date)
    reports = [("departed", "08:02", 0), ("arrived", "08:47", 0), ("arrived", "10:05", 1)]
    for seq, (type, at, leg) in enumerate(reports, 1):
        socket.report(event(f"leg_{type}", at, leg=legs[leg]))
        socket.plan(seq)
    skymend("archive", "days", "--first", date, "--last", date, "--db", server.settings["db"])
    result = skymend("calibrate", "days", "--json")
    assert result.documents[0]["flights"] == 1
    assert "event leg_arrived@10:05 is not used: its takeoff and its landing" in result.err


def test_times_in_hours_under_minutes_are_refused(skymend):
    write_sheet(
        Path("flights.csv"), [replace(f, minutes=round(f.minutes / 60, 1)) for f in fly(days=1)]
    )
    result = skymend("calibrate", "flights.csv")
    assert (result.status, 'head the column "hours"' in result.err) == (2, True)
