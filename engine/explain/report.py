"""The nightly plan, beside what was flown."""

from collections.abc import Collection
from datetime import datetime

from engine.assembly.costs import cost_of
from engine.assembly.outcomes import outcomes
from engine.legs.travel import Travel
from engine.model.answers import AircraftReport, DayReport, Totals
from engine.model.plan import Plan
from engine.state.facts import DayState
from engine.state.flown.standing import StandingPlan
from engine.state.log.fold import state_after


def day_report(
    state: DayState, nightly: Plan, latest: Plan, now: datetime | None = None
) -> DayReport:
    """The day started from `nightly`. `now` is `None` when events drive the clock."""
    planned, flown = _Tally(state_after(state, nightly.seq), nightly), _Tally(state, latest)
    landings = (leg.landing for route in latest.routes for leg in route.legs)
    used = [name for name in state.fleet if name in planned.routes or name in flown.routes]
    outcome = outcomes(state.day, latest, now)
    is_over = all(landing <= (now or latest.as_of) for landing in landings)
    return DayReport(
        **dict(outcome),
        date=state.day.date,
        closed=is_over and not outcome.movements.awaited,
        nightly=planned.totals(planned.routes, len(nightly.unserved)),
        flown=flown.totals(flown.routes, len(latest.unserved)),
        aircraft=tuple(
            AircraftReport(
                aircraft=name, nightly=planned.totals([name]), flown=flown.totals([name])
            )
            for name in used
        ),
    )


class _Tally:
    def __init__(self, state: DayState, plan: Plan) -> None:
        self._state, self._travel, indexed = state, Travel(state.day), StandingPlan.of(plan)
        self.routes, self._dropoffs = indexed.routes, indexed.dropoffs

    def totals(self, fleet: Collection[str], unserved: int = 0) -> Totals:
        routes = {name: legs for name, legs in self.routes.items() if name in fleet}
        flights = [leg for legs in routes.values() for leg in legs if leg.kind == "flight"]
        miles = {leg: self._travel.distance_nm(leg.origin, leg.destination) for leg in flights}
        empty = [leg for leg in flights if not leg.patients]
        return Totals(
            cost=cost_of(self._state, self._travel, routes).total,
            flight_hours=sum(leg.landing - leg.takeoff for leg in flights) / 60,
            distance_nm=sum(miles.values()),
            legs=len(flights),
            empty_legs=len(empty),
            empty_nm=sum(miles[leg] for leg in empty),
            served=sum(aircraft in fleet for aircraft, _ in self._dropoffs.values()),
            unserved=unserved,
        )
