"""Runways from `runways.csv`, as OurAirports publishes it."""

import csv
import io
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from engine import Day, InputError, Problem
from engine.model.airports import KnownRunways, Runway, Surface, with_runways
from engine.model.atlas import built_in_airports
from engine.model.names import normal_form
from repair_service.decoding import decode_text
from repair_service.files import named, naming, read_bytes

_NEEDED = ("airport_ident", "length_ft", "surface", "closed")
_COLUMNS = {
    name.replace("_", ""): name
    for name in (*_NEEDED, "le_ident", "le_heading_degt", "he_heading_degt")
}
_MOST_AT_AN_AIRPORT = 50
_LONGEST_FT = 40_000

_SURFACE_WORDS: dict[Surface, re.Pattern[str]] = {
    "paved": re.compile(r"ASP\w*|ASF\w*|CON\w*|BIT\w*|PEM|PAVED|TAR\w*|MAC\w*|CEMENT"),
    "gravel": re.compile(r"GRAV\w*|GRVL?|GVL|GRE|CRUSHED"),
}
_SAYS_NOTHING = re.compile(r"OLD|TRTD|TREATED|GROOVED|AND|ROCK|STONE|[EGFP]")
"""Qualifiers, and the letters for a surface's condition."""
_WORST_FIRST: tuple[Surface, ...] = ("other", "gravel", "paved")
_WATER = re.compile(r"\bWAT(ER)?\b")
_HELIPAD_OR_WATERWAY = re.compile(r"H\w?\d*|HELI.*|\d+W")
_CLOSED = {"1": True, "TRUE": True, "YES": True, "0": False, "FALSE": False, "NO": False, "": False}


@dataclass(frozen=True)
class RunwayFile:
    runways: KnownRunways
    problems: tuple[Problem, ...] = ()
    """The rows that were left out because they could not be read."""


def read_runways(path: Path) -> RunwayFile:
    with naming(path):
        found = parse_runways(decode_text(read_bytes(path)))
    return RunwayFile(found.runways, tuple(named(path, found.problems)))


def fill_runways(day: Day, known: KnownRunways) -> Day:
    return day.model_copy(update={"airports": with_runways(day.airports, known)}) if known else day


def less_filled_runways(day: Day, known: KnownRunways) -> Day:
    """For keeping, since a copy of the file's runways would outlive the next file."""
    bare = tuple(airport.model_copy(update={"runways": ()}) for airport in day.airports)
    each = zip(day.airports, bare, with_runways(bare, known), strict=True)
    airports = tuple(without if own == filled else own for own, without, filled in each)
    return day.model_copy(update={"airports": airports})


def named_in(document: object, known: KnownRunways) -> KnownRunways:
    """The few that a JSON document might need, which can be sent to a solver's process."""
    if isinstance(document, str):
        code = normal_form(document).strip()
        built_in = built_in_airports().get(code.upper())
        return {c: known[c] for c in (code, built_in.icao if built_in else code) if c in known}
    parts = list(document.values()) if isinstance(document, dict) else document
    listed = parts if known and isinstance(parts, list) else ()
    return {code: own for part in listed for code, own in named_in(part, known).items()}


def parse_runways(text: str) -> RunwayFile:
    """Closed runways, helipads, waterways and runways of no known length are left out."""
    runways, problems = defaultdict(list), []
    for number, row in _rows(text):
        try:
            if runway := _runway(row):
                runways[row["airport_ident"]].append(runway)
        except InputError as fault:
            problems += named(f"line {number}", fault.problems)
    if not runways:
        raise InputError([*problems[:10], Problem(field="", message="holds no runways")])
    known = {code: tuple(own[:_MOST_AT_AN_AIRPORT]) for code, own in runways.items()}
    return RunwayFile(known, tuple(problems))


def surface(spelling: str) -> Surface:
    """A runway of several surfaces counts as the worst, since its length includes that part."""

    def meaning(word: str) -> Surface:
        return next((s for s, words in _SURFACE_WORDS.items() if words.fullmatch(word)), "other")

    words = [w for w in re.findall(r"[A-Z]+", spelling.upper()) if not _SAYS_NOTHING.fullmatch(w)]
    return min(map(meaning, words), key=_WORST_FIRST.index, default="other")


def _rows(text: str) -> Iterator[tuple[int, dict[str, str]]]:
    heading = re.search(r"^.*airport[_ -]?ident.*$", text, re.IGNORECASE | re.MULTILINE)
    if heading is None:
        message = "has no column airport_ident. Use runways.csv as OurAirports publishes it"
        raise InputError.at("", message)
    above = text.count("\n", 0, heading.start())
    separator = max(",;\t|", key=heading[0].count)
    file = io.StringIO(text[heading.start() :])
    rows = csv.reader(file, delimiter=separator, skipinitialspace=True, strict=True)
    try:
        names = [_COLUMNS.get(re.sub(r"[\W_]", "", name.lower()), "") for name in next(rows)]
        if lacking := [name for name in _NEEDED if name not in names]:
            raise InputError.at(f"line {above + 1}", f"has no column {' or '.join(lacking)}")
        for row in rows:
            cells = [normal_form(cell).strip().upper().removesuffix(".0") for cell in row]
            if any(cells):
                yield above + rows.line_num, dict(zip(names, cells, strict=False))
    except csv.Error:
        message = 'a cell opens with a quote (") and does not end with one'
        raise InputError.at(f"line {above + rows.line_num}", message) from None


def _runway(row: Mapping[str, str]) -> Runway | None:
    if lacking := [name for name in _NEEDED if name not in row]:
        raise InputError.at("", f"ends before its {lacking[0]}")
    if row["closed"] not in _CLOSED:
        raise InputError.at("closed", f'"{row["closed"]}" should be 0 or 1')
    for_others = _WATER.search(row["surface"]) or _HELIPAD_OR_WATERWAY.fullmatch(
        row.get("le_ident", "")
    )
    if _CLOSED[row["closed"]] or for_others:
        return None
    if not (length_ft := _number(row, "length_ft", _LONGEST_FT)):
        return None
    # A runway's number is magnetic, and in the north that is far from true.
    ends = (_number(row, f"{end}_heading_degt", 360) for end in ("le", "he"))
    heading_deg = next((heading for heading in ends if heading is not None), None)
    return Runway(length_ft=length_ft, surface=surface(row["surface"]), heading_deg=heading_deg)


def _number(row: Mapping[str, str], column: str, most: float) -> float | None:
    """Lengths are whole feet and headings have at most two decimals, so `3,500` is not in doubt."""
    if not (cell := row.get(column)):
        return None
    is_whole = column == "length_ft" and "E" not in cell
    plain = re.sub(r"(?<=\d)[,.'\s](?=\d{3}\b)", "", cell) if is_whole else cell
    plain = plain.replace(",", ".")
    if not re.fullmatch(r"\d+(\.\d*)?(E\+\d\d)?", plain, re.ASCII) or float(plain) > most:
        raise InputError.at(column, f'"{cell[:30]}" should be a number from 0 to {most:,}')
    return float(plain)
