import datetime as dt

import pytest

from engine import parse_day
from engine.model.calendar import Calendar
from repair_service.api.places import search_airports, zone_offsets
from tests import worlds

WINTER, SUMMER = dt.date(2027, 1, 12), dt.date(2027, 7, 12)


@pytest.mark.parametrize("text", ["CYQT", "yqt", "thunder b", "Bay, Thunder", "THUNDÉR BAY"])
def test_an_airport_is_found_by_code_name_or_town(text):
    assert search_airports(text, WINTER, None, 5)[0].code == "CYQT"


def test_an_airport_carries_its_offset_on_the_date():
    offsets = [search_airports("YQT", date, None, 1)[0].utc_offset_min for date in (WINTER, SUMMER)]

    assert offsets == [-300, -240]


def test_the_days_own_airports_come_first():
    own = [*worlds.AIRPORTS, {"code": "THUNDER-PAD", "lat": 48, "lon": -89}]

    found = search_airports("thunder", WINTER, parse_day(worlds.day(airports=own)), 5)

    assert (found[0].code, found[0].timezone) == ("THUNDER-PAD", None)


def test_offsets_show_the_minute_at_which_the_clocks_change():
    before, after = zone_offsets(Calendar(dt.date(2027, 3, 14), "America/Toronto"))

    assert (before.utc_offset_min, before.abbreviation) == (-300, "EST")
    assert (after.utc_offset_min, after.since.isoformat()) == (-240, "2027-03-14T03:00:00-04:00")
