"""One METAR or TAF, from its text."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from metar_taf_parser.parser.parser import MetarParser, TAFParser

from engine import InputError
from repair_service.weather.dating import DAY_MIN, HOUR_MIN, nearest, read_time
from repair_service.weather.groups import sort_groups, split_groups
from repair_service.weather.reports import ELEMENTS, Conditions, Period, Report, Void

DELIVERY_MIN = 10
"""From an observation until its report is due to be in hand."""
TEMPO_PROBABILITY = 0.5
"""TEMPO weather lasts for less than half of its period, so this is the most that it can be."""
_LONGEST_TAF_MIN = 36 * HOUR_MIN

_REVISION = r"(?:AMD|COR|RTD|CC[A-Z]|AA[A-Z]|RR[A-Z])"
_HEADING = re.compile(
    rf"(?P<kind>(?:(?:METAR|SPECI|TAF) )*)(?P<before>(?:{_REVISION} )*)"
    rf"(?P<station>[A-Z][A-Z0-9]{{3}})(?: (?P<issued>\d{{6}})Z)?(?P<after>(?: {_REVISION})*)"
    r"(?: (?P<valid>\d{4}/\d{4}))?(?= |$)",
    re.ASCII,
)
CHANGE = re.compile(r"\b(FM\d{6}|(?:PROB\d\d(?: TEMPO)?|TEMPO|BECMG) \d{4}/\d{4})\b", re.ASCII)
_METAR_END = re.compile(r" (RMK|TEMPO|BECMG)\b")
_TAF_END = re.compile(r" (RMK|NXT FCST|AMD NOT SKED|AMD LTD|LAST NO AMDS)\b")
_CANCELLED = re.compile(r"\b(CNL|CNCLD?|CANCELLED)\b")
_MISSING = re.compile(r"\b(NIL|NOT AVBL)\b")

_METARS, _TAFS = MetarParser(), TAFParser()


def decode(text: str, near: int) -> Report:
    """`near` gives it its month. `InputError` if it does not say where and when it is for."""
    raw = " ".join(text.upper().split()).rstrip("= ")
    heading = _HEADING.match(raw)
    if not heading or not (heading["issued"] or heading["valid"]):
        raise InputError.at(
            "",
            f'"{raw[:40]}" is not a report, which begins with its station and time, '
            "as in CYQT 121400Z",
        )
    issued = read_time(near, heading["issued"] or heading["valid"][:4])
    revision = _revision(heading["before"] + heading["after"])
    body = raw[heading.end() :]
    if heading["valid"] or "TAF" in heading["kind"]:
        report = Report("taf", heading["station"], issued, revision, issued + DAY_MIN, raw)
        report = _taf(report, heading["valid"], _TAF_END.split(body)[0])
    else:
        due = _next_due(heading["station"], issued)
        report = Report("metar", heading["station"], issued, revision, due, raw)
        report = _metar(report, _METAR_END.split(body)[0])
    return _doubted(report) if report.unread else report


def _revision(marks: str) -> int:
    """CCA is the first correction, and CCB the second."""

    def rank(mark: str) -> int:
        return ord(mark[2]) - ord("A") + 1 if mark[:2] in ("CC", "AA") else mark in ("AMD", "COR")

    return sum(map(rank, marks.split()))


def _next_due(station: str, issued: int) -> int:
    """Canada observes on the hour, so there a special report is followed sooner."""
    last_routine = issued - issued % HOUR_MIN if station.startswith("C") else issued
    return last_routine + HOUR_MIN + DELIVERY_MIN


def _void(body: str) -> Void | None:
    if _CANCELLED.search(body):
        return "cancelled"
    return "missing" if _MISSING.search(body) or not body else None


def _doubted(report: Report) -> Report:
    if not any(period.conditions.stated for period in report.periods):
        return replace(report, periods=(), void="unreadable")
    periods = (
        period._replace(conditions=replace(period.conditions, doubtful=ELEMENTS))
        for period in report.periods
    )
    return replace(report, periods=tuple(periods))


def _metar(report: Report, body: str) -> Report:
    if void := _void(body):
        return replace(report, void=void)
    groups = sort_groups(split_groups(body))
    conditions = groups.conditions(_METARS.parse(f"{report.station} 010000Z {groups.text}"))
    period = Period(report.issued, report.until, conditions)
    return replace(report, periods=(period,), unread=groups.unread)


class _Change(NamedTuple):
    type: str
    since: int
    until: int
    conditions: Conditions
    probability: float


def _taf(report: Report, valid: str | None, body: str) -> Report:
    try:
        since, until = _validity(report.issued, valid or "")
    except InputError:
        return replace(report, void=_void(body) or "unreadable")
    report = replace(report, until=until)
    if void := _void(body):
        return replace(report, void=void)
    first, *rest = CHANGE.split(body)
    openings, parts = rest[::2], [sort_groups(split_groups(part)) for part in (first, *rest[1::2])]
    lines = zip([f"TAF {report.station} 010000Z {valid}", *openings], parts, strict=True)
    parsed = _TAFS.parse(" ".join(f"{opening} {part.text}".strip() for opening, part in lines))
    unread = [group for part in parts for group in part.unread]
    changes = []
    for opening, part, trend in zip(openings, parts[1:], parsed.trends, strict=True):
        try:
            changes.append(_change(trend, part.conditions(trend), since, until))
        except InputError:
            unread.append(opening)
    prevailing = list(_prevailing(Period(since, until, parts[0].conditions(parsed)), changes))
    periods = [*prevailing, *_temporary(prevailing, changes)]
    lasting = tuple(period for period in periods if period.since < period.until)
    return replace(report, periods=lasting, unread=tuple(unread))


def _validity(issued: int, valid: str) -> tuple[int, int]:
    if valid:
        since, until = (read_time(issued, end) for end in valid.split("/"))
        if abs(since - issued) <= DAY_MIN and 0 < until - since <= _LONGEST_TAF_MIN:
            return since, until
    raise InputError.at("", "has no period of validity")


def _change(trend: Any, conditions: Conditions, since: int, until: int) -> _Change:
    times = trend.validity
    if trend.type.name == "FM":
        start, end = nearest(since, times.start_day, times.start_hour, times.start_minutes), until
    else:
        start = nearest(since, times.start_day, times.start_hour)
        end = nearest(since, times.end_day, times.end_hour)
    if end < max(start, since) or start > until:
        raise InputError.at("", "is outside the period of validity")
    probability = trend.probability / 100 if trend.probability else TEMPO_PROBABILITY
    return _Change(trend.type.name, max(start, since), min(end, until), conditions, probability)


def _prevailing(current: Period, changes: Sequence[_Change]) -> Iterator[Period]:
    """Throughout a BECMG group, the weather before it and the weather after it both hold."""
    for change in sorted(changes, key=lambda change: change.since):
        if change.type == "FM":
            yield current._replace(until=change.since)
            current = Period(change.since, current.until, change.conditions)
        elif change.type == "BECMG":
            yield current._replace(until=change.until)
            after = current.conditions.changed_by(change.conditions)
            current = Period(change.since, current.until, after)
    yield current


def _temporary(prevailing: Sequence[Period], changes: Sequence[_Change]) -> Iterator[Period]:
    for change in changes:
        for under in prevailing if change.type in ("TEMPO", "PROB") else ():
            since, until = max(change.since, under.since), min(change.until, under.until)
            conditions = under.conditions.changed_by(change.conditions)
            yield Period(since, until, conditions, change.probability)
