import datetime as dt
import math

import pytest

from engine import InputError
from engine.model.calendar import minute
from engine.model.weather import MAX_WIND_SAMPLES
from repair_service.weather.grib import read_grib
from repair_service.weather.reading import read_text
from repair_service.weather.runways import parse_runways, surface
from tests.skies import BULLETIN, FOG, GOOD, RUNWAYS, metar, taf, write_grib


def utc(text):
    return minute(dt.datetime.fromisoformat(f"{text}Z"))


NOON = utc("2027-01-12T17:00")
KENORA = [(49.8, -94.4), (48.4, -89.3)]


def only(text, near=NOON):
    [report] = read_text(text, near).reports
    return report


@pytest.mark.parametrize(
    ("weather", "ceiling_ft", "visibility_sm", "category"),
    [
        ("CCA 27010KT 1 1/2SM -SN SCT003 BKN008 OVC020", 800, 1.5, "IFR"),
        ("27010KT 11/2SM BR OVC030", 3000, 1.5, "IFR"),
        ("27010KT 11/2 SM BR OVC030", 3000, 1.5, "IFR"),
        ("27010KT 1/16SM R08/0600FT/N FG VV000", 0, 0, "LIFR"),
        ("27010KT M1SM BR BKN009CB", 900, 0.999, "LIFR"),
        ("AUTO 27010KT 5SM CLR", math.inf, 5, "MVFR"),
        ("27005MPS CAVOK", math.inf, pytest.approx(6.2, abs=0.1), "VFR"),
        ("27005MPS 0800 FG BKN040///", 4000, pytest.approx(0.5, abs=0.01), "LIFR"),
        ("27010KT 9SM BKN040 OVC///", 4000, 9, "VFR"),
        ("27010KT 9SM OVC///", None, 9, "unknown"),
        ("27010KT 9SM VV///", None, 9, "unknown"),
        ("27010KT 9SM FEW010 BKN/// OVC090", 9000, 9, "unknown"),
        ("27010KT 9SM FEW010 0VC002", math.inf, 9, "unknown"),
        ("27010KT ////SM SKC", math.inf, None, "unknown"),
        ("27010KT ////SM OVC002", 200, None, "LIFR"),
        ("AUTO 27010KT", None, None, "unknown"),
    ],
)
def test_a_metar_gives_what_it_states_and_no_more(weather, ceiling_ft, visibility_sm, category):
    [(_, _, found, _)] = only(metar(weather) + " RMK OVC001 1/4SM").periods
    assert (found.ceiling_ft, found.visibility_sm) == (ceiling_ft, visibility_sm)
    assert found.category == category


def test_a_wind_of_three_digits_is_not_read_as_a_breeze():
    assert only(metar("270105KT 9SM CLR")).periods[0].conditions.wind.speed_kt == 99


@pytest.mark.parametrize(
    ("text", "void"),
    [
        ("METAR CYQK 121400Z NIL=", "missing"),
        ("TAF CYQK 121140Z NIL", "missing"),
        (taf("FCST NOT AVBL DUE NO OBS"), "missing"),
        (taf("FCST CNCLD DUE NO OBS"), "cancelled"),
        ("TAF AMD CYQK 121140Z 1212/1224 CNL", "cancelled"),
        (taf(GOOD, valid="1212/1211"), "unreadable"),
        ("CYQK 121400Z LOREM IPSUM", "unreadable"),
    ],
)
def test_a_report_that_says_nothing_has_no_periods(text, void):
    assert (only(text).void, only(text).periods) == (void, ())


@pytest.mark.parametrize("start", ["", "TAF", "TAF AMD", "TAF CCA", "TAF TAF COR", "taf\n"])
def test_a_taf_may_begin_in_any_of_these_ways(start):
    report = only(f"{start} CYQK 121140Z 1212/1224 {GOOD}")
    assert (report.kind, report.until) == ("taf", utc("2027-01-13T00:00"))


@pytest.mark.parametrize(
    ("near", "last", "until"),
    [
        ("2027-01-31T17:00", 31, "2027-02-01T18:00"),
        ("2027-03-01T17:00", 28, "2027-03-01T18:00"),
        ("2028-01-01T17:00", 31, "2028-01-01T18:00"),
    ],
)
def test_a_taf_runs_over_the_end_of_a_month(near, last, until):
    text = taf(f"{GOOD} FM010600 {FOG}", f"{last}1740", f"{last}18/0118")
    fair, fog = only(text, utc(near)).periods
    assert (fair.since, fog.since, fog.until) == tuple(utc(until) - 60 * h for h in (24, 12, 0))


def test_a_bad_report_is_named_by_its_line_and_loses_no_other():
    text = f"""
        SACN31 CWAO 121400
        {metar(FOG)}= {metar(GOOD, station="CYQT")}=
        what is this
        METAR CYHD 321400Z {GOOD}
        TAF
        CYQK 121140Z 1212/1224 {GOOD}

        FM121500 27010KT 1/4SM
        FG VV001
        {metar("27010KT 9SM 0VC002", station="CYRL")}
    """
    reading = read_text(text, NOON)
    assert [report.station for report in reading.reports] == ["CYQK", "CYQT", "CYQK", "CYRL"]
    assert reading.reports[2].periods[1].conditions.ceiling_ft == 100
    assert [problem.field for problem in reading.problems] == ["line 4", "line 5", "line 11"]
    assert '"0VC002"' in reading.problems[2].message


def test_a_bulletin_is_read_by_column_and_names_the_stations_that_it_skips():
    reading = read_text(BULLETIN + metar(GOOD), NOON)
    [forecast] = reading.winds
    assert (forecast.since, forecast.until) == (utc("2027-01-12T14:00"), utc("2027-01-12T21:00"))
    winds = {(round(s.lat), s.altitude_ft): (s.from_deg, s.speed_kt) for s in forecast.samples}
    assert (winds[48, 3000], winds[48, 30000], winds[51, 9000]) == ((0, 0), (280, 105), (300, 25))
    assert len(winds) == 7 + 5
    assert [problem.message[-5:] for problem in reading.problems] == [": YSA"]
    assert len(reading.reports) == 1


def test_a_bulletin_whose_spaces_were_lost_keeps_only_its_full_rows():
    squeezed = "\n".join(" ".join(line.split()) for line in BULLETIN.splitlines())
    reading = read_text(squeezed, NOON)
    assert len(reading.winds[0].samples) == 7
    assert str(reading.problems[0]).startswith("line 7: skipped YRL")


def test_a_bulletins_period_may_begin_on_the_day_before_it_is_valid():
    text = BULLETIN.replace("121800Z", "130000Z").replace("1400-2100", "2100-0600")
    [forecast] = read_text(text, NOON).winds
    assert (forecast.since, forecast.until) == (utc("2027-01-12T21:00"), utc("2027-01-13T06:00"))


@pytest.mark.parametrize(("step_deg", "packed"), [(2, True), (0.125, False)])
def test_grib_is_cropped_and_sized_to_fit_a_day(tmp_path, step_deg, packed):
    [forecast] = read_grib(write_grib(tmp_path / "g", step_deg, packed=packed), KENORA).winds
    assert (forecast.since, forecast.until) == (utc("2027-01-12T15:00"), utc("2027-01-12T21:00"))
    assert 200 < len(forecast.samples) <= MAX_WIND_SAMPLES
    assert {sample.altitude_ft for sample in forecast.samples} == {9880, 18280}
    for sample in forecast.samples:
        assert 43 < sample.lat < 55 and -100 < sample.lon < -84
        east, north = sample.lat - 35, -5
        assert sample.speed_kt == pytest.approx(math.hypot(east, north) * 1.9438, abs=0.1)
        assert sample.from_deg == pytest.approx(270 + math.degrees(math.atan(5 / east)), abs=0.1)


def test_grib_for_another_place_or_cut_short_gives_no_winds(tmp_path):
    path = write_grib(tmp_path / "g", west=10)
    assert "has no winds" in read_grib(path, KENORA).problems[0].message
    path.write_bytes(write_grib(path).read_bytes()[:-20])
    with pytest.raises(InputError, match="damaged or cut short"):
        read_grib(path, KENORA)


def test_only_open_runways_on_land_are_read_and_a_bad_row_loses_no_other():
    others = [
        "4,CYPM,9000,ASP,1,1,18,,",
        "5,CYPM,60,CON,1,0,H1,,",
        "6,CYPM,8000,WATER,0,0,N,,",
        "7,CYPM,8000,,0,0,18W,,",
        "8,CYPM,,ASP,0,0,10,,",
        "9,CYPM,long,ASP,0,0,11,,",
    ]
    file = parse_runways(RUNWAYS + "\n".join(others))
    assert [tuple(dict(r).values()) for r in file.runways["CYPM"]] == [(3500, "gravel", None)]
    assert file.runways["CYQK"][0].heading_deg == 80
    assert [problem.field for problem in file.problems] == ["line 10, length_ft"]


def test_a_file_without_ourairports_columns_is_refused():
    with pytest.raises(InputError, match="line 1: has no column closed"):
        parse_runways(RUNWAYS.replace("closed", "shut"))


def test_a_runway_of_several_surfaces_counts_as_the_worst():
    spellings = {
        "paved": ["ASP", "asphalt", "OLD ASP", "ASP/CONC", "ASPH-G", "PEM", "Concrete"],
        "gravel": ["GRVL", "GVL", "TRTD GRVL", "Gravel", "GRVL/ASP", "CONC/GRVL"],
        "other": ["TURF", "GRS", "ASP/TURF", "Turf / Gravel", "UNPAVED", "COP", "ICE", ""],
    }
    assert {kind: set(map(surface, own)) for kind, own in spellings.items()} == {
        kind: {kind} for kind in spellings
    }
