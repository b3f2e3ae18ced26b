"""Both sides of each rule by which the reader tells what a desk means."""

import datetime as dt
import io
import zipfile
from pathlib import Path

import pytest
import xlsxwriter

from engine import InputError
from engine.model.airports import Airport
from engine.model.day import Aircraft, Request
from engine.model.weather import Closure, Risk, WindSample
from repair_service.sheets import vocabulary
from repair_service.sheets.columns import AIRPORTS, BY_PART, CLOSURES, FLEET, REQUESTS, RISKS, WINDS
from repair_service.sheets.formats.unpacking import unpacked
from repair_service.sheets.mapping import parse_mapping
from repair_service.sheets.reader import SourceFile
from repair_service.sheets.template import template
from tests.desk_sheets.outcomes import DAY
from tests.desk_sheets.writing import Styled, Tab, struck, text, xlsx

JULY = DAY | {"date": dt.date(2027, 7, 14)}


def read(data, base=DAY, name="f", **mapping):
    return SourceFile(name, data, parse_mapping(mapping)).read(base)


def refusal(*arguments, **mapping):
    with pytest.raises(InputError) as error:
        read(*arguments, **mapping)
    return str(error.value)


def column(heading, *cells, title="", trip="YQT,YTS"):
    return text(title, f"Origin,Destination,{heading}", *(f"{trip},{cell}" for cell in cells))


def window(data, base=DAY, **mapping):
    [request] = read(data, base, **mapping).day.requests
    ends = filter(None, (request.pickup_after, request.pickup_before))
    return " ".join(f"{end:%d %H:%M}" for end in ends)


@pytest.mark.parametrize(
    ("layout", "model"),
    [
        (REQUESTS, Request),
        (FLEET, Aircraft),
        (AIRPORTS, Airport),
        (CLOSURES, Closure),
        (RISKS, Risk),
        (WINDS, WindSample),
    ],
)
def test_every_field_has_a_column(layout, model):
    fields = {column.field.partition(".")[0] for column in layout.columns if column.stored}
    assert fields == {field.alias or name for name, field in model.model_fields.items()}


def test_every_heading_in_the_vocabulary_is_for_a_column():
    for part, layout in BY_PART.items():
        assert set(vocabulary.entry("headings", part)) <= {c.field for c in layout.columns}


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("2-4pm", "13 14:00 13 16:00"),
        ("11-1pm", "13 11:00 13 13:00"),
        ("de 8h à 10h", "13 08:00 13 10:00"),
        ("1300-1500Z", "13 08:00 13 10:00"),
        ("0200Z", "13 21:00"),
        ("23:30 CST", "14 00:30"),
        ("after 0900 CT", "13 10:00"),
        ("0130+1", "14 01:30"),
        ("2027-01-13 14:30 UTC", "13 09:30"),
    ],
)
def test_a_time_may_be_a_window_or_name_its_zone(cell, expected):
    assert window(column("Pickup After", cell)) == expected


def test_a_local_time_is_that_of_its_own_end_of_the_trip():
    data = column("Pickup (local),Dropoff (local)", "08:00,12:00", trip="YQT,YQK")
    [request] = read(data, JULY).day.requests
    assert (request.pickup_after.hour, request.dropoff_before.hour) == (8, 13)


def test_an_airport_in_another_zone_gets_a_warning_until_the_sheet_names_its_zone():
    [warning] = read(column("Pickup", "08:00", trip="YQK,YQT"), JULY).warnings
    assert "CYQK is an hour behind the day" in warning.message
    assert not read(column("Pickup (ET)", "08:00", trip="YQK,YQT"), JULY).warnings


def test_standard_time_in_summer_is_refused_in_a_cell_and_is_the_days_own_in_a_title():
    assert "is on EDT" in refusal(column("Pickup", "08:00 EST"), JULY)
    assert window(column("Pickup", "08:00", title="All times EST"), JULY) == "14 08:00"


@pytest.mark.parametrize(
    "title",
    ["Central Dispatch", "CT times", "Printed 2027-01-12 18:04 UTC", "Heures et lieux", "Pt times"],
)
def test_a_title_that_only_seems_to_give_a_zone_or_a_day_changes_nothing(title):
    assert window(column("Pickup", "14:00", title=title)) == "13 14:00"


@pytest.mark.parametrize(
    "heading",
    ["Pickup After (UTC-6)", "Pickup Aftr UTC", "Max Time (days)", "Minimum Time", "CT appt time"],
)
def test_no_heading_is_suggested_that_could_change_the_meaning(heading):
    said = refusal(column(heading, "3:00"))
    assert said.startswith(f"f, row 2, {heading}:")
    assert "Did you mean" not in said


@pytest.mark.parametrize(
    ("heading", "cells", "holds"),
    [
        ("Wheels up", ["1400", "TBD", "TBD"], "times"),
        ("When", ["14 Jan"], "dates"),
        ("Flag", ["High", "Low"], "priorities"),
        ("STAT?", ["", "x"], "priorities"),
        ("Progress", ["called", "faxed", "done"], "statuses"),
        ("Clock", ["UTC"], "time zones"),
        ("", ["14:00"], "times"),
    ],
)
def test_an_unknown_column_of_constraints_is_refused_until_it_is_dismissed(heading, cells, holds):
    data = column(f"{heading},Note", *cells)
    assert f"holds {holds}" in refusal(data)
    dismissed = read(data, columns={"requests": {heading or "column 3": None}})
    assert (len(dismissed.day.requests), dismissed.warnings) == (len(cells), ())


@pytest.mark.parametrize(
    ("heading", "cell"),
    [("Height", "150"), ("Bed", "1204"), ("DOB", "1950-04-02"), ("Appointment", "Cardiology")],
)
def test_an_unknown_column_of_anything_else_is_only_named(heading, cell):
    [warning] = read(column(heading, cell)).warnings
    assert warning.field == f"f, row 2, {heading}"


def test_departure_heads_a_place_or_a_time_as_its_cells_say():
    assert window(text("Departure,Arrival,Dep,Arr", "YQT,YTS,0900,1200")) == "13 09:00"
    assert window(text("Departure,Arrival,Dep,Arr", "0900,1200,YQT,YTS")) == "13 09:00"


def test_two_columns_for_one_time_are_refused():
    assert "ETD: may be Pickup After" in refusal(column("Ready time,ETD", "0800,0900"))
    assert "disagrees" in refusal(column("Pickup After,Pickup Before", "0800-1000,1100"))


def test_a_mapped_heading_keeps_its_zone_or_takes_the_mappings():
    as_pickup = {"requests": {"wheels up z": "pickup_after", "Wheels up": "Pickup After (CT)"}}
    assert window(column("Wheels up Z", "1400"), columns=as_pickup) == "13 09:00"
    assert window(column("WHEELS UP", "1400"), columns=as_pickup) == "13 15:00"


def test_a_mapping_reads_a_sheet_of_which_nothing_is_known():
    data = text("Site A;Site B;Code;When", "Meno Ya Win;HSN;4;TBD")
    assert "no header row found" in refusal(data)
    columns = {"Site A": "Origin", "Site B": "Destination", "Code": "Priority", "When": "Pickup"}
    values = {"airport": {"meno ya win": "CYXL", "HSN": "CYSB"}, "priority": {"4": "emergent"}}
    reading = read(data, columns={"requests": columns}, values=values | {"time": {"TBD": None}})
    [request] = reading.day.requests
    assert (request.origin, request.destination, request.priority) == ("CYXL", "CYSB", "emergent")


def test_every_fault_of_a_mapping_is_named():
    faulty = {"columns": {"requests": {"A": "Orign"}, "x": {}}, "values": {"priority": {"4": "4"}}}
    with pytest.raises(InputError, match="Did you mean Origin") as error:
        parse_mapping(faulty)
    places = [problem.field for problem in error.value.problems]
    assert places == ["columns.requests.A", "columns.x", "values.priority.4"]


def test_a_mapping_may_leave_out_struck_rows_but_never_a_row_with_one_struck_cell():
    values = {"status": {"struck through": "left_out", "hidden": "planned"}}
    rows = ["From|To|Pickup", "YQT|YTS", struck("YQT|YAM")]
    reading = read(xlsx(Tab("S", rows, hidden_rows=(2,))), values=values)
    assert [request.destination for request in reading.day.requests] == ["CYTS"]
    assert [warning.field[-5:] for warning in reading.warnings] == ["row 2", "row 3"]
    corrected = xlsx(Tab("S", [rows[0], ["YQT", "YTS", Styled("0800", struck=True)]]))
    assert "row 2, Pickup: is struck through" in refusal(corrected, values=values)


def test_an_xls_file_shows_its_strikes_hidden_rows_and_number_formats():
    data = (Path(__file__).with_name("saved") / "looks.xls").read_bytes()
    assert "row 3: is struck through" in refusal(data)
    assert "row 4: is hidden" in refusal(data)
    values = {"status": {"struck through": "left_out", "hidden": "left_out"}}
    assert window(data, values=values) == "13 09:30"


def test_a_second_header_row_may_hold_only_symbols_or_stand_under_a_zone():
    assert window(text("From,To,Pickup,Escorts", ",,-,#", "YQT,YTS,1400")) == "13 14:00"
    grouped = text("Route,,Times (UTC),Escorts", "From,To,Pickup,", "YQT,YTS,1400,1")
    assert window(grouped) == "13 09:00"


def test_a_title_just_above_the_header_is_still_a_title():
    [request] = read(column("Max Time", "150", title="After hours desk")).day.requests
    assert request.max_time_min == 150
    assert "says 2027-01-14" in refusal(column("Pickup", "1400", title="Jan 14 (all times Z)"))


def test_a_strike_through_part_of_a_cell_is_seen():
    with xlsxwriter.Workbook(file := io.BytesIO(), {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Origin", "Destination", "Escorts"])
        sheet.write_row(1, 0, ["YQT", "YTS"])
        sheet.write_rich_string(1, 2, book.add_format({"font_strikeout": True}), "1", "2")
    assert "row 2, Escorts: is struck through" in refusal(file.getvalue())


def test_a_note_that_mentions_a_cancellation_warns_and_one_that_states_it_refuses():
    [warning] = read(column("Note", "was cancelled twice last week")).warnings
    assert "and the row is planned" in warning.message
    assert 'says "cancelled"' in refusal(column("Note", "Cancelled: went by land"))


@pytest.mark.parametrize("status", ["Tentative", "Cancelled?", "N"])
def test_a_status_that_could_mean_either_is_refused(status):
    assert "does not say whether to plan" in refusal(column("Status", status))


def test_a_hidden_or_unreadable_tab_of_requests_is_refused_beside_a_good_one():
    settings = Tab("Day", ["Wind From|270", "Wind Speed|20"])
    hidden = Tab("Old", ["From|To", "YQT|YTS"], hidden=True)
    assert "sheet Old: is hidden" in refusal(xlsx(settings, hidden))
    assert "sheet Today: no header" in refusal(xlsx(settings, Tab("Today", ["X|Y", "YQT|YTS"])))
    beside_empty = xlsx(Tab("Requests", ["From|To"]), Tab("Today", ["X|Y", "YQT|YTS"]))
    assert "sheet Today: no header" in refusal(beside_empty)
    unreadable = Tab("Requests", ["X|Y", "here|there"])
    assert "sheet Requests: has no Origin and Destination" in refusal(xlsx(settings, unreadable))


def test_a_row_that_could_be_a_request_is_never_taken_for_a_note():
    said = refusal(text("ID,Origin,Destination", "P7,,", ",Kenora,", "Note,YQT,Nowhere"))
    assert [line[:8] for line in said.splitlines()] == ["f, row 2"] * 2 + ["f, row 3", "f, row 4"]
    cut = read(text("Origin,Destination", "YQT,YTS", "Call the ward, then the pilot"))
    assert [warning.field for warning in cut.warnings] == ["f, row 3"]


def test_a_line_among_the_rows_heads_a_section_only_when_that_is_plain():
    def with_line(line):
        return text("From,To,Note", "YQT,YTS,", line, "YQT,YAM,", "Later:", "YQT,YSB,")

    priorities = [request.priority for request in read(with_line("URGENT:")).day.requests]
    assert priorities == ["non_urgent", "urgent", "non_urgent"]
    for line in (",,Cancelled", "Urgent if the weather holds", "North run on 14 Jan"):
        assert "perhaps of the rows around it" in refusal(with_line(line))


def test_ditto_marks_and_quoted_cells_can_share_a_file():
    data = column("Note", '"\nbelow"', '"a,"', '"', '"b, c"', '"')
    assert [r.note for r in read(data).day.requests] == ["below", "a,", "a,", "b, c", "b, c"]


@pytest.mark.parametrize(
    "name", ["20270321", "21-03-2027", "a_21Mar2027", "March 21st", "21 mars", "2027_03_21"]
)
def test_a_date_in_a_files_name_is_its_date(name):
    file = SourceFile(f"{name}.csv", column("Note", ""))
    assert file.date(near=DAY["date"]) == dt.date(2027, 3, 21)
    assert len(file.read(DAY | {"date": dt.date(2027, 3, 21)}).day.requests) == 1


def test_the_dates_of_the_rows_count_for_more_than_the_name():
    data = column("Date", "Wed", "14-Jan")
    assert len(read(data, name="week of Jan 11.csv").day.requests) == 1
    assert SourceFile("week of Jan 11.csv", data).date(near=DAY["date"]) is None


def test_other_rows_settle_the_order_of_day_and_month():
    march = DAY | {"date": dt.date(2027, 3, 4)}
    assert (
        len(read(column("Date", "04/03/2027", "03/04/2027", "25/03/2027"), march).day.requests) == 1
    )
    assert "swaps the day and month" in refusal(column("Date", "04/03/2027", "03/04/2027"), march)


def test_a_row_with_no_date_among_several_days_is_refused():
    dates = ["2027-01-13", "2027-01-13", "2027-01-14", ""]
    assert "row 6: has no date" in refusal(column("Date", *dates))


@pytest.mark.parametrize(
    ("typed", "code"),
    [("Wawa", "CYXZ"), ("Sault Ste. Marie", "CYAM"), ("Barrie", "CYLS"), ("YLS - Barrie", "CYLS")],
)
def test_a_town_with_one_airport_is_read(typed, code):
    assert read(text("From,To", f"{typed},YQT")).day.requests[0].origin == code


@pytest.mark.parametrize(
    ("typed", "cause"),
    [("Toronto", "CYYZ"), ("YXL - Kenora", "Write one code"), ("RED LAKE HOSPITAL", "no airport")],
)
def test_a_place_that_could_be_another_is_refused(typed, cause):
    assert cause in refusal(text("From,To", f"{typed},YQT"))


def test_a_long_trip_that_is_plainly_meant_only_warns():
    reading = read(text("From,To", "YQT,YVR", "YQT,EGLL", "YQT,MSP", "YLK,YQT"))
    assert [warning.field for warning in reading.warnings] == ["f, row 2, To", "f, row 3, To"]


def test_the_templates_examples_never_replace_a_real_fleet():
    reading = read(template(DAY["date"], {}))
    assert (reading.day.requests, "aircraft" in reading.parts) == ((), False)
    assert sum("is left out: it is an example" in w.message for w in reading.warnings) == 6


def test_empty_rows_are_dropped_before_a_sheet_is_parsed():
    empty = b'<row r="7" ht="20"/><row r="8" ht="20"></row><row r="9"><c r="A9" s="1"/></row>'
    filled = b'<row r="10"><c r="A10" s="1"/><c r="B10"><v>1</v></c></row>'
    with zipfile.ZipFile(io.BytesIO(), "w") as archive:
        archive.writestr("sheet", empty + filled + empty)
        assert unpacked(archive) == {"sheet": filled}
