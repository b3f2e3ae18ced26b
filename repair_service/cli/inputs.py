"""The files that commands read. Every refusal names the file and the place."""

from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import engine
from engine import Day, DayState, Event, InputError, Plan, Problem
from repair_service.cli.terminal import err
from repair_service.files import decode_events, naming, read_bytes
from repair_service.sheets.reader import Reading, SourceFile


def read_day(path: Path, requests: Path | None = None) -> Day:
    """The day in a file, with the requests of another if that is given."""
    if requests is None:
        return _read(path, {}, ()).day
    day = _read(path, {"requests": []}, {"requests"}).day
    others = Day.model_fields.keys() - {"requests", "airports"}
    reading = _read(requests, day.model_dump(), others)
    if "requests" not in reading.parts:
        raise InputError.at(str(requests), "holds no requests: they need Origin and Destination")
    return reading.day


def _read(path: Path, base: Mapping[str, object], ignoring: Collection[str]) -> Reading:
    with naming(path):
        data = read_bytes(path)
    reading = SourceFile(path, data).read(base, ignoring)
    for warning in reading.warnings:
        err.print(f"Warning: {warning}")
    return reading


class Entry(NamedTuple):
    place: str
    event: Event


class EventFile:
    """Every malformed event is reported on opening, before anything is solved."""

    def __init__(self, path: Path, day: Day) -> None:
        self.path = path
        self.entries: list[Entry] = []
        problems: list[Problem] = []
        with naming(path):
            for place, document in decode_events(read_bytes(path)):
                try:
                    with naming(place):
                        self.entries.append(Entry(place, engine.parse_event(document, day)))
                except InputError as refusal:
                    problems += refusal.problems
            if problems:
                raise InputError(problems)

    def apply(self, entry: Entry, state: DayState, plans: Sequence[Plan]) -> DayState:
        """The state after an event, given the plans so far. A repeat returns `state` itself."""
        with naming(self.path), naming(entry.place):
            if state.already_logged(entry.event):
                return state
            logged = engine.admit(state, entry.event, plans[-1], None, reversed(plans))
        return engine.apply(state, logged)
