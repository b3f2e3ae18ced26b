"""Past days, freed of what held only for the fleet as it was placed then."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from engine import Day, Event
from engine.model import events as e
from engine.model.day import Aircraft, Request
from simulations.study.cases import Case


@dataclass(frozen=True)
class PastDay:
    """A day and its events, which a fleet can meet from any bases."""

    name: str
    day: Day
    events: tuple[Event, ...]
    left_out: int = 0

    @property
    def shifts(self) -> list[Aircraft]:
        """Those on the roster, and those that were added during the day."""
        added = (event.aircraft for event in self.events if isinstance(event, e.AircraftAdded))
        return [*self.day.aircraft, *added]

    @property
    def requests(self) -> list[Request]:
        """Every request that was made, cancelled or not."""
        added = (event.request for event in self.events if isinstance(event, e.RequestAdded))
        return [*self.day.requests, *added]


def past_day(case: Case) -> PastDay:
    """Every aircraft starts at its base, since where it was left followed from the old bases."""
    fleet = tuple(map(_at_its_base, case.day.aircraft))
    events = tuple(_for_any_bases(case.events[1]))
    left_out = case.left_out + len(case.events[1]) - len(events)
    return PastDay(case.name, case.day.model_copy(update={"aircraft": fleet}), events, left_out)


def _for_any_bases(events: Iterable[Event]) -> Iterator[Event]:
    inherited: tuple[e.AirframeLeft, ...] = ()
    for event in events:
        match event:
            case e.PreviousDayChanged():
                if (airframes := tuple(_out_of_service(event))) != inherited:
                    inherited = airframes
                    yield event.model_copy(update={"airframes": airframes, "crews": ()})
            case e.AircraftDiverted():
                yield event.model_copy(update={"airport": None})
            case e.AircraftAdded():
                yield event.model_copy(update={"aircraft": _at_its_base(event.aircraft)})
            case e.WeatherRisk():
                pass  # It changes no plan.
            case _:
                yield event


def _out_of_service(event: e.PreviousDayChanged) -> Iterator[e.AirframeLeft]:
    """Faults and maintenance stay with an airframe. Where and when it last landed do not."""
    for left in event.airframes:
        if left.outages or not left.serviceable:
            yield left.model_copy(update={"airport": None, "crew": None, "free": None})


def _at_its_base(aircraft: Aircraft) -> Aircraft:
    return aircraft.model_copy(update={"start_airport": None})
