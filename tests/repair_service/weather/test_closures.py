"""From reports to events. The day's times are five hours behind the reports'."""

import pytest

import engine
from engine.model.calendar import minute
from repair_service.weather.changes import midday, span_of
from repair_service.weather.closures import airport_changes
from repair_service.weather.reading import read_text
from repair_service.weather.sequence import applied, in_sequence
from tests import skies
from tests.skies import BULLETIN, FOG, GOOD, aircraft, metar, taf

LOW = "27010KT 9SM OVC003"


class Sky:
    """A day that takes reports and events, and accepts whatever follows from the reports."""

    def __init__(self, *fleet, **changes):
        self.state = engine.open_day(engine.parse_day(skies.day(*fleet, **changes)))
        self.reports = []

    def take(self, at, *texts):
        day = self.state.day
        self.reports += read_text("\n".join(texts), midday(day)).reports
        now = minute(day.calendar.read(at))
        changes = airport_changes(self.state, self.reports, now, span_of(day))
        events = [event for change in changes for event in change.events]
        assert not {event.id for event in events} & self.state.log.keys()
        self.state = applied(self.state, events, now)
        return [event.type for event in events]

    def send(self, at, type, **fields):
        day = self.state.day
        event = engine.parse_event({"id": f"{type}@{at}", "type": type} | fields, day)
        self.state = applied(self.state, [event], minute(day.calendar.read(at)))

    @property
    def closures(self):
        return [shown(closure) for closure in self.state.day.closures]

    @property
    def risks(self):
        return [f"{shown(risk)} {risk.probability}" for risk in self.state.day.risks]


def shown(period):
    return " ".join([f"{period.from_:%H:%M}-{period.until:%H:%M}", *(period.aircraft or ())])


@pytest.mark.parametrize(
    ("weather", "closed"),
    [("1SM OVC004", False), ("1SM OVC003", True), ("3/4SM OVC004", True), ("9SM SCT001", False)],
)
def test_a_metar_below_minima_closes_the_airport_until_the_next_is_due(weather, closed):
    sky = Sky()
    sky.take("09:00", metar(f"27010KT {weather}"))
    assert sky.closures == ["09:00-10:10"] * closed
    assert sky.take("09:05", metar(f"27010KT {weather}")) == []


def test_a_closure_names_its_aircraft_unless_it_is_for_all():
    sky = Sky(aircraft(), aircraft("P2", min_ceiling_ft=200))
    sky.take("09:00", metar(LOW))
    sky.take("10:00", metar(FOG, "121500"))
    assert sky.closures == ["09:00-10:10 P1", "10:00-11:10"]


def test_a_better_report_lifts_its_own_kind_and_never_a_persons_closure():
    sky = Sky(closures=[{"airport": "CYQK", "from": "08:00", "until": "12:00"}])
    sky.take("09:00", metar(FOG), taf(FOG, valid="1212/1216"))
    assert sky.take("09:20", metar(GOOD, "121420")) == ["airport_reopened"]
    assert sky.closures == ["08:00-12:00", "09:00-09:20", "09:00-11:00"]
    sky.take("09:30", taf(f"{GOOD} FM122000 {FOG}", "121430", "1214/1224"))
    assert sky.closures == ["08:00-12:00", "09:00-09:20", "09:00-09:30", "15:00-19:00"]


@pytest.mark.parametrize(
    "later",
    [
        metar("27010KT 9SM OVC///", "121420"),
        metar("27010KT ////SM CLR", "121420"),
        metar("27010KT 9SM FEW010 0VC001", "121420"),
        "METAR CYQK 121420Z NIL",
        metar(GOOD, "121340"),
        taf("FCST CNCLD DUE NO OBS", "121420"),
        taf("27010KT P6SM VV///", "121420"),
        taf(f"{GOOD} TEMPO 1215/1217 3SM BR FM1216 {FOG}", "121420"),
        taf(GOOD, "120540"),
    ],
)
def test_a_report_that_is_incomplete_cancelled_or_older_lifts_nothing(later):
    sky, late = Sky(), Sky()
    sky.take("09:20", metar(FOG), taf(FOG))
    assert sky.take("09:20", later) == []
    late.take("09:20", later, metar(FOG), taf(FOG))
    assert late.closures == sky.closures == ["09:20-10:10", "09:20-19:00"]


def test_a_correction_stands_whichever_comes_first_and_a_stale_report_closes_nothing():
    sky = Sky()
    assert sky.take("09:05", metar(f"CCA {GOOD}"), metar(FOG)) == []
    assert sky.take("09:10", metar(f"CCB {FOG}")) == ["weather_delay"]
    assert Sky().take("10:10", metar(FOG)) == []


@pytest.mark.parametrize(
    ("forecast", "closures"),
    [
        (f"{GOOD} BECMG 1215/1217 OVC002 FM122000 {GOOD}", ["10:00-15:00"]),
        (f"{FOG} BECMG 1215/1217 P6SM NSW SKC", ["07:00-12:00"]),
        (f"{FOG} BECMG 1215/1217 P6SM NSW", ["07:00-19:00"]),
        (f"{FOG} BECMG 1215/1217 31015KT FM121830 {GOOD}", ["07:00-13:30"]),
        (f"{FOG} TEMPO 1215/1217 P6SM SKC", ["07:00-19:00"]),
    ],
)
def test_a_taf_closes_for_its_prevailing_periods_and_the_worse_side_of_a_change(forecast, closures):
    sky = Sky()
    sky.take("06:40", taf(forecast))
    assert (sky.closures, sky.risks) == (closures, [])


def test_tempo_and_prob_groups_are_risks_that_an_amendment_withdraws():
    sky = Sky()
    groups = "TEMPO 1213/1215 VV002 PROB30 1216/1218 1/2SM FG PROB40 TEMPO 1220/1222 1/2SM"
    sky.take("06:40", taf(f"{GOOD} {groups} TEMPO 1222/1224 3SM BR"))
    assert sky.risks == ["08:00-10:00 0.5", "11:00-13:00 0.3", "15:00-17:00 0.4"]
    sky.take("07:30", taf(GOOD, "121230"))
    assert (sky.closures, sky.risks) == ([], [])


@pytest.mark.parametrize(
    ("wind", "headings", "outcome"),
    [
        ("36020KT", [90], []),
        ("36021KT", [90], ["weather_delay"]),
        ("36015G25KT", [90], ["weather_delay"]),
        ("27045KT", [90], []),
        ("27030KT 230V330", [90], ["weather_delay"]),
        ("VRB25KT", [90, 180], ["weather_delay"]),
        ("36030KT", [90, 180], []),
        ("36030KT", [90, None], ["weather_risk"]),
        ("36030KT", [], ["weather_risk"]),
        ("36020KT", [], []),
    ],
)
def test_a_crosswind_is_judged_on_the_best_runway_with_its_gusts(wind, headings, outcome):
    runways = [{"length_ft": 5000, "surface": "paved", "heading_deg": deg} for deg in headings]
    too_short = [{"length_ft": 2000, "surface": "paved", "heading_deg": 0}] * bool(headings)
    airports = [{"code": "YQK", "runways": runways + too_short}]
    sky = Sky(aircraft(max_crosswind_kt=20, min_runway_ft=3000), airports=airports)
    assert sky.take("09:00", metar(f"{wind} 15SM SKC")) == outcome


def test_an_unknown_wind_lifts_a_closure_only_for_an_aircraft_without_a_limit():
    sky = Sky(aircraft(), aircraft("P2", max_crosswind_kt=20))
    sky.take("09:00", metar(FOG))
    sky.take("09:20", metar("/////KT 9SM CLR", "121420"))
    assert sky.closures == ["09:00-09:20", "09:20-10:10 P2"]


def test_a_new_aircraft_and_new_minima_are_judged_by_the_reports_in_hand():
    sky = Sky(aircraft(), aircraft("P2", min_ceiling_ft=200))
    sky.take("09:00", metar(LOW))
    sky.send("09:00", "aircraft_added", aircraft=aircraft("P3"))
    sky.take("09:00")
    assert sky.closures == ["09:00-10:10 P1", "09:00-10:10 P3"]
    for minutes, ceiling_ft in enumerate([200, 400, 200, 400]):
        changes = {"min_ceiling_ft": ceiling_ft}
        sky.send(f"09:1{minutes}", "aircraft_changed", aircraft="P1", changes=changes)
        sky.take(f"09:1{minutes}")
        lasting = " ".join(closure for closure in sky.closures if "-10:10" in closure)
        assert ("P1" in lasting, "P3" in lasting) == (ceiling_ft == 400, True)


@pytest.mark.parametrize("how", ["airport_reopened", "event_retracted"])
def test_a_person_overrules_a_report_until_the_next_one(how):
    sky = Sky()
    sky.take("09:00", metar(FOG))
    [closing] = sky.state.log
    sky.send("09:10", how, **{"airport": "CYQK"} if "airport" in how else {"event": closing})
    assert sky.take("09:15") == []
    assert sky.take("09:30", metar(FOG, "121430")) == ["weather_delay"]


def test_each_period_of_winds_arrives_at_its_own_time_and_only_on_its_own_day():
    day = engine.parse_day(skies.day())
    later = BULLETIN.replace("121800Z", "130000Z").replace("1400-2100", "2100-0600")
    stale = BULLETIN.replace(" 121", " 101")
    winds = read_text(
        later.replace("2750", "2755") + BULLETIN + BULLETIN + stale, midday(day)
    ).winds
    events = [event for change in in_sequence(day, [], winds) for event in change.events]
    assert [(f"{event.at:%H:%M}", len(event.winds)) for event in events] == [
        ("09:00", 12),
        ("16:00", 12),
    ]
