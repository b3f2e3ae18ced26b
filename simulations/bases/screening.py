"""A quick estimate of a choice's objective, which decides only what the engine will fly.

Each request is priced as a trip of its own from each base. It goes to the cheapest airframe that is
free, and each is busy by a fixed chance, as in Daskin's expected covering model. So a second
aircraft near the patients is worth something, and two moves are priced together.
"""

from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine import DayState
from engine.legs import tariff
from engine.legs.fees import fee_matrix
from engine.legs.fuel import may_refuel
from engine.legs.limits import end_of_last_duty, latest_dropoff, latest_duty_end, load_faults
from engine.legs.timing import ready_minute
from engine.legs.travel import Travel
from engine.model import events as e
from engine.model.calendar import NEVER, minute
from engine.model.day import Aircraft, Request
from engine.model.wind_field import Floats
from simulations.bases.history import PastDay
from simulations.bases.moves import Choice, Move, code_on, later_by_min
from simulations.bases.scoring import flown_day

_BUSY_FOR_ROUTINE, _BUSY_FOR_URGENT = 0.5, 0.4
"""The chance that an airframe is full, or is away when a call comes."""
_WAIT_FOR_A_BUSY_ONE_MIN = 75
_SHARE_OF_EMPTY_LEGS = 0.4
"""Routine patients share the flights out from base and home again."""
_PRICES_AT_ONCE = 2_000_000


class _Prices(NamedTuple):
    """One day's. The last axis is its requests."""

    trips: Floats
    """A row for each placing of an airframe, and never above the price of leaving them out."""
    unserved: Floats
    wait: Floats
    """What it adds if the patient waits for the best airframe to come free."""
    busy: Floats


class Screen:
    def __init__(self, days: Sequence[PastDay], moves: Sequence[Move], workers: Executor) -> None:
        airframes = sorted({shift.airframe_id for past in days for shift in past.shifts})
        airframes += sorted({move.airframe for move in moves} - set(airframes))
        placings = [*(Move(airframe, None) for airframe in airframes), *moves]
        self._slot = {airframe: place for place, airframe in enumerate(airframes)}
        self._row = {move: place for place, move in enumerate(placings)}
        tasks = [workers.submit(_prices, past, placings) for past in days]
        daily = [task.result() for task in tasks]
        self._prices = _Prices(*(np.concatenate(x, axis=-1) for x in zip(*daily, strict=True)))
        self._day_ends = np.cumsum([0, *(len(prices.busy) for prices in daily)])

    def estimates(self, choices: Sequence[Choice]) -> Floats:
        """A row for each choice, and a column for each day."""
        rows = np.tile(np.arange(len(self._slot)), (len(choices), 1))
        for place, choice in enumerate(choices):
            for move in choice:
                rows[place, self._slot[move.airframe]] = self._row[move]
        parts = 1 + rows.size * len(self._prices.busy) // _PRICES_AT_ONCE
        return np.concatenate([self._by_day(part) for part in np.array_split(rows, parts)])

    def _by_day(self, rows: NDArray[np.int64]) -> Floats:
        trips, unserved, wait, busy = self._prices
        ranked = np.sort(trips[rows], axis=1)
        at_worst = np.minimum(ranked[:, 0] + wait, unserved)
        chances = (1 - busy) * busy ** np.arange(rows.shape[1])[:, None]
        expected = (np.minimum(ranked, at_worst[:, None]) * chances).sum(axis=1)
        expected += at_worst * busy ** rows.shape[1]
        running = np.pad(expected.cumsum(axis=1), ((0, 0), (1, 0)))
        return np.diff(running[:, self._day_ends])


def _prices(past: PastDay, placings: Sequence[Move]) -> _Prices:
    state = flown_day(past).state
    day, trips = state.day, _Trips(state)
    ends = end_of_last_duty(day)
    unserved = np.array([tariff.unserved_cost(day, r, None, ends) for r in day.requests], float)
    prices = np.tile(unserved, (len(placings), 1))
    for shift in day.aircraft:
        rows = [row for row, move in enumerate(placings) if move.airframe == shift.airframe_id]
        if rows and day.requests:
            moves = [placings[row] for row in rows]
            bases = [code_on(day, move.base or shift.base) for move in moves]
            later_min = [later_by_min(past, move) for move in moves]
            prices[rows] = np.minimum(prices[rows], trips.prices(shift, bases, later_min))
    return _Prices(
        trips=prices,
        unserved=unserved,
        wait=np.where(trips.routine, np.inf, _WAIT_FOR_A_BUSY_ONE_MIN * trips.delay_rate),
        busy=np.where(trips.routine, _BUSY_FOR_ROUTINE, _BUSY_FOR_URGENT),
    )


class _Trips:
    """The requests of a day that is over, each flown alone from a base and home again."""

    def __init__(self, state: DayState) -> None:
        self._state, day = state, state.day
        self._travel, requests = Travel(day), day.requests
        calls = {
            logged.event.request.id: minute(logged.at) + state.notice_min
            for logged in state.log.values()
            if isinstance(logged.event, e.RequestAdded)
        }
        self._origin = self._places(r.origin for r in requests)
        self._destination = self._places(r.destination for r in requests)
        self._called = np.array([calls.get(r.id, 0) for r in requests])
        self._ready = np.array([ready_minute(day, r) for r in requests])
        self._due = np.array(
            [minute(due) if (due := r.dropoff_before) else NEVER for r in requests]
        )
        self._latest = np.array([latest_dropoff(day, r) or NEVER for r in requests])
        self._late_rate = np.array([tariff.late_rate(day, r) for r in requests])
        self.delay_rate = np.array([tariff.delay_rate(day, r) for r in requests])
        self.routine = np.array([r.routine for r in requests], bool)

    def prices(self, shift: Aircraft, bases: Sequence[str], later_min: Sequence[int]) -> Floats:
        """A row for each base with its change of start. Infinite where the shift cannot do it."""
        day, travel = self._state.day, self._travel
        base, later = self._places(bases)[:, None], np.array(later_min)[:, None]
        legs = (base, self._origin), (self._origin, self._destination), (self._destination, base)
        minutes = (travel.minutes if may_refuel(travel, shift) else travel.lawful_minutes)(shift)
        out, loaded, home = (minutes[leg] for leg in legs)
        to_pickup, to_home = (m + day.rules.turnaround_min * (m > 0) for m in (out, home))
        takeoff = np.maximum(minute(shift.start) + later, self._called)
        takeoff = self._once_free(shift, base, np.maximum(takeoff, self._ready - to_pickup))
        landing = takeoff + to_pickup + loaded
        in_time = landing <= np.minimum(self._latest, latest_duty_end(day, shift) + later - to_home)

        costs = minutes * tariff.flight_rate(shift, advanced=False) + fee_matrix(travel, shift)
        empty = (costs[legs[0]] + costs[legs[2]]) * np.where(self.routine, _SHARE_OF_EMPTY_LEGS, 1)
        delay = (landing - self._ready) * self.delay_rate
        lateness = np.maximum(0, landing - self._due) * self._late_rate
        fits = np.array([self._fits(shift, request) for request in day.requests])
        return np.where(fits & in_time, costs[legs[1]] + empty + delay + lateness, np.inf)

    def _once_free(self, shift: Aircraft, base: NDArray[np.int64], takeoff: Floats) -> Floats:
        """After the airframe's outages, and the closures of its base."""
        state = self._state
        outages = [(o.since, o.until or NEVER) for o in state.outages if o.aircraft == shift.id]
        for since, until in sorted([*outages, *state.outages_of(shift.airframe_id)]):
            takeoff = np.where((since <= takeoff) & (takeoff < until), until, takeoff)
        for closure in sorted(state.day.closures, key=lambda closure: closure.from_):
            if closure.applies_to(shift.id):
                since, until = minute(closure.from_), minute(closure.until)
                closed = (base == self._travel.index[closure.airport]) & (since <= takeoff)
                takeoff = np.where(closed & (takeoff < until), until, takeoff)
        return takeoff

    def _fits(self, shift: Aircraft, request: Request) -> bool:
        ends = request.origin, request.destination
        lands = all(self._travel.can_land(shift, airport) for airport in ends)
        barred = (request.id, shift.id) in self._state.bars
        return lands and not barred and not any(load_faults(shift, [request], ()))

    def _places(self, codes: Iterable[str]) -> NDArray[np.int64]:
        return np.array([self._travel.index[code] for code in codes], np.int64)
