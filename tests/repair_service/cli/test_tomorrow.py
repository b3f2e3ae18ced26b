import datetime as dt
import json
from pathlib import Path

import openpyxl

from tests.worlds import day, event, request


def test_the_template_has_drop_down_lists_and_plans_as_it_is(skymend):
    assert skymend("template").status == 0
    lists = openpyxl.load_workbook("template.xlsx")["Requests"].data_validations.dataValidation
    assert '"primary,advanced,critical"' in [each.formula1 for each in lists]
    result = skymend("plan", "template.xlsx")
    assert (result.status, result.err.count("Warning"), result.err.count("example")) == (0, 6, 6)
    assert "3 served, 0 unserved" in result.out
    assert skymend("template").status == 2


def test_the_templates_times_follow_its_date(skymend, write):
    skymend("template", "--date", "2027-03-01")
    book = openpyxl.load_workbook("template.xlsx")
    book["Day"]["B2"] = dt.date(2027, 3, 8)
    book.save("template.xlsx")
    [plan] = skymend("plan", "template.xlsx", "--json").documents
    assert (plan["unserved"], plan["routes"][0]["legs"][0]["takeoff"][:10]) == ([], "2027-03-08")
    borrowed = skymend("plan", write("day.json", day()), "--requests", "template.xlsx")
    assert (borrowed.status, "is for 2027-03-08, not 2027-01-12" in borrowed.err) == (0, True)


def test_a_sheet_replaces_the_requests_and_its_warnings_stay_out_of_the_json(skymend, write):
    Path("r.csv").write_text("ID;Origin;Destination;Ward\nS1;a;b;3")
    result = skymend("plan", write("day.json", day()), "--requests", "r.csv", "--json")
    assert result.documents[0]["routes"][0]["legs"][0]["patients"] == ["S1"]
    assert "Warning: r.csv, row 1, Ward" in result.err


def test_a_mapping_file_gives_a_sheets_own_words_their_meaning(skymend, write):
    Path("r.csv").write_text("ID,From,To,Held till\nS1,General,B,07:00")
    command = ("plan", write("day.json", day()), "--requests", "r.csv", "--json")
    assert skymend(*command).status == 2
    mapping = {
        "columns": {"requests": {"Held till": None}},
        "values": {"airport": {"General": "A"}},
    }
    [plan] = skymend(*command, "--mapping", write("map.json", mapping)).documents
    assert plan["routes"][0]["legs"][0]["patients"] == ["S1"]
    faulty = skymend(*command, "--mapping", write("map.json", {"colums": {}}))
    assert (faulty.status, "map.json, colums" in faulty.err) == (2, True)


def test_a_far_place_in_a_day_or_an_event_is_a_warning(skymend, write):
    closure = event("weather_delay", "07:00", airports=["KEN"], until="09:00")
    far = day([request(destination="HSN")])
    result = skymend("replay", write("day.json", far), write("e.jsonl", closure), "--json")
    assert len(result.documents) == 2
    assert "Warning: day.json, requests[0].destination: HSN is ZSZS" in result.err
    assert "Warning: e.jsonl, line 1, airports[0]: KEN is GFKE" in result.err


def test_an_export_never_overwrites_the_input(skymend, write):
    Path("r.csv").write_text("Origin,Destination\nA,B")
    result = skymend("plan", write("day.json", day()), "--requests", "r.csv", "--export", "r.csv")
    assert (result.status, Path("r.csv").read_text()) == (2, "Origin,Destination\nA,B")


def test_nightly_by_hand_keeps_a_bad_file_and_plans_once_it_is_mended(skymend, monkeypatch):
    monkeypatch.setattr("repair_service.nightly.inbox.SETTLING_S", 0)
    date = str(dt.date.today() + dt.timedelta(days=3))
    sheet = Path("inbox/day.json")
    sheet.parent.mkdir()
    command = ("nightly", "--date", date, "--inbox", "inbox", "--json")
    sheet.write_text(json.dumps(day(date=date, wind=7)))
    failed = skymend(*command)
    assert (failed.status, failed.err.split(":")[0]) == (2, "day.json, wind")
    sheet.write_text(json.dumps(day(date=date)))
    [plan] = skymend(*command).documents
    assert (plan["date"], plan["cost"]["total"], sheet.exists()) == (date, 4500, False)


def test_plan_exports_each_file_that_it_is_asked_for(skymend, write):
    skymend("plan", write("day.json", day()), "--export", "out/p.XLSX", "--export", "p.csv")
    assert openpyxl.load_workbook("out/p.XLSX").sheetnames[-1] == "P1"
    assert len(Path("p.csv").read_text().splitlines()) == 4
