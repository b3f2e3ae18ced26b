import csv
import datetime as dt
import io
import json

import openpyxl
import pytest

from tests import worlds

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
    assert book.sheetnames[:4] == ["Summary", "Legs", "Patients", "Unserved"]
    assert len(book.sheetnames) == 6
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
