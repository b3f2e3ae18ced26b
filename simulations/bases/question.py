"""What is asked: the fleet as it stands, the moves that are open to it, and the days to fly."""

import datetime as dt
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from engine import InputError, Problem
from engine.legs.runways import landing_fault
from engine.model import events as e
from engine.model.airports import Airport, KnownRunways, with_runways
from engine.model.atlas import built_in_airports, resolve_airport
from engine.model.changes import amended
from engine.model.day import Aircraft
from engine.model.names import normal_form
from simulations.bases.history import PastDay
from simulations.bases.moves import Choice, Move, after_moves, code_on, later_by_min

USUAL_CANDIDATES = 15

_SAME_PLACE_DEG = 0.2


@dataclass(frozen=True)
class Question:
    days: list[PastDay]
    """In the order given, each with the fleet at its present bases and every candidate listed."""
    shifts: Mapping[str, Aircraft]
    """By id, as each was last rostered."""
    airframes: Mapping[str, Aircraft]
    """The first shift of each, on the last day that it was rostered."""
    airports: Mapping[str, Airport]
    candidates: list[str]
    moves: list[Move]
    ruled_out: Mapping[Move, str]
    """Why an airframe cannot use a candidate, as a clause that follows its name."""
    rebased: list[str]
    """The airframes that had another base on some day."""

    def town(self, code: str) -> str:
        """An operator's own airstrip may have the code of some airport far away."""
        airport, known = self.airports[code], built_in_airports().get(code)
        if known and abs(known.lat - airport.lat) + abs(known.lon - airport.lon) < _SAME_PLACE_DEG:
            return airport.name or known.town or code
        return airport.name or code

    def bases(self, choice: Choice) -> dict[str, str]:
        """By aircraft id."""
        bases = {airframe: shift.base for airframe, shift in self.airframes.items()}
        bases |= {move.airframe: move.base for move in choice if move.base}
        return {id: bases[shift.airframe_id] for id, shift in self.shifts.items()}

    def starts(self, choice: Choice) -> dict[str, str]:
        """By aircraft id, as a time of day."""
        rosters = (after_moves(past, choice).day for past in _by_date(self.days))
        return {shift.id: f"{shift.start:%H:%M}" for day in rosters for shift in day.aircraft}


def ask(
    days: Sequence[PastDay],
    candidates: Iterable[str],
    starts: Iterable[dt.time],
    runways: KnownRunways | None = None,
) -> Question:
    """`runways` are filled in for the airports that list none."""
    dated = _by_date(days)
    shifts = {shift.id: shift for past in dated for shift in past.day.aircraft}
    airframes = {
        shift.airframe_id: shift
        for past in dated
        for shift in sorted(past.day.aircraft, key=lambda shift: shift.start, reverse=True)
    }
    airports = {airport.code: airport for past in dated for airport in _airports_of(past)}
    codes = _resolved(candidates, airports)
    origins = [request.origin for past in dated for request in past.requests]
    airports |= {code: _built_in(code) for code in (*codes, *origins) if code not in airports}
    airports = {airport.code: airport for airport in with_runways(airports.values(), runways or {})}
    places = [*codes, *(shift.base for shift in airframes.values())]
    listed = [_listing(past, places, airports, runways or {}) for past in days]
    homes = [_moves_home(past, airframes) for past in listed]
    present = list(map(after_moves, listed, homes))
    elsewhere = [
        Move(airframe, code)
        for airframe, shift in sorted(airframes.items())
        for code in codes
        if code != shift.base
    ]
    ruled_out = {move: why for move in elsewhere if (why := _obstacle(present, move))}
    usable = [move for move in elsewhere if move not in ruled_out]
    moves = [*usable, *_with_starts(present, usable, sorted(airframes), sorted(set(starts)))]
    rebased = sorted({move.airframe for home in homes for move in home})
    return Question(present, shifts, airframes, airports, codes, moves, ruled_out, rebased)


def _by_date(days: Iterable[PastDay]) -> list[PastDay]:
    return sorted(days, key=lambda past: (past.day.date, past.name))


def _airports_of(past: PastDay) -> list[Airport]:
    added = (event.airport for event in past.events if isinstance(event, e.AirportAdded))
    return [*past.day.airports, *added]


def busiest(days: Iterable[PastDay]) -> list[str]:
    """The airports at which most patients are picked up."""
    pickups = Counter(request.origin for past in days for request in past.requests)
    return [code for code, _ in pickups.most_common(USUAL_CANDIDATES)]


def _resolved(candidates: Iterable[str], airports: Mapping[str, Airport]) -> list[str]:
    codes, problems = [], []
    for candidate in candidates:
        try:
            codes.append(resolve_airport(candidate, airports))
        except ValueError as unknown:
            problems.append(Problem(field="--candidates", message=str(unknown)))
    if problems:
        raise InputError(problems)
    return sorted(set(codes))


def _built_in(code: str) -> Airport:
    return Airport.model_validate({"code": code})


def _listing(
    past: PastDay, places: Iterable[str], known: Mapping[str, Airport], runways: KnownRunways
) -> PastDay:
    """An airport that is added here is no fuel stop, so that it changes no other route."""
    airports = {airport.code: airport for airport in past.day.airports}
    for place in places:
        code = resolve_airport(place, airports) if place in built_in_airports() else place
        if code not in airports:
            airports[place] = known[place].model_copy(update={"fuel": False})
    filled = with_runways(airports.values(), runways)
    return replace(past, day=past.day.model_copy(update={"airports": filled}))


def _moves_home(past: PastDay, airframes: Mapping[str, Aircraft]) -> Choice:
    """What puts the day's fleet at its present bases, where it could have used them."""
    moves = (
        Move(shift.airframe_id, home.base)
        for shift in past.shifts
        if (home := airframes.get(shift.airframe_id)) and code_on(past.day, home.base) != shift.base
    )
    return tuple(move for move in dict.fromkeys(moves) if not _obstacle([past], move))


def _obstacle(days: Iterable[PastDay], move: Move) -> str | None:
    """A base must suit every shift of the airframe, on every day."""
    assert move.base
    for past in days:
        code = code_on(past.day, move.base)
        airport = next(airport for airport in past.day.airports if airport.code == code)
        for shift in _every_version(past):
            if shift.airframe_id == move.airframe and (fault := landing_fault(shift, airport)):
                return fault[1]
    return None


def _every_version(past: PastDay) -> Iterator[Aircraft]:
    """Each shift as it was rostered, and after each change to it."""
    shifts = {normal_form(shift.id): shift for shift in past.shifts}
    yield from shifts.values()
    for event in past.events:
        if isinstance(event, e.AircraftChanged) and (id := normal_form(event.aircraft)) in shifts:
            shifts[id] = amended(shifts[id], event.changes)
            yield shifts[id]


def _with_starts(
    days: Sequence[PastDay], usable: Sequence[Move], airframes: list[str], starts: list[dt.time]
) -> Iterator[Move]:
    """Each start that is new to an airframe, at its present base and at each other."""
    for airframe in airframes:
        bases = [None, *(move.base for move in usable if move.airframe == airframe)]
        for start in starts:
            if any(later_by_min(past, Move(airframe, None, start)) for past in days):
                yield from (Move(airframe, base, start) for base in bases)
