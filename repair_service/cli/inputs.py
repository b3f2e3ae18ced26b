"""The files that commands read. Every refusal names the file and the place."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import engine
from engine import Day, DayState, Event, InputError, Plan, Problem
from engine.model.airports import KnownRunways
from engine.model.events import PreviousDayChanged
from engine.model.parsing import with_airports_of
from repair_service.area import Area
from repair_service.cli.terminal import err
from repair_service.decoding import decode_events, decode_json
from repair_service.files import named, naming, read_bytes
from repair_service.sheets.mapping import NO_MAPPING, SheetMapping, parse_mapping
from repair_service.sheets.reader import Reading, SourceFile
from repair_service.weather.runways import read_runways


def read_day(path: Path, requests: Path | None = None, mapping: Path | None = None) -> Day:
    """The day in a file, with the requests of another if that is given."""
    words = _read_mapping(mapping) if mapping else NO_MAPPING
    if requests is None:
        return _read(path, {}, (), words).day
    day = _read(path, {"requests": []}, {"requests"}, words).day
    others = Day.model_fields.keys() - {"requests", "airports"}
    reading = _read(requests, day.model_dump(), others, words)
    if "requests" not in reading.parts:
        raise InputError.at(str(requests), "holds no requests: they need Origin and Destination")
    return reading.day


def read_known_runways(path: Path | None) -> KnownRunways:
    if path is None:
        return {}
    file = read_runways(path)
    show_warnings(file.problems)
    return file.runways


def _read_mapping(path: Path) -> SheetMapping:
    with naming(path):
        return parse_mapping(decode_json(read_bytes(path)))


def _read(
    path: Path, base: Mapping[str, object], ignoring: Collection[str], mapping: SheetMapping
) -> Reading:
    with naming(path):
        data = read_bytes(path)
    reading = SourceFile(path, data, mapping).read(base, ignoring)
    show_warnings(reading.warnings)
    return reading


def show_warnings(warnings: Iterable[Problem]) -> None:
    for warning in warnings:
        err.print(f"Warning: {warning}")


class Entry(NamedTuple):
    place: str
    event: Event


class EventFile:
    """Every malformed event is reported on opening, before anything is solved."""

    def __init__(self, path: Path, day: Day, runways: KnownRunways | None = None) -> None:
        self.path = path
        self._runways = runways
        self.entries: list[Entry] = []
        problems: list[Problem] = []
        area = Area.of(day)
        with naming(path):
            for place, document in decode_events(read_bytes(path)):
                try:
                    with naming(place):
                        self.entries.append(Entry(place, engine.parse_event(document, day)))
                except InputError as refusal:
                    problems += refusal.problems
                else:
                    show_warnings(named(path, named(place, area.warnings(document))))
                    day = with_airports_of(self.entries[-1].event, day)
            if problems:
                raise InputError(problems)

    def with_day_before(self, state: DayState) -> DayState:
        """The events `previous_day_changed` that open the file with no `at` precede any plan."""
        for place, event in self.entries:
            if not isinstance(event, PreviousDayChanged) or event.at or event.id in state.log:
                break
            with naming(self.path), naming(place):
                state = engine.apply(
                    state, engine.admit(state, event, None, None, (), self._runways)
                )
        return state

    def apply(self, entry: Entry, state: DayState, plans: Sequence[Plan]) -> DayState:
        """The state after an event, given the plans so far. A repeat returns `state` itself."""
        with naming(self.path), naming(entry.place):
            if state.already_logged(entry.event):
                return state
            logged = engine.admit(
                state, entry.event, plans[-1], None, reversed(plans), self._runways
            )
        return engine.apply(state, logged)
