"""The readers on real data: METARs beside NOAA's decoding of them, TAFs, bulletins and runways."""

import csv
import datetime as dt
import math
import re
from collections import Counter
from pathlib import Path

import engine
from engine.model.calendar import minute
from repair_service.weather.reading import read_text
from repair_service.weather.runways import read_runways
from repair_service.weather.sequence import in_sequence
from tests import worlds
from tests.worlds import Json

# What a complete report has, written apart from the readers so that it can catch them out.
_NEEDED = (r"\d{2}KT\b", r"\dSM\b|\d SM\b", r"\b(SKC|CLR|NCD|(FEW|SCT|BKN|OVC|VV)\d{3})")
_UNMEASURED = r"(FEW|SCT|BKN|OVC|VV)///|NOT AVBL|CNCLD"
_NOAA_ROUNDING_SM = 0.011


def real_reports(folder: Path) -> Json:
    counts: Counter[str] = Counter()
    disagreements, unread, read_as_open = [], [], []
    for kind in ("metar", "taf"):
        for row in csv.DictReader((folder / f"{kind}s.csv").read_text("utf-8").splitlines()):
            issued = dt.datetime.fromisoformat(row["time"])
            reading = read_text(row["raw"], minute(issued))
            [report] = reading.reports
            counts[f"{kind}s"] += 1
            counts[f"{kind}s that close an airport"] += "weather_delay" in _events(report, issued)
            if reading.problems or (report.kind, report.issued) != (kind, minute(issued)):
                unread.append(row["raw"])
            if _lacks_data(row["raw"]):
                counts[f"{kind}s with missing data"] += 1
                if "airport_reopened" in _events(report, issued, closed=True):
                    read_as_open.append(row["raw"])
            for name, ours, noaas in _compared(report, row) if row.get("awc_type") else ():
                counts[f"{name} compared"] += 1
                if not _agree(ours, noaas):
                    disagreements.append(f"{name}: {ours}, NOAA {noaas}: {row['raw']}")
    return {
        **dict(sorted(counts.items())),
        **{path.name: _bulletin(path) for path in sorted(folder.glob("FD*.txt"))},
        **{path.name: _runways(path) for path in sorted(folder.glob("runways*.csv"))},
        "disagreements": disagreements,
        "faults": {"not fully read": unread, "missing data read as open": read_as_open},
    }


def _lacks_data(raw: str) -> bool:
    body = raw.split(" RMK")[0]
    return bool(re.search(_UNMEASURED, body)) or not all(re.search(n, body) for n in _NEEDED)


def _events(report, issued: dt.datetime, closed: bool = False) -> set[str]:
    """The types of event for a day at its station, perhaps closed by an earlier report."""
    base = report.station
    earlier = {
        "airport": base,
        "from": issued.isoformat(),
        "until": (issued + dt.timedelta(hours=30)).isoformat(),
        "source": report.kind,
    }
    day = worlds.day(
        [],
        [worlds.aircraft(base=base, max_crosswind_kt=99)],
        date=issued.date(),
        timezone="UTC",
        airports=[{"code": base, "lat": 50, "lon": -90}],
        closures=[earlier] * closed,
    )
    changes = in_sequence(engine.parse_day(day), [report], [])
    return {event.type for change in changes for event in change.events}


def _compared(report, row):
    """A blank of NOAA's is compared too: it says that there is no value."""
    ours = report.periods[0].conditions
    values = {
        "wind_kt": ours.wind and ours.wind.speed_kt,
        "gust_kt": ours.wind and ours.wind.gust_kt,
        "vis_sm": ours.visibility_sm,
        "ceiling_ft": None if ours.ceiling_ft == math.inf else ours.ceiling_ft,
        "category": None if ours.category == "unknown" else ours.category,
    }
    # Some sources kept NOAA's type of report and none of its decoding.
    if any(row[f"awc_{name}"] for name in values):
        for name, value in values.items():
            yield name, value, row[f"awc_{name}"] or None


def _agree(ours, noaas: str | None) -> bool:
    if ours is None or noaas is None or isinstance(ours, str):
        return ours == noaas
    if noaas.endswith("+"):
        return ours >= float(noaas[:-1])
    return abs(ours - float(noaas)) < _NOAA_ROUNDING_SM


def _bulletin(path: Path) -> Json:
    reading = read_text(path.read_text("utf-8"), minute(dt.datetime(2020, 1, 8, tzinfo=dt.UTC)))
    [forecast] = reading.winds
    [skipped] = reading.problems
    return {
        "stations placed": len({(sample.lat, sample.lon) for sample in forecast.samples}),
        "stations skipped": skipped.message.count(",") + 1,
        "samples": len(forecast.samples),
    }


def _runways(path: Path) -> Json:
    file = read_runways(path)
    runways = [runway for own in file.runways.values() for runway in own]
    return {
        "rows not read": len(file.problems),
        **Counter(runway.surface for runway in runways),
        "with no true heading": sum(runway.heading_deg is None for runway in runways),
    }
