"""The columns for hospitals, phones, airstrips and the currency, and the template's prompts."""

import datetime as dt
import io

import openpyxl
import pytest

import engine
from engine import InputError
from engine.model.day import Contact
from repair_service.sheets.reader import SourceFile
from repair_service.sheets.template import day_workbook
from tests import worlds
from tests.desk_sheets.writing import Tab, text, xlsx

BASE = {"date": dt.date(2027, 1, 12), "timezone": "America/Toronto", "aircraft": [], "requests": []}


def read(data, base=BASE):
    return SourceFile("f", data).read(base)


@pytest.mark.parametrize("untold_alarm_min", [None, 45])
def test_every_such_field_comes_back_from_the_template(untold_alarm_min):
    hospitals = {
        "sending": {"name": "Hôpital Notre-Dame", "phone": "+1 807 555 0100 x12"},
        "receiving": {"phone": "0755550100"},
    }
    document = worlds.day(
        [worlds.request(**hospitals), worlds.request("R2")],
        [worlds.aircraft(phone="+61 7 5550 0101")],
        airports=[*worlds.AIRPORTS, {"code": "PAD", "lat": 1, "lon": 1, "name": "Mine pad"}],
        currency="AUD",
        rules={"untold_alarm_min": untold_alarm_min, "overdue_min": 20, "tell_after_min": 5},
    )
    day = engine.parse_day(document)
    reading = read(day_workbook(day), base={})
    assert (reading.day, reading.warnings) == (day, ())


@pytest.mark.parametrize(
    "headings",
    [
        "Origin,Destination,Sending Hospital,Sending Phone,Receiving Hospital,Receiving Phone",
        "From,To,Sending,Referring tel,Receiving,Accepting facility phone number",
        "Sending,Receiving,Sending Facility,Sending Ph #,Receiving Facility,Dest contact no",
        "De,Vers,Hôpital demandeur,Tél. demandeur,Hôpital d'accueil,Téléphone receveur",
    ],
)
def test_hospitals_are_read_beside_the_airports_in_a_desks_words(headings):
    reading = read(text(headings, "YRL,YQT,Pine General,555-0100,Lakeside,555-0199"))
    [request] = reading.day.requests
    assert (request.origin, request.destination, reading.warnings) == ("CYRL", "CYQT", ())
    assert request.sending == Contact(name="Pine General", phone="555-0100")
    assert request.receiving == Contact(name="Lakeside", phone="555-0199")


@pytest.mark.parametrize("headings", ["Sending,Receiving", "Sending Hospital,Receiving Hospital"])
def test_with_no_other_column_for_the_airports_those_headings_give_them(headings):
    [request] = read(text(headings, "YRL,YQT")).day.requests
    assert (request.origin, request.destination, request.sending) == ("CYRL", "CYQT", None)


def test_a_column_of_times_is_not_taken_for_a_hospital():
    with pytest.raises(InputError, match=r"Sending: .*holds times"):
        read(text("Origin,Destination,Sending", "YRL,YQT,09:30"))


def test_a_look_up_tab_and_a_heading_like_a_contacts_stop_nothing():
    requests = Tab("Requests", [["From", "To", "Receiving Nurse"], ["YRL", "YQT", "Charge"]])
    reading = read(xlsx(requests, Tab("Lists", [["Code", "Name"], ["A1", "Ward"]])))
    assert reading.parts == ("requests",)
    assert len(reading.warnings) == 2


@pytest.mark.parametrize(
    ("lat", "lon"),
    [
        ("48.5", "-89.25"),
        ("48 30 N", "89 15.0 W"),
        ("N48°30'", "W089°15'00\""),
        ("N48.5", "89.25W"),
    ],
)
def test_a_position_may_be_in_degrees_and_minutes(lat, lon):
    tab = Tab("Airports", [["Code", "Latitude", "Longitude"], ["PAD", lat, lon]])
    [airport] = read(xlsx(tab)).day.airports
    assert (airport.lat, airport.lon) == (48.5, -89.25)


@pytest.mark.parametrize("lat", ["48 30", "48 60 N", "N48 30 S"])
def test_minutes_need_one_side_and_stay_under_sixty(lat):
    with pytest.raises(InputError, match="row 2, Latitude"):
        read(xlsx(Tab("Airports", [["Code", "Latitude", "Longitude"], ["PAD", lat, 1]])))


def test_the_template_explains_every_column_and_setting():
    book = openpyxl.load_workbook(io.BytesIO(day_workbook(engine.parse_day(worlds.day()))))
    *tables, settings = book
    for sheet in tables:
        prompts = sheet.data_validations.dataValidation
        for cell in (*sheet[1], *sheet[2]):
            assert any(each.prompt for each in prompts if cell.coordinate in each.sqref)
    meanings = {name: meaning for name, _, meaning in settings.values}
    assert all(meanings.values())
    assert all("inutes" in meanings[name] for name in meanings if name.endswith("_min"))
