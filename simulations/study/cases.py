"""The days of a study, each with the events that every policy meets."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from random import Random

from engine import Day, Event
from engine.model import events as e
from simulations.disruptions import Rates, generate_disruptions

_ABOUT_ONE_PLAN = (
    e.LegDeparted,
    e.LegArrived,
    e.LegEstimated,
    e.FlightRecorded,
    e.PatientSetDown,
    e.RequestPinned,
    e.RequestUnpinned,
    e.AircraftLocked,
    e.AircraftUnlocked,
    e.Told,
    e.AlarmAcknowledged,
    e.RequestCarriedOver,
    e.AirframeTakenOver,
)


@dataclass(frozen=True)
class Case:
    name: str
    day: Day
    events: dict[float, tuple[Event, ...]]
    """By level: a multiple of the study's rate of disruption. Level 1 is the study proper."""
    left_out: int = 0
    """Logged events that were retracted, or belong to the plan that the operator flew."""
    other_events: tuple[tuple[Event, ...], ...] = ()
    """For each further sample of the day, at level 1."""

    def sampled_events(self, sample: int) -> tuple[Event, ...]:
        """An operator's own day has only the events that it had."""
        return self.other_events[sample - 1] if sample and self.other_events else self.events[1]


def generated_case(day: Day, seed: int, rates: Rates, samples: int = 1) -> Case:
    levels = (0, 0.5, 1, 2)
    events = {level: generate_disruptions(day, seed, rates.times(level)) for level in levels}
    others = tuple(generate_disruptions(day, f"{seed}.{n}", rates) for n in range(1, samples))
    return Case(str(day.date), day, events, other_events=others)


def logged_case(name: str, day: Day, log: Iterable[Event], seed: int) -> Case:
    """An operator's own day. Its lower levels leave out some of what happened."""
    log = list(log)
    events = tuple(_for_any_plan(log))

    def thinned(level: float) -> tuple[Event, ...]:
        return tuple(x for x in events if Random(f"{seed} {name} {_subject(x)}").random() < level)

    return Case(name, day, {level: thinned(level) for level in (0, 0.5, 1)}, len(log) - len(events))


def _for_any_plan(log: list[Event]) -> Iterator[Event]:
    """What happened to the day. Who flies whom is left for each policy to choose."""
    retracted = {event.event for event in log if isinstance(event, e.EventRetracted)}
    for event in log:
        if event.id in retracted or isinstance(event, (e.EventRetracted, *_ABOUT_ONE_PLAN)):
            continue
        match event:
            case e.RequestCancelled() if event.id.startswith(e.CARRY_OVER_PREFIX):
                # It would excuse any policy that fails this patient, and charge one that does not.
                pass
            case e.OptionChosen(id=id, at=at, request=request):
                yield e.RequestAdded(id=id, type="request_added", at=at, request=request)
            case e.AircraftDelayed():
                yield event.model_copy(update={"leg": None})
            case e.AircraftDiverted():
                yield event.model_copy(update={"set_down": True})
            case e.AircraftAvailable():
                yield event.model_copy(update={"airport": None})
            case _:
                yield event


def _subject(event: Event) -> str:
    """Events on one subject stay or go together, such as a breakdown and the return from it."""
    fields = dict(event)
    subject = fields.get("request") or fields.get("aircraft") or "weather and rules"
    return subject if isinstance(subject, str) else str(subject.id)
