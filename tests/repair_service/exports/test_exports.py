import csv
import datetime as dt
import io
import json

import openpyxl
import pytest

from repair_service.exports.geojson import plan_geojson
from repair_service.exports.legs import plan_csv
from repair_service.exports.workbook import plan_workbook
from tests import worlds
from tests.desk import Desk

NOTE = '=HYPERLINK("x")'
LONG = "An aircraft with a very long name: "


@pytest.fixture(scope="module")
def exported(server):
    requests = [worlds.request("=R1", note=NOTE), worlds.request("R2", dropoff_before="08:00")]
    requests.append(worlds.request("R3", "F", "E"))
    fleet = [worlds.aircraft(f"{LONG}1"), worlds.aircraft(f"{LONG}2", "F")]
    server.seed(worlds.day(requests, fleet, date="2029-06-01"))
    return lambda suffix: server.http.get(f"/api/days/2029-06-01/plan.{suffix}").content


def test_the_workbook_has_every_sheet_and_a_note_stays_text(exported):
    book = openpyxl.load_workbook(io.BytesIO(exported("xlsx")))
    assert book.sheetnames[:6] == ["Summary", "Legs", "Patients", "Unserved", "Response", "Duty"]
    assert len(book.sheetnames) == 8
    patient = next(row for row in book["Patients"].values if row[0] == "=R1")
    assert (patient[4], patient[-1]) == (dt.datetime(2029, 6, 1, 9, 10), NOTE)
    assert not [cell for sheet in book for row in sheet for cell in row if cell.data_type == "f"]
    assert [row[0] for row in book["Unserved"].values][-1] == "R2"


def test_the_csv_lists_legs_and_the_unserved_and_holds_no_formula(exported):
    rows = list(csv.DictReader(io.StringIO(exported("csv").decode("utf-8-sig"))))
    assert [(row["kind"], row["patients"]) for row in rows if row["patients"]] == [
        ("flight", "'=R1"),
        ("flight", "R3"),
        ("unserved", "R2"),
    ]


def test_geojson_puts_longitude_first(exported):
    features = json.loads(exported("geojson"))["features"]
    leg = next(each for each in features if each["properties"].get("patients") == ["=R1"])
    assert leg["geometry"] == {"type": "LineString", "coordinates": [[1.998, 0], [3.996, 0]]}


def test_exports_tell_reported_from_assumed_and_name_the_currency():
    desk = Desk(worlds.day([worlds.request(pickup_after="08:30")], currency="AUD"))
    desk.send(worlds.event("leg_departed", "08:00", leg=desk.plan.routes[0].legs[0].id))
    day, plan, now = desk.state.day, desk.plan, desk.state.day.calendar.read("09:20")

    rows = csv.DictReader(io.StringIO(plan_csv(day, plan, now).decode()))
    assert [(row["takeoff_source"], row["landing_source"]) for row in rows] == [
        ("reported", "assumed"),
        ("assumed", "planned"),
        ("planned", "planned"),
    ]
    book = openpyxl.load_workbook(io.BytesIO(plan_workbook(day, plan, now)))
    summary = dict(book["Summary"].values)
    assert summary["Total cost (AUD)"] == plan.cost.total
    assert summary["Non-urgent: mean response (min)"] == 40
    assert list(book["Response"].values)[-1][4:6] == ("assumed", 40)


def lines(document):
    desk = Desk(document)
    features = json.loads(plan_geojson(desk.state.day, desk.plan))["features"]
    return [each["geometry"] for each in features if each["geometry"]["type"] != "Point"]


def test_a_leg_across_longitude_180_is_cut_there():
    out, back = lines(worlds.sample_day("cases/geojson-date-line"))
    (nadi, west_edge), (east_edge, tonga) = out["coordinates"]

    assert out["type"] == back["type"] == "MultiLineString"
    assert (west_edge[0], east_edge[0]) == (180, -180)
    assert nadi[1] > west_edge[1] == east_edge[1] > tonga[1]
    assert back["coordinates"][0][1] == pytest.approx(east_edge)


def test_a_leg_that_ends_on_longitude_180_stays_on_its_own_side():
    airports = [{"code": "A", "lat": 0, "lon": 180}, {"code": "B", "lat": 0, "lon": -178}]
    drawn = lines(worlds.day([worlds.request("R1", "A", "B")], airports=airports))

    assert [line["coordinates"] for line in drawn] == [
        [[-180, 0], [-178, 0]],
        [[-178, 0], [-180, 0]],
    ]
