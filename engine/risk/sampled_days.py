"""The days against which hedges are tried: late legs, the day's risks and the loss of aircraft."""

import datetime as dt
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from engine.legs.limits import latest_duty_end
from engine.legs.travel import Travel
from engine.model import events as e
from engine.model.calendar import minute
from engine.model.plan import Hedge, Plan
from engine.model.weather import Risk
from engine.repair import repair
from engine.risk.flying import DayInFlight
from engine.risk.harm import outcome
from engine.risk.knock_on import happens
from engine.risk.spread import Draws
from engine.state.facts import DayState
from engine.work import Budget, Solution, Work, part_of

LOSS_CHANCE = 0.02
"""That an aircraft is lost for the day, at some time in its shift. An assumption."""


@dataclass(frozen=True)
class Repairs:
    """The engine's own repairs, without the remedies that nobody will read."""

    budget: Budget
    """For all of them. Its clock must read the same on every worker."""
    solve_s: float

    def __call__(
        self,
        state: DayState,
        standing: Plan | None,
        hedges: Iterable[Hedge] = (),
        now: dt.datetime | None = None,
    ) -> Plan:
        spent = Budget(0, self.budget.clock)
        return repair(state, standing, now, spent, solver=self._solve, hedges=hedges)

    def _solve(self, work: Work, *_: object) -> Solution:
        # The optimiser takes seconds to import, and only the workers need it.
        from engine.solver import solve

        return solve(work, part_of(self.budget, self.solve_s))


class Result(NamedTuple):
    outcome: float
    repairs: int


@dataclass(frozen=True)
class Loss:
    aircraft: str
    time: int

    def known_at(self, flight: DayInFlight) -> int:
        return self.time

    def upsets(self, flight: DayInFlight) -> bool:
        state = flight.state
        shifts = (state.fleet[self.aircraft], *state.later_shifts[self.aircraft])
        legs = (leg for shift in shifts for leg in flight.routes.get(shift.id, ()))
        return any(leg.takeoff >= self.time for leg in legs)

    def event(self, id: str, at: dt.datetime) -> e.Event:
        return e.AircraftUnavailable(
            id=id, type="aircraft_unavailable", at=at, aircraft=self.aircraft
        )


@dataclass(frozen=True)
class Weather:
    """A risk that comes true. It gives no warning, except to a crew about to set out into it."""

    risk: Risk

    def known_at(self, flight: DayInFlight) -> int:
        return min([minute(self.risk.from_), *self._takeoffs_into_it(flight)])

    def upsets(self, flight: DayInFlight) -> bool:
        return any(self._takeoffs_into_it(flight))

    def event(self, id: str, at: dt.datetime) -> e.Event:
        risk = self.risk
        return e.WeatherDelay(
            id=id,
            type="weather_delay",
            at=at,
            airports=(risk.airport,),
            from_=risk.from_,
            until=risk.until,
            aircraft=risk.aircraft,
        )

    def _takeoffs_into_it(self, flight: DayInFlight) -> Iterator[int]:
        risk = self.risk
        period = range(minute(risk.from_), minute(risk.until))
        for name, legs in flight.routes.items():
            for leg in legs if risk.applies_to(name) else ():
                ends = (leg.origin, leg.takeoff), (leg.destination, leg.landing)
                if any(place == risk.airport and time in period for place, time in ends):
                    yield leg.takeoff


def fly_samples(state: DayState, plan: Plan, draws: Draws, repairs: Repairs) -> list[Result]:
    """A result for each sample, or for as many as the budget allows."""
    travel, results = Travel(state.day), []
    for sample, mishaps in zip(draws.samples, _mishaps(state, draws), strict=True):
        if not repairs.budget.remaining:
            break
        flight = fly_sample(state, plan, draws.only(sample), mishaps, repairs)
        figure = outcome(flight.state, travel, flight.plans, flight.routes)
        results.append(Result(figure, len(flight.plans) - 1))
    # The last may have had its repairs cut short.
    return results if repairs.budget.remaining else results[:-1]


def fly_sample(
    state: DayState, plan: Plan, draws: Draws, mishaps: Sequence[Loss | Weather], repairs: Repairs
) -> DayInFlight:
    """A mishap that touches no leg is logged, and waits for the next repair."""
    # Crews get the notice that they would in live use.
    flight = DayInFlight(replace(state, real_clock=True), plan, draws, repairs)
    pending = list(mishaps)
    while pending:
        mishap = min(pending, key=lambda each: each.known_at(flight))
        time, slip = max(mishap.known_at(flight), flight.now), flight.next_slip
        if slip and slip < time:
            # The repair may bring a crew to the closure sooner, so the next mishap is sought again.
            flight.report(slip)
            flight.repair()
            continue
        pending.remove(mishap)
        if upset := mishap.upsets(flight):
            flight.report(time)
        flight.log(mishap.event(f"sampled {flight.state.seq}", state.day.calendar.moment(time)))
        if upset:
            flight.repair()
    flight.fly_until()
    return flight


def _mishaps(state: DayState, draws: Draws) -> list[list[Loss | Weather]]:
    """For each sample."""
    mishaps: list[list[Loss | Weather]] = [[] for _ in draws.samples]
    for risk in state.day.risks:
        for place in happens(risk, draws).nonzero()[0]:
            mishaps[place].append(Weather(risk))
    for aircraft in (a for a in state.day.aircraft if not state.out_of_service(a.id)):
        start, end = minute(aircraft.start), latest_duty_end(state.day, aircraft)
        share_of_shift = draws.uniform("loss", aircraft.id) / LOSS_CHANCE
        for place in (share_of_shift < 1).nonzero()[0]:
            time = start + int(share_of_shift[place] * (end - start))
            mishaps[place].append(Loss(aircraft.id, time))
    return mishaps
