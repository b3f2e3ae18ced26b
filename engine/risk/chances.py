"""Each patient's chance of being on time, and each crew's of ending within duty."""

import datetime as dt
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from engine.legs.limits import duty_min
from engine.model.calendar import minute
from engine.model.fields import Moment
from engine.model.plan import Output, Plan
from engine.risk.knock_on import Times, closures_and_risks, sampled_times, steps_of
from engine.risk.spread import Draws, Minutes, Spread
from engine.state.facts import DayState
from engine.state.flown.history import History, clock_reading
from engine.state.flown.legs import Routes, Sector

SAMPLES = 10_000
"""A chance is then within 0.01 of the model's, 19 times in 20."""
FRAGILE_BELOW = 0.9


class RequestChance(Output):
    on_time: float
    """Of leaving by `pickup_before` and landing by `dropoff_before`. Unserved: 0."""
    slack_min: int | None = None
    """As planned, before the nearer of those."""
    fragile: bool = False
    """It is planned in time, and its chance is under 0.9."""


class AircraftChance(Output):
    within_duty: float
    """Of its last landing being within duty."""
    slack_min: int | None = None
    """As planned, from that landing to the end of duty."""
    fragile: bool = False
    """It is planned in time, and its chance is under 0.9."""


class Chances(Output):
    """For a plan that is flown as it stands, with no repair."""

    version: int
    as_of: Moment
    samples: int
    requests: dict[str, RequestChance]
    aircraft: dict[str, AircraftChance]


@dataclass(frozen=True)
class Slack:
    """Minutes to spare before a limit. Negative minutes are past it."""

    planned: int
    sampled: Minutes

    @property
    def chance(self) -> float:
        return float(np.mean(self.sampled >= 0))

    @property
    def fragile(self) -> bool:
        return self.planned >= 0 and self.chance < FRAGILE_BELOW


class Forecast:
    """A plan flown as it stands through late legs, closures and risks. Frozen legs are facts."""

    def __init__(
        self, state: DayState, plan: Plan, draws: Draws, now: dt.datetime | None = None
    ) -> None:
        self._state, self._plan, self._draws = state, plan, draws
        self._history = history = History(state, plan, clock_reading(state, plan, now))
        self._routes: Routes = {
            name: [*flown, *history.standing.remaining(name, flown)]
            for name, flown in history.flown.items()
        }
        steps = steps_of(state, self._routes)
        self._legs = [step.leg for step in steps]
        self._times: Mapping[str, Times] = sampled_times(
            steps, draws, closures_and_risks(state, draws)
        )

    @cached_property
    def requests(self) -> Mapping[str, Slack]:
        """For those who are served and have a deadline."""
        slacks = {id: self._request_slack(id, legs) for id, legs in self._journeys.items()}
        return {id: slack for id, slack in slacks.items() if slack}

    @cached_property
    def aircraft(self) -> Mapping[str, Slack]:
        """For those that fly."""
        return {name: self._duty_slack(name, legs) for name, legs in self._routes.items() if legs}

    @property
    def unserved(self) -> list[str]:
        return [id for id in self._state.requests if id not in self._journeys]

    def chances(self) -> Chances:
        requests = {
            id: RequestChance(on_time=id in self._journeys) for id in self._state.requests
        } | {
            id: RequestChance(on_time=slack.chance, slack_min=slack.planned, fragile=slack.fragile)
            for id, slack in self.requests.items()
        }
        aircraft = dict.fromkeys(self._state.fleet, AircraftChance(within_duty=1)) | {
            name: AircraftChance(within_duty=s.chance, slack_min=s.planned, fragile=s.fragile)
            for name, s in self.aircraft.items()
        }
        return Chances(
            version=self._plan.version,
            as_of=self._state.day.calendar.moment(self._history.as_of),
            samples=len(self._draws.samples),
            requests=requests,
            aircraft=aircraft,
        )

    @cached_property
    def _journeys(self) -> Mapping[str, Sequence[Sector]]:
        unserved = {entry.request for entry in self._plan.unserved}
        served = (id for id in self._state.requests if id not in unserved)
        journeys = {id: [leg for leg in self._legs if id in leg.patients] for id in served}
        return {id: legs for id, legs in journeys.items() if legs}

    def _request_slack(self, id: str, legs: Sequence[Sector]) -> Slack | None:
        request, first, last = self._state.requests[id], legs[0], legs[-1]
        limits = (
            (request.pickup_before, first.takeoff, self._times[first.id].takeoff),
            (request.dropoff_before, last.landing, self._times[last.id].landing),
        )
        slacks = [(minute(by) - at, minute(by) - sampled) for by, at, sampled in limits if by]
        if not slacks:
            return None
        planned, sampled = zip(*slacks, strict=True)
        return Slack(min(planned), np.min(sampled, axis=0))

    def _duty_slack(self, name: str, legs: Sequence[Sector]) -> Slack:
        aircraft, first, last = self._state.fleet[name], legs[0], legs[-1]
        window = minute(aircraft.start), minute(aircraft.latest_start or aircraft.start)
        length = duty_min(self._state.day, aircraft)
        planned = int(np.clip(first.takeoff, *window)) + length - last.landing
        ends = np.clip(self._times[first.id].takeoff, *window) + length
        return Slack(planned, ends - self._times[last.id].landing)


def forecast(
    state: DayState, plan: Plan, spread: Spread, seed: int = 1, now: dt.datetime | None = None
) -> Forecast:
    return Forecast(state, plan, Draws(spread, f"chances {seed}", range(SAMPLES)), now)
