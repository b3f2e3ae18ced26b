import csv
import datetime as dt
import io
import json

import openpyxl
import pytest

from repair_service.cli.report import show_plan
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


def test_a_fuel_stop_and_each_charge_that_is_due_are_named(capsys):
    airports = [each | {"fuel": each["code"] == "B"} for each in worlds.AIRPORTS]
    fleet = [worlds.aircraft(max_leg_nm=130, landing_cost=10, minimum_cost=6000)]
    desk = Desk(worlds.day([worlds.request("R1", "A", "C")], fleet, airports=airports))
    day, plan = desk.state.day, desk.plan

    rows = csv.DictReader(io.StringIO(plan_csv(day, plan).decode()))
    stops = [(row["to"], row["fuel_stop"]) for row in rows]
    assert stops == [("B", "true"), ("C", "false"), ("B", "true"), ("A", "false")]
    book = openpyxl.load_workbook(io.BytesIO(plan_workbook(day, plan)))
    assert [row[3] for row in book["P1"].values][-4:] == ["B, fuel stop", "C", "B, fuel stop", "A"]
    costs = {row[0]: row[1] for row in book["Summary"].values if str(row[0]).endswith(" cost")}
    assert list(costs.values()) == [1600, 3200, 0, 40, 1160, 6000]

    show_plan(plan, as_json=False)
    printed = " ".join(capsys.readouterr().out.split())
    assert printed.count("fuel stop") == 2
    assert "detention 0.00, landing 40.00, minimum 1,160.00" in printed


def test_a_wasted_landing_at_a_fuel_airport_is_no_fuel_stop():
    airports = [each | {"fuel": True} for each in worlds.AIRPORTS]
    desk = Desk(worlds.day(fleet=[worlds.aircraft(max_leg_nm=300)], airports=airports))
    desk.send(worlds.event("request_cancelled", "08:10", request="R1"))

    assert [leg.to for leg in desk.plan.routes[0].legs] == ["B", "A"]
    assert not any(leg.fuel_stop for leg in desk.plan.routes[0].legs)
