"""Text as people paste and save it: any mix of METARs, TAFs and FB bulletins."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from engine import InputError, Problem
from repair_service.files import named
from repair_service.weather.bulletins import (
    Line,
    continues_bulletin,
    opens_bulletin,
    read_bulletin,
)
from repair_service.weather.decoding import decode
from repair_service.weather.groups import is_known, split_groups
from repair_service.weather.reports import Report, WindForecast

_LONGEST_REPORT, _MOST_LINES = 4000, 60
_KIND = r"(METAR|SPECI|TAF)\b"
_OPENING = re.compile(rf"{_KIND}|((AMD|COR)\s+)?[A-Z][A-Z0-9]{{3}}\s+(\d{{4}}|NIL\b)")
_KIND_ALONE = re.compile(rf"{_KIND}(\s+(AMD|COR))?")
_FORECAST = re.compile(r"^TAF\b|\b\d{4}/\d{4}\b")
_CHANGE = re.compile(r"(FM\d|PROB|TEMPO|BECMG|RMK)")
_WRAPPING = re.compile(
    r"""
    \d{3} | NNNN | ZCZC.* | \#.*                                # a message's frame; a comment
    | [A-Z]{4}\d\d\ [A-Z]{4}\ \d{6}(\ [A-Z]{3})?                # its heading
    | F[DB]\w{4} | (MTR|TAF)[A-Z]{3}                            # the name of its product
    | \d{4}[-/]\d\d[-/]\d\d([ T]\d\d:\d\d\S*)?                  # when it was fetched
    """,
    re.VERBOSE,
)


@dataclass
class Reading:
    reports: list[Report] = field(default_factory=list)
    winds: list[WindForecast] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    """What was left out, or read only in part."""

    @property
    def count(self) -> int:
        return len(self.reports) + len(self.winds)

    def add(self, other: "Reading", place: object) -> None:
        self.reports += other.reports
        self.winds += other.winds
        self.problems += named(place, other.problems)


def read_text(text: str, near: int) -> Reading:
    """All that can be read. `near` gives the reports their month."""
    reading = Reading()
    for lines in _messages(text):
        place = f"line {lines[0][0]}"
        try:
            if opens_bulletin(lines[0][1]):
                _add_bulletin(reading, lines, near)
            else:
                _add_report(reading, " ".join(text for _, text in lines), near)
        except InputError as fault:
            reading.problems += named(place, fault.problems)
    return reading


def _add_bulletin(reading: Reading, lines: list[Line], near: int) -> None:
    forecast, problems = read_bulletin(lines, near)
    reading.problems += problems
    if not forecast.samples:
        raise InputError.at("", "the bulletin has no wind at any station that can be placed")
    reading.winds.append(forecast)


def _add_report(reading: Reading, text: str, near: int) -> None:
    """A report that is only partly readable is kept: it shows that the weather is unknown."""
    if len(text) > _LONGEST_REPORT:
        raise InputError.at("", f"is too long for a report, at {len(text):,} characters")
    report = decode(text, near)
    reading.reports.append(report)
    subject = f"the {report.kind.upper()} for {report.station}"
    if report.unread:
        groups = " ".join(report.unread)[:60]
        raise InputError.at("", f'"{groups}" in {subject} was not understood, so it opens nothing')
    if report.void == "unreadable":
        raise InputError.at("", f"{subject} needs a period such as 1212/1312, near its own time")


def _messages(text: str) -> Iterator[list[Line]]:
    """A report ends at "=", or where the next begins. It may be wrapped over several lines."""
    lines: list[Line] = []
    after_gap = False
    for number, whole in enumerate(_plain(text).split("\n"), 1):
        for line in re.split(r"(?<==)", whole):
            if not line.strip(" =") or _WRAPPING.fullmatch(line.strip()):
                after_gap = after_gap or not whole.strip(" =") or bool(line.strip())
                continue
            if lines and not _continues(lines, line, after_gap):
                yield lines
                lines = []
            lines.append((number, line.rstrip(" =") if _is_bulletin(lines) else line))
            after_gap = False
    if lines:
        yield lines


def _plain(text: str) -> str:
    """Without a terminal's control codes, a spreadsheet's quotes or a web page's spaces."""
    text = re.sub(r'\x1b\[[\d;]*m|[\x01-\x08\x0b-\x1f\u200b"]', "", text)
    text = text.upper().replace("\u2212", "-")
    return re.sub(r"[^\S\n]", " ", text.expandtabs())


def _is_bulletin(lines: list[Line]) -> bool:
    return bool(lines) and opens_bulletin(lines[0][1])


def _continues(lines: list[Line], line: str, after_gap: bool) -> bool:
    if _is_bulletin(lines):
        return continues_bulletin(lines, line.rstrip(" ="))
    so_far, start = " ".join(text.strip() for _, text in lines), line.strip(" =")
    if so_far.endswith("=") or len(lines) >= _MOST_LINES or opens_bulletin(line):
        return False
    if _KIND_ALONE.fullmatch(so_far):
        return True
    first = split_groups(start)[0]
    if _CHANGE.match(first) or (is_known(first) and not re.match(r"\S+\s+\d{6}Z", start)):
        return True
    if _OPENING.match(start) or after_gap:
        return False
    # A garbled line of a forecast must cast doubt on it, or the rest would be taken for the whole.
    unfinished = bool(_FORECAST.search(so_far)) and " RMK" not in so_far
    return unfinished or _indent(line) > _indent(lines[0][1])


def _indent(line: str) -> int:
    return len(line) - len(line.lstrip())
