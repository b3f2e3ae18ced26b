"""Days of the tiny world, as the search for bases reads them from an archive."""

from engine import parse_day, parse_event
from simulations.bases.history import past_day
from simulations.study.cases import logged_case
from tests.worlds import event, request


def past(document, *events):
    day = parse_day(document)
    return past_day(logged_case(str(day.date), day, [parse_event(x, day) for x in events], seed=1))


def call(at, origin, destination, **changes):
    patient = request(f"E{at}", origin, destination, priority="emergent", **changes)
    return event("request_added", at, request=patient)
