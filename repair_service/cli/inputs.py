"""The files that commands read. Every refusal names the file and the place."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import engine
from engine import Day, DayState, Event, InputError, Plan, Problem
from repair_service.files import decode_events, decode_json, naming, read_bytes


def read_day(path: Path) -> Day:
    with naming(path):
        return engine.parse_day(decode_json(read_bytes(path)))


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
