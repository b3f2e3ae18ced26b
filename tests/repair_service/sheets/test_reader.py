"""A file as people really save or type it gives the same day as a clean one."""

import datetime as dt
import io
import json
import zipfile
from pathlib import Path

import openpyxl
import pytest

import engine
from engine import InputError
from repair_service.sheets.grid import MAX_ROWS, MAX_UNPACKED_BYTES
from repair_service.sheets.reader import SourceFile
from repair_service.sheets.template import day_workbook
from tests import worlds

SAVED = Path(__file__).with_name("saved")
"""Written by LibreOffice, but for looks.xls, which is by xlwt."""

BASE = {"date": dt.date(2027, 1, 12), "timezone": "America/Toronto", "aircraft": [], "requests": []}
CLEAN = """\
id,origin,destination,pickup_after,dropoff_before,level_of_care,escorts,solitary,infectious,max_time_min,note
R1,CYRL,CYQT,07:00,24:00,primary,1,false,false,,Côté
R2,CYHD,CYQT,14:30,24:00,advanced,0,true,true,150,
"""
FLEET = (
    "Base;Start;Level of Care;Stretchers;Escort Capacity;Airspeed;"
    "Fuel Cost;Charter Cost;Advanced Charter Cost;Detention Cost\n"
)


def read(content, base=BASE):
    return SourceFile("f", content.encode() if isinstance(content, str) else content).read(base)


def refusals(content, base=BASE):
    with pytest.raises(InputError) as refusal:
        read(content, base)
    return [str(problem) for problem in refusal.value.problems]


def workbook(**sheets):
    book, file = openpyxl.Workbook(write_only=True), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file)
    return file.getvalue()


def one(heading, cell):
    """A request with one more cell, in a workbook."""
    return workbook(S=[["Origin", "Destination", heading], ["CYRL", "CYQT", cell]])


def with_header(header):
    return f"{header}\n{CLEAN.split(chr(10), 1)[1]}"


VARIANTS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "Windows-1252": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "semicolons": f"sep=;\n{CLEAN.replace(',', ';')}",
    "title, empty rows and totals": f"Transfers, Tuesday\n\n{CLEAN}\n,,,\nTotal,,,,,,1\n",
    "stray spaces": CLEAN.replace(",", " , "),
    "header on each page": CLEAN.replace("\nR2", f"\n{CLEAN.splitlines()[0]}\nR2"),
    "the paper's headings": with_header(
        "ID,ORIGIN,Destination,Pickup  After,Drop-off before,LevelOfCare,Escorts,Solitary?,"
        "Infectious,Maximum Time (min),Notes"
    ),
    "columns reversed": "\n".join(",".join(line.split(",")[::-1]) for line in CLEAN.splitlines()),
    "lower-case and IATA codes": CLEAN.replace("CYRL", "cyrl").replace("CYQT", "yqt"),
    "yes and blank": CLEAN.replace("true,true", "Y,x").replace("false,false", ",NO"),
    "infection under Solitary": CLEAN.replace("true,true", "Infectious,"),
    **{saved.suffix: saved.read_bytes() for saved in SAVED.glob("requests.*")},
}


@pytest.mark.parametrize("content", VARIANTS.values(), ids=VARIANTS)
def test_an_ordinary_variant_of_a_request_sheet_gives_the_same_day(content):
    first = worlds.request("R1", "CYRL", "CYQT", pickup_after="07:00", escorts=1, note="Côté")
    second = worlds.request("R2", "CYHD", "CYQT", pickup_after="14:30", level_of_care="advanced")
    second |= {"solitary": True, "infectious": True, "max_time_min": 150}
    requests = [request | {"dropoff_before": "24:00"} for request in (first, second)]
    assert read(content).day == engine.parse_day(BASE | {"requests": requests})


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        *((cell, "12 14:30") for cell in ("14:30", "1430", 1430, "2:30 PM", "2.30pm", "14h30")),
        *((cell, "12 14:30") for cell in ("14 h 30", dt.time(14, 29, 59, 999000), 29 / 48)),
        *((cell, "12 07:00") for cell in ("700", 700, "0700", "7 a.m.", "7h", "07:00:00")),
        *((cell, "13 00:00") for cell in ("24:00", 2400, dt.timedelta(hours=24))),
        ("12:15 AM", "12 00:15"),
        ("12:15 PM", "12 12:15"),
        *(
            (cell, "13 01:30")
            for cell in (
                dt.datetime(2027, 1, 13, 1, 30),
                46400.0625,
                "2027-01-13T06:30Z",
                "2027-01-13 01:30",
                "13/01/2027 0130",
                "1/13/27 1:30 AM",
                "Wed, 13 Jan 2027 01:30",
            )
        ),
        ("01/12/2027 09:00", "12 09:00"),
        ("12/01/2027 09:00", "12 09:00"),
    ],
)
def test_a_time_reads_however_it_was_typed_or_stored(cell, expected):
    [request] = read(one("Dropoff Before", cell)).day.requests
    assert f"{request.dropoff_before:%Y-%m-%d %H:%M}" == f"2027-01-{expected}"


@pytest.mark.parametrize("cell", [150, "150 min", "2:30", "2h30", dt.time(2, 30)])
def test_maximum_time_is_minutes_or_hours_and_minutes(cell):
    assert read(one("Maximum Time", cell)).day.requests[0].max_time_min == 150


@pytest.mark.parametrize(
    ("heading", "cell", "cause"),
    [
        ("Pickup After", "03/04/2027 09:00", "ambiguous.*2027-03-04 or 2027-04-03"),
        ("Pickup After", 15, "ambiguous"),
        ("Pickup After", 14.3, "ambiguous"),
        ("Pickup After", "14:75", "not a time"),
        ("Pickup After", "13:00 PM", "not a time"),
        ("Pickup After", "2027-01-12", "date with no time"),
        ("Dropoff Before", "00:00", "write 24:00"),
        ("Dropoff Before", "=A1", '"=A1" is not a time'),
        ("Maximum Time", 2.5, "whole number"),
        ("Escorts", "1 2", "should be a number"),
        ("Solitary", "maybe", "yes, no, infectious or blank"),
        ("Level of Care", "advnced", "Did you mean advanced"),
        ("Date", "2027-01-13", "the day being planned is 2027-01-12"),
    ],
)
def test_a_doubtful_cell_is_refused_by_sheet_row_column_and_cause(heading, cell, cause):
    with pytest.raises(InputError, match=f"^f, sheet S, row 2, {heading}: .*{cause}"):
        read(one(heading, cell))


@pytest.mark.parametrize("suffix", ["xlsx", "xls", "ods"])
def test_an_error_cell_is_never_taken_for_a_blank(suffix):
    [refusal] = refusals((SAVED / f"error-cell.{suffix}").read_bytes())
    assert refusal.startswith('f, sheet Tuesday, row 2, Dropoff Before: "#N/A" is not a time')


def test_every_error_comes_at_once_in_row_order():
    found = refusals(
        "ID,Origin,Destination,Pickup After,Dropoff Before,Escrots\n"
        "A,CYTQQ,CYRL,soon,\n\n"
        "B,CYQT,CYRL,22:00,01:00\n"
        "B,CYQT,CYHD,,,,stray\n"
    )
    assert [line.split(":")[0].removeprefix("f, ") for line in found] == [
        "row 1, Escrots",
        "row 2, Pickup After",
        "row 2, Origin",
        "row 4, Dropoff Before",
        "row 5",
        "row 5, ID",
    ]
    assert "Did you mean Escorts?" in found[0]
    assert "Did you mean CY" in found[2]
    assert "For the next day, write 2027-01-13T01:00" in found[3]
    assert "row 4 has it too" in found[5]


@pytest.mark.parametrize("heading", ["Ward", "Origin Ward", "Requested By", "From"])
def test_an_extra_column_is_named_in_a_warning(heading):
    [warning] = read(one(heading, "x")).warnings
    assert warning.field == f"f, sheet S, row 1, {heading}"


@pytest.mark.parametrize(
    "heading", ["Priorty", "Destinaton", "Is Infectious", "Maximum Time (days)", "origin"]
)
def test_a_heading_that_looks_like_a_known_one_is_an_error(heading):
    [refusal] = refusals(one(heading, 2))[:1]
    assert refusal.startswith(f"f, sheet S, row 1, {heading}:")


def test_solitary_warns_only_when_nothing_says_whether_to_disinfect():
    [warning] = read(one("Solitary", "yes")).warnings
    assert "disinfect" in warning.message
    assert not read(one("Solitary", "infectious")).warnings
    assert not read("Origin,Destination,Solitary,Infectious\nYRL,YQT,yes,no").warnings


def test_made_ids_survive_new_rows_and_respelling_and_tell_twins_apart():
    [alone] = read("Origin,Destination,Pickup After\nCYRL,CYQT,07:00").day.requests
    text = "Destination;Origin;pickup_after\nYQT;YHD;\nyqt;yrl;700\nYQT;YRL;7 AM"
    other, first, twin = read(text).day.requests
    assert (first.id, twin.id) == (alone.id, f"{alone.id}-2")
    assert other.id != alone.id


@pytest.mark.parametrize(
    "rates",
    ["520.5;1500", "$520.50;$1,500", "520,5;1.500", "520,50 $;1\xa0500,00 $", "520.5/h;1,500.00"],
)
def test_a_fleet_sheet_reads_money_in_either_convention(rates):
    [aircraft] = read(f"{FLEET}yqt;700;Critical;2;2/1;260 kt;{rates};1900;300").day.aircraft
    assert (aircraft.id, aircraft.escort_capacity, aircraft.airspeed_kt) == ("CYQT-1", (2, 1), 260)
    assert (aircraft.fuel_cost_per_hour, aircraft.charter_cost_per_hour) == (520.5, 1500)


@pytest.mark.parametrize("rates", ["520;1.500", "520,5;1,500"])
def test_a_mark_that_the_sheet_does_not_settle_is_refused(rates):
    [refusal] = refusals(f"{FLEET}yqt;700;critical;2;2/1;260;{rates};1900;300")
    assert refusal.startswith("f, row 2, Charter Cost:")
    assert "ambiguous" in refusal


def test_escort_capacity_may_have_a_column_for_each_count_of_stretchers():
    header = FLEET.replace("Escort Capacity", "Escort Capacity 1;Escort capacity (2 patients)")
    fleet = read(f"{header}YQT;700;primary;2;3;1;260;1;1;1;1\nYQT;700;primary;1;2;;260;1;1;1;1")
    assert [aircraft.escort_capacity for aircraft in fleet.day.aircraft] == [(3, 1), (2,)]


def test_a_whole_day_written_as_a_workbook_reads_back_the_same():
    document = worlds.day(
        [worlds.request(note="=1+1", dropoff_before="2027-01-13T01:00", infectious=True)],
        [worlds.aircraft(barred_airports=["E", "F"], max_leg_nm=400.5)],
        closures=[worlds.closure("B", "09:00", "10:00")],
        flight_times=[{"from": "A", "to": "B", "minutes": 33}],
        wind={"from_deg": 270, "speed_kt": 20},
        rules={"turnaround_min": 20, "unserved_cost": {"urgent": 5}},
    )
    day = engine.parse_day(document)
    reading = read(day_workbook(day), base={})
    assert (reading.day, reading.warnings) == (day, ())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_json_day_goes_through_the_same_reader(encoding):
    document = worlds.day([worlds.request(note="Côté")])
    text = json.dumps(document, indent=1, ensure_ascii=False).replace("\n", "\r\n")
    assert read(text.encode(encoding), base={}).day == engine.parse_day(document)


def test_a_file_for_another_date_is_refused():
    [refusal] = refusals(workbook(Day=[["Date", dt.date(2027, 1, 13)], ["Wind Speed", None]]))
    assert refusal == "f, sheet Day, row 1, Date: the file is for 2027-01-13, not 2027-01-12"


def test_of_two_request_sheets_one_must_be_named_for_it():
    rows = [["Origin", "Destination"], ["YRL", "YQT"]]
    assert "Name the one to read Requests" in refusals(workbook(Mon=rows, Tue=rows))[0]
    [warning] = read(workbook(Mon=rows, Requests=rows)).warnings
    assert str(warning) == "f, sheet Mon: is ignored"


def test_an_unclosed_quote_swallows_no_rows():
    [refusal] = refusals('Origin,Destination,Note\nYRL,YQT,"big\nYHD,YQT,small\n')
    assert refusal.startswith("f, row 2: a cell opens with a quote")


def test_a_damaged_workbook_is_refused():
    assert "cannot be opened" in refusals(one("Note", "x")[:-200])[0]


def test_an_xls_file_whose_sectors_form_a_circle_is_refused():
    data = bytearray((SAVED / "requests.xls").read_bytes())
    short_sector_table = 512 * (1 + int.from_bytes(data[60:64], "little"))
    data[short_sector_table + 4 : short_sector_table + 8] = bytes(4)
    assert "cannot be opened" in refusals(bytes(data))[0]


def test_too_many_rows_or_unpacked_bytes_are_refused():
    assert "limit of 10,000" in refusals("Origin,Destination\n" + "YRL,YQT\n" * MAX_ROWS)[0]
    file = io.BytesIO(one("Note", "x"))
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("padding", bytes(MAX_UNPACKED_BYTES))
    assert "limit of 50 MB" in refusals(file.getvalue())[0]
