import datetime as dt

import pytest

from engine import parse_day
from engine.model.airports import Airport
from engine.model.atlas import resolve_airport
from engine.model.calendar import Calendar
from repair_service.places import describe_airport, search_airports, zone_offsets
from simulations.ontario import AIRPORTS
from tests import worlds

WINTER, SUMMER = dt.date(2027, 1, 12), dt.date(2027, 7, 12)


@pytest.mark.parametrize("text", ["CYQT", "yqt", "thunder b", "Bay, Thunder", "THUNDÉR BAY"])
def test_an_airport_is_found_by_code_name_or_town(text):
    assert search_airports(text, WINTER, None, 5)[0].code == "CYQT"


def test_an_airport_goes_by_the_town_that_it_serves_and_is_found_by_where_it_lies_too():
    listed = [describe_airport(Airport(code=code), WINTER) for code in AIRPORTS]
    unlike = {each.town for each in listed if each.town.replace(".", "") not in each.name}
    assert unlike == {"Sarnia"}
    for text in ("Sudbury", "Falconbridge"):
        [found] = search_airports(text, WINTER, None, 1)
        assert (found.code, found.town) == ("CYSB", "Sudbury")
        with pytest.raises(ValueError, match=r"Did you mean CYSB \(Sudbury\)"):
            resolve_airport(text, ())


def test_a_day_with_no_airports_yet_is_offered_those_of_its_zones_country_first():
    day = parse_day(worlds.day([], [], airports=[], timezone="Australia/Brisbane"))
    assert search_airports("mack", WINTER, day, 1)[0].country == "AU"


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
