"""All that a repair knows before the optimiser runs, and how legs are taken out of its hands."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from engine.legs.limits import load_faults
from engine.model.plan import Handover
from engine.state.flown.history import History
from engine.state.flown.legs import Routes, Sector
from engine.state.remaining.naming import named
from engine.work import Hop, Job, Solution, Start, Work


@dataclass(frozen=True)
class Situation:
    history: History
    work: Work
    settled: Mapping[str, tuple[Sector, ...]] = field(default_factory=dict)
    """Open legs that are not the optimiser's to choose, by aircraft id. Its start follows them."""
    handovers: tuple[Handover, ...] = ()
    """Those of the history, and those of patients who cannot be delivered."""
    delivered_first: Mapping[str, frozenset[str]] = field(default_factory=dict)
    """By aircraft that has no lawful route: the patients on board, whose legs are forced."""
    broken_locks: tuple[str, ...] = ()
    held: frozenset[str] = frozenset()
    """The aircraft that a fallback plan keeps from the optimiser."""
    uncrewed: Mapping[str, str] = field(default_factory=dict)
    """By aircraft id: the airport, away from its base, at which another crew left its airframe."""

    def start_of(self, aircraft: str) -> Start | None:
        return next((start for start in self.work.starts if start.aircraft.id == aircraft), None)

    def with_start(self, aircraft: str, start: Start | None) -> "Situation":
        starts = (start if other.aircraft.id == aircraft else other for other in self.work.starts)
        return replace(self, work=replace(self.work, starts=tuple(filter(None, starts))))

    def settling(self, aircraft: str, hops: Iterable[Hop], then: Start | None) -> "Situation":
        """With these legs and their patients out of the work, and `then` as the new start."""
        work, before = self.work, self.settled.get(aircraft, ())
        legs = named(self.history, aircraft, before, hops)
        carried = {patient for leg in legs for patient in leg.patients}
        jobs = (self._after(job, legs) for job in work.jobs if job.request.id not in carried)
        settled = {**self.settled, aircraft: (*before, *legs)}
        situation = replace(self, work=replace(work, jobs=tuple(jobs)), settled=settled)
        return situation.with_start(aircraft, then)

    def routes_with(self, solution: Solution) -> Routes:
        """The frozen, settled and chosen legs of each aircraft that has any."""
        routes = {}
        for aircraft, flown in self.history.flown.items():
            settled = self.settled.get(aircraft, ())
            chosen = named(self.history, aircraft, settled, solution.routes.get(aircraft, ()))
            first = self.delivered_first.get(aircraft, frozenset())
            ahead = (replace(leg, forced=bool(leg.patients & first)) for leg in (*settled, *chosen))
            if legs := (*flown, *ahead):
                routes[aircraft] = legs
        return routes

    def landing_of(self, request: str, legs: Iterable[Hop]) -> int | None:
        """When these legs deliver the patient, if they do."""
        destination = self.history.state.requests[request].destination
        ends = (leg for leg in legs if request in leg.patients and leg.destination == destination)
        return next((leg.landing for leg in ends), None)

    def _after(self, job: Job, legs: Sequence[Hop]) -> Job:
        landing = job.outbound and self.landing_of(job.outbound, legs)
        return replace(job, outbound=None, not_before=landing) if landing else job


def followed(work: Work, start: Start, hops: Sequence[Hop]) -> tuple[Hop, ...] | None:
    """The same legs at their lawful times, or None if they break a rule."""
    # The solver takes seconds to import, and `import engine` must not pay for that.
    from engine.solver import follow

    riders = [rider.request for rider in start.riders]
    if any(load_faults(start.aircraft, riders, work.apart)):
        return None
    return follow(work, start, hops)
