"""One sampled day, flown through real events and real repairs.

Crews fly the latest plan as `knock_on` times it. A crew knows its landing time once it is in the
air, and its takeoff time once it is due to leave. As soon as that puts a leg past its margin, every
crew reports and the day is repaired. Lateness within the margins is reported with the next repair.
"""

from collections.abc import Callable, Iterator
from typing import Any

from engine.model import events as e
from engine.model.log import LoggedEvent
from engine.model.plan import Plan
from engine.risk.knock_on import Closed, as_flown, sampled_times, steps_of
from engine.risk.margins import latest_takeoffs
from engine.risk.spread import Draws
from engine.state.facts import DayState
from engine.state.flown.history import clock_reading
from engine.state.flown.standing import StandingPlan
from engine.state.log.admission import admit
from engine.state.log.fold import apply

Repairer = Callable[[DayState, Plan], Plan]


class DayInFlight:
    def __init__(self, state: DayState, plan: Plan, draws: Draws, repairer: Repairer) -> None:
        """`draws` holds one sample."""
        self.state = state
        self.plans = [plan]
        self._draws, self._repairer = draws, repairer
        self.now = clock_reading(state, plan, None)
        self._look_ahead()

    @property
    def next_slip(self) -> int | None:
        """When the crews' lateness will next call for a repair."""
        return min((max(time, self.now + 1) for time in self._slips()), default=None)

    def fly_until(self, time: int | None = None) -> None:
        """Make the repairs that lateness calls for before then, or for the rest of the day."""
        while (slip := self.next_slip) and (time is None or slip < time):
            self.report(slip)
            self.repair()

    def report(self, time: int) -> None:
        """Move the clock on, and tell the engine of all that has not gone to plan."""
        self.now = max(self.now, time)
        for report in list(self._reports()):
            self.log(report)

    def log(self, event: e.Event) -> LoggedEvent:
        logged = admit(self.state, event, self.plans[-1], None)
        self.state = apply(self.state, logged)
        return logged

    def repair(self) -> None:
        self.plans.append(self._repairer(self.state, self.plans[-1]))
        self._look_ahead()

    def _look_ahead(self) -> None:
        state, plan = self.state, self.plans[-1]
        self._planned = StandingPlan.of(plan).routes
        self._steps = steps_of(state, self._planned)
        self._latest = latest_takeoffs(state, plan, self._planned, self._steps)
        self._times = sampled_times(self._steps, self._draws, [*map(Closed, state.day.closures)])
        self.routes = as_flown(self._planned, self._times)
        """The whole day as it will be flown, unless it is repaired again."""

    def _slips(self) -> Iterator[int]:
        for step in (step for step in self._steps if not step.leg.frozen):
            due, takeoff, _ = (int(time[0]) for time in self._times[step.leg.id])
            if due > (latest := self._latest[step.leg.id]):
                yield 1 + max(int(self._times[wait.leg].takeoff[0]) for wait in step.waits)
            elif takeoff > latest:
                yield 1 + due

    def _reports(self) -> Iterator[e.Event]:
        moment = self.state.day.calendar.moment
        for name, legs in self.routes.items():
            for planned, leg in zip(self._planned[name], legs, strict=True):
                if leg == planned or leg.id in self.state.reports:
                    continue
                common: dict[str, Any] = {"at": moment(self.now), "aircraft": name, "leg": leg.id}
                id = f"sampled {leg.id} {self.state.seq}"
                if leg.takeoff < self.now:
                    yield e.FlightRecorded(
                        id=id,
                        type="flight_recorded",
                        from_=leg.origin,
                        to=leg.destination,
                        takeoff=moment(leg.takeoff),
                        landing=moment(leg.landing),
                        patients=tuple(sorted(leg.patients)),
                        **common,
                    )
                    continue
                if planned.takeoff < self.now:
                    is_due = self._times[leg.id].due[0] < self.now
                    until = moment(leg.takeoff if is_due else self.now)
                    yield e.AircraftDelayed(id=id, type="aircraft_delayed", until=until, **common)
                break
