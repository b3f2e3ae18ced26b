from pathlib import Path

from tests import skies
from tests.skies import BULLETIN, FOG, GOOD, RUNWAYS, aircraft, metar, taf, write_grib


def test_the_events_that_follow_from_reports_replay_as_they_stand(skymend, write):
    write("day.json", skies.day())
    evening = taf(f"{GOOD} FM121500 {FOG} FM121800 {GOOD}", "112340", "1200/1224")
    reports = [metar(GOOD, "121320"), "rubbish", metar(FOG, "121300"), evening]
    Path("reports.txt").write_text("\n".join(reports), "utf-16")
    Path("fb.txt").write_text(BULLETIN)
    result = skymend("weather", "day.json", "reports.txt", "fb.txt", write_grib(Path("gfs")))
    assert [event["type"] for event in result.documents] == [
        *("weather_delay", "weather_delay", "airport_reopened", "wind_changed", "wind_changed")
    ]
    assert 'reports.txt, line 2: "RUBBISH" is not a report' in result.err
    assert "Close CYQK from 10:00 until 13:00: ceiling 100 ft, visibility 0.25 SM." in result.err
    assert "unknown, for want of a complete report, at CYQT" in result.err
    twice = skymend("weather", "day.json", "gfs", "fb.txt", "reports.txt", "reports.txt", "--json")
    assert twice.out == result.out

    Path("events.jsonl").write_text(result.out)
    last = skymend("replay", "day.json", "events.jsonl", "--json").documents[-1]
    assert last["routes"][0]["legs"][0]["landing"] >= "2027-01-12T13:00"


def test_a_file_with_no_report_in_it_is_refused(skymend, write):
    Path("empty.txt").touch()
    result = skymend("weather", write("day.json", skies.day()), "empty.txt")
    assert (result.status, result.out, result.err) == (2, "", "empty.txt: holds no report\n")


def test_runways_are_filled_in_for_the_day_and_for_airports_that_events_bring(skymend, write):
    Path("runways.csv").write_text(RUNWAYS)
    write("long.json", skies.day(aircraft(min_runway_ft=6000)))
    [plan] = skymend("plan", "long.json", "--runways", "runways.csv", "--json").documents
    assert [entry["reason"] for entry in plan["unserved"]] == ["runway"]

    write("day.json", skies.day(aircraft(surfaces=["paved"])))
    call = {"id": "E1", "origin": "CYPM", "destination": "CYQT", "priority": "emergent"}
    write("call.jsonl", {"id": "e", "type": "request_added", "at": "09:00", "request": call})
    result = skymend("replay", "day.json", "call.jsonl", "--runways", "runways.csv", "--json")
    assert [(u["request"], u["reason"]) for u in result.documents[-1]["unserved"]] == [
        ("E1", "runway")
    ]
