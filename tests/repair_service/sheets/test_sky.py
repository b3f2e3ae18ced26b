"""The columns for runways, minima, further charges, risks and winds aloft."""

import datetime as dt
import io
import re

import openpyxl
import pytest

import engine
from engine import InputError
from repair_service.sheets.reader import SourceFile
from repair_service.sheets.template import day_workbook
from tests import worlds
from tests.desk_sheets.writing import Styled, Tab, text, xlsx

BASE = {
    "date": dt.date(2027, 1, 12),
    "timezone": "America/Toronto",
    "aircraft": [worlds.aircraft(id, "CYQT") for id in ("P1", "P2")],
    "requests": [],
}
FLEET = (
    "Base|Start|Level of Care|Stretchers|Escort Capacity|Airspeed|Fuel Cost|Charter Cost|"
    "Advanced Charter Cost|Detention Cost",
    "CYQT|07:00|critical|2|2/1|260|500|1500|1900|300",
)


def read(data, base=BASE):
    return SourceFile("f", data).read(base)


def table(*rows):
    return text(*(row.replace("|", "\t") for row in rows))


def fleet(heading, cell):
    return table(f"{FLEET[0]}|{heading}", f"{FLEET[1]}|{cell}")


def airport(data, base=BASE):
    return next(each for each in read(data, base).day.airports if each.code == "CYXL")


def runways(heading, cell):
    found = airport(xlsx(Tab("Airports", [f"Code|{heading}", f"CYXL|{cell}"])))
    return [tuple(dict(runway).values()) for runway in found.runways]


def test_every_such_field_comes_back_from_the_template():
    needs = {"min_runway_ft": 3500, "surfaces": ["paved", "gravel"], "cruise_ft": 400}
    minima = {"min_ceiling_ft": 250, "min_visibility_sm": 0.125, "max_crosswind_kt": 25}
    charges = {"cost_per_nm": 2.125, "landing_cost": 40, "callout_cost": 500, "minimum_cost": 9000}
    strips = [
        {"length_ft": 6200.5, "surface": "paved", "heading_deg": 7.25},
        {"length_ft": 350, "surface": "other", "heading_deg": 0},
        {"length_ft": 3500, "surface": "gravel"},
    ]
    period = worlds.closure("B", "09:00", "2027-01-13T10:00")
    wind = {"lat": 0.125, "lon": -1.5, "from_deg": 270.5, "speed_kt": 45.125}
    document = worlds.day(
        fleet=[worlds.aircraft(**needs, **minima, **charges), worlds.aircraft("P, 2")],
        airports=[
            *worlds.AIRPORTS,
            {"code": "PAD", "lat": 1, "lon": 1, "runways": strips, "landing_cost": 12.5},
        ],
        closures=[period | {"aircraft": ["P, 2"], "source": "metar"}, period],
        risks=[
            period | {"probability": 0.305, "aircraft": ["P1", "P, 2"], "source": "taf"},
            period | {"probability": 1},
        ],
        winds=[wind, *(wind | {"lat": 1, "altitude_ft": feet} for feet in (0, 180, 18_000))],
    )
    day = engine.parse_day(document)
    reading = read(day_workbook(day), base={})
    assert (reading.day, reading.warnings) == (day, ())


def test_a_built_in_airport_keeps_its_fuel_in_the_template_and_no_source_is_asked_for():
    closures = [worlds.closure("CYQT", "09:00", "10:00")]
    day = engine.parse_day(
        BASE | {"airports": [{"code": "CYXL", "fuel": True}], "closures": closures}
    )
    data = day_workbook(day)
    assert read(data, base={}).day == day
    headings = next(openpyxl.load_workbook(io.BytesIO(data))["Closures"].values)
    assert headings == ("Airport", "From", "Until", "Aircraft")


@pytest.mark.parametrize(
    ("heading", "cell", "field", "value"),
    [
        ("Min runway (m)", "1000", "min_runway_ft", 3280.84),
        ("Piste minimale", "3 500 pi", "min_runway_ft", 3500),
        ("Runway required", "3,500'", "min_runway_ft", 3500),
        ("Revêtements", "Asphalte et gravier", "surfaces", ("paved", "gravel")),
        ("Surfaces", "any", "surfaces", None),
        ("Cruise Altitude", "FL240", "cruise_ft", 24_000),
        ("Cruise (m)", "3048", "cruise_ft", 10_000),
        ("Cruise FL", "90", "cruise_ft", 9000),
        ("Plafond minimal", "90 m", "min_ceiling_ft", 295.28),
        ("Min vis", "1/2", "min_visibility_sm", 0.5),
        ("Min vis", "1½ SM", "min_visibility_sm", 1.5),
        ("Visibilité minimale (km)", "3,2", "min_visibility_sm", 1.99),
        ("Min vis", "800 m", "min_visibility_sm", 0.5),
        ("Crosswind limit", "37 km/h", "max_crosswind_kt", 19.98),
        ("Cost per NM", "$2.50", "cost_per_nm", 2.5),
        ("Rate ($/km)", "2.50", "cost_per_nm", 4.63),
        ("Distance Cost", "2,50 $/km", "cost_per_nm", 4.63),
        ("Frais d'atterrissage", "40 $", "landing_cost", 40),
        ("Call-out fee", "$1,200", "callout_cost", 1200),
        ("Callout ($)", "500", "callout_cost", 500),
        ("Callout", "45", "callout_min", 45),
        ("Minimum daily charge", "4000", "minimum_cost", 4000),
    ],
)
def test_a_fleets_column_is_read_in_a_desks_words_and_units(heading, cell, field, value):
    [plain], reading = read(table(*FLEET)).day.aircraft, read(fleet(heading, cell))
    assert reading.day.aircraft == (plain.model_copy(update={field: value}),)
    assert not reading.warnings


@pytest.mark.parametrize(
    ("heading", "cell", "warning"),
    [
        ("Ceiling", "31000", "may be a service ceiling"),
        ("Service Ceiling (ft)", "31000", "may be a service ceiling"),
        ("Minimum", "2", "does not say whether it is Minimum Cost"),
        ("Daily minimum", "3", "may be in hours"),
        ("Fuel", "Jet A", "is not a known heading"),
        ("Cost per mile", "2", "per nm or per statute mile"),
        ("Handling Cost", "80", "is not a known heading"),
        ("Registered in", "FL", "is not a known heading"),
        ("Cost", "3000", "is not a known heading"),
    ],
)
def test_a_heading_with_several_meanings_changes_nothing(heading, cell, warning):
    reading = read(fleet(heading, cell))
    assert reading.day == read(table(*FLEET)).day
    [only] = reading.warnings
    assert warning in only.message


@pytest.mark.parametrize(
    ("heading", "cell", "cause"),
    [
        ("Cruise Altitude", "180", "Write FL180 or 180 ft"),
        ("Minimum Runway (yards)", "900", "must be in ft"),
        ("Minimum Celing", "200", "Did you mean Minimum Ceiling"),
        ("Distance Cost", "2/h", "not a known unit"),
        ("Landing Cost", "40/h", "should be a number"),
        ("Callout", "$500", "not a length of time"),
        ("Surfaces", "paved, gravle", "Did you mean gravel"),
        ("Min vis", "800", "100"),
    ],
)
def test_a_doubtful_amount_is_refused_where_it_stands(heading, cell, cause):
    with pytest.raises(InputError, match=f"row ., {re.escape(heading)}: .*{cause}"):
        read(fleet(heading, cell))


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Runways", "6200 paved 070; 3500 gravel"),
        ("Runways", "6,200 ft, asphalt, 070°T, 3,500' x 100' Gravel"),
        ("Pistes", "6 200 pi asphalte 070\n3500 gravier;"),
        ("Runways (m)", "1889.76 paved 070; 3500 ft gravel"),
        ("Runways|Runway Length|Surface", "6200 paved 070|3500|gravel"),
    ],
)
def test_runways_are_read_as_a_person_lists_them(heading, cell):
    assert runways(heading, cell) == [(6200, "paved", 70), (3500, "gravel", None)]


@pytest.mark.parametrize(
    ("heading", "cell", "cause"),
    [
        ("Runways", "6200", "its surface"),
        ("Runways", "6200 paved 07", "magnetic"),
        ("Runways", "07/25 6200 paved", "magnetic"),
        ("Runways", "6200 paved 400", "360"),
        ("Runway Length", "6200", "needs both"),
        ("Runway Length|Surface|Runway Heading", "6200|paved|07/25", "magnetic"),
    ],
)
def test_a_runway_is_never_guessed(heading, cell, cause):
    with pytest.raises(InputError, match=f"row 2.*{cause}"):
        runways(heading, cell)


def test_an_airports_fuel_is_yes_or_no_and_not_a_price():
    assert airport(table("Code|Fuel", "CYXL|yes", "CYQK|")).fuel
    reading = read(table("Code|Turnaround|Fuel", "CYXL|20|2.15"))
    assert not any(each.fuel for each in reading.day.airports)
    assert "does not say yes or no" in reading.warnings[0].message


def test_an_airport_keeps_the_facilities_that_a_sheet_has_no_column_for():
    strip = {"length_ft": 3500, "surface": "gravel"}
    base = BASE | {"airports": [{"code": "CYXL", "runways": [strip], "fuel": True}]}
    found = airport(table("Code|Turnaround|Fuel", "CYXL|20|"), base)
    assert (len(found.runways), found.fuel, found.turnaround_min) == (1, False, 20)


@pytest.mark.parametrize("cell", ["30%", "30 %", "0,3", "30", "PROB30", Styled(0.3, "0%")])
def test_a_risks_chance_reads_however_it_is_written(cell):
    rows = ["Aéroport|De|Jusqu'à|Probabilité|Aéronefs", ["CYQK", "9:00", "11:00", cell, "P1, P2"]]
    day = read(xlsx(Tab("Feuil1", rows))).day
    assert [(risk.probability, risk.aircraft) for risk in day.risks] == [(0.3, ("P1", "P2"))]
    assert not day.closures


def test_a_tabs_name_settles_whether_it_binds_and_a_desks_source_is_not_the_services():
    rows = ["Airport|From|Until|Probability|Source|Aircraft", "CYQK|9:00|11:00|30%|METAR|all"]
    reading = read(xlsx(Tab("Closures", rows)))
    [closure] = reading.day.closures
    assert (closure.source, closure.aircraft, len(reading.warnings)) == (None, None, 2)
    with pytest.raises(InputError, match="no column Probability"):
        read(xlsx(Tab("Risks", ["Airport|From|Until", "CYQK|9:00|11:00"])))
    with pytest.raises(InputError, match='row 2, Aircraft: no aircraft "P3"'):
        read(table("Airport|From|Until|Aircraft", "CYQK|9:00|11:00|P3"))


def test_a_wind_is_given_over_an_airport_or_at_a_position():
    header = "Station|Lat|Long|Level|Direction|Speed (km/h)"
    day = read(table(header, "YQT|||FL180|270|100", "|51 30 N|90 W||250|20 kt")).day
    [base] = day.airports
    assert [tuple(dict(sample).values()) for sample in day.winds] == [
        (270, 54, base.lat, base.lon, 18_000),
        (250, 20, 51.5, -90, None),
    ]
    with pytest.raises(InputError) as refusal:
        read(table("Airport|Wind From|Wind Speed", "NOWHERE|270|20", "|270|20"))
    places = [problem.field for problem in refusal.value.problems]
    assert places == ["f, row 2, Airport", "f, row 3", "f, row 3"]


def test_one_wind_is_still_a_setting_and_says_when_winds_aloft_overrule_it():
    data = xlsx(Tab("Wind", ["Wind From|Wind Speed", "270|20"]))
    assert (read(data).day.wind.speed_kt, read(data).warnings) == (20, ())
    aloft = BASE | {"winds": [{"lat": 50, "lon": -90, "from_deg": 10, "speed_kt": 5}]}
    assert "has winds aloft" in read(data, aloft).warnings[0].message
