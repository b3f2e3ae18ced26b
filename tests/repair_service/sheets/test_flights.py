import datetime as dt
import gzip
import io

import openpyxl
import pytest

from engine import InputError
from repair_service.area import Area
from repair_service.sheets.flights import read_flights
from repair_service.sheets.grid import MAX_ROWS

HEADER = "date,aircraft,from,to,minutes,cost\n"
ROW = "2027-01-13,P1,CYQT,CYXL,90,1234.5\n"


def read(data):
    return read_flights(data.encode() if isinstance(data, str) else data, Area({}))


def workbook():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(HEADER.strip().split(","))
    book.active.append([dt.datetime(2027, 1, 13, 9), "P1", "YQT", "YXL", dt.time(1, 30), 1234.5])
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        HEADER + ROW + HEADER + "Total,,,,90,1234.5\n",
        gzip.compress((HEADER + ROW).encode()),
        workbook(),
        "Vols\nDate;Appareil;Origine;Destination;Durée (h);Coût\n"
        "13/01/2027;P1;yqt;Sioux Lookout;1,5;1 234,50 $".encode("cp1252"),
        "Tail No\tOrigin\tDest\tAir Time\tCost ($)\tDate\n"
        'P1\tYQT\tYXL\t1:30\t"$1,234.50"\t1/13/2027 09:15',
    ],
    ids=["printed", "gzip", "workbook", "french", "tabs"],
)
def test_one_flight_is_read_alike_in_every_form(data):
    sheet = read(data)
    [leg] = sheet.legs
    assert (str(leg.date), leg.aircraft, leg.minutes, leg.cost) == ("2027-01-13", "P1", 90, 1234.5)
    assert (leg.origin.code, leg.destination.code, sheet.faults) == ("CYQT", "CYXL", [])


def test_a_faulty_row_is_named_and_the_rest_are_kept():
    slips = [("CYXL", "CYXLL"), (",90", ",9o"), (",90", ",0"), ("CYXL", "YQT"), ("1234.5", "?")]
    sheet = read(HEADER + "".join(ROW.replace(*slip) for slip in slips) + ROW)
    places = ["row 2, to", "row 3, minutes", "row 4, minutes", "row 5", "row 6, cost"]
    assert [fault.field for fault in sheet.faults] == places
    assert "Did you mean CYXL" in sheet.faults[0].message
    assert [leg.cost for leg in sheet.legs] == [None, 1234.5]


def test_dates_that_could_be_either_way_round_are_kept_together_with_a_warning():
    sheet = read(HEADER + "".join(ROW.replace("2027-01-13", f"03/0{n}/2027") for n in (1, 2)))
    assert [str(leg.date) for leg in sheet.legs] == ["2027-03-01", "2027-03-02"]
    assert "could be swapped" in sheet.warnings[0].message


def test_a_sheet_of_flights_may_be_longer_than_one_of_requests():
    assert len(read(HEADER + ROW * (MAX_ROWS + 1)).legs) == MAX_ROWS + 1


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("", "is empty"),
        (HEADER, "holds no flight"),
        (HEADER.replace("minutes", "x") + ROW, "has no column minutes"),
        (gzip.compress(ROW.encode())[:-9], "damaged"),
    ],
    ids=["empty", "header", "column", "damaged"],
)
def test_a_file_with_no_flights_is_refused(data, message):
    with pytest.raises(InputError, match=message):
        read(data)
