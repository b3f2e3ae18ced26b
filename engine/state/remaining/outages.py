"""Known outages and breaks, which an aircraft spends empty at its base."""

from dataclasses import replace

from engine.state.remaining.delivery import soonest_home
from engine.state.remaining.situation import Situation, followed
from engine.work import Start


def with_known_outages(situation: Situation, start: Start) -> Situation:
    """Those on board come first: an aircraft that cannot be home in time begins its outage late."""
    history, aircraft = situation.history, start.aircraft
    known = history.state.outages_of(aircraft.airframe_id)
    ahead = [
        (since, until) for since, until in known if since < start.duty_end and until > start.ready
    ]
    home = _soonest_home(situation, replace(start, outages=())) if ahead else None
    if home is None:
        return situation
    outages = tuple((max(since, home), until) for since, until in ahead if home < until)
    return situation.with_start(aircraft.id, replace(start, outages=outages))


def _soonest_home(situation: Situation, start: Start) -> int | None:
    """When it can first be empty at its base. None if it does not get there."""
    if start.stranded_at:
        return None
    if (landing := soonest_home(situation.work, start)) is not None:
        return landing
    hops = followed(situation.work, start, start.standing)
    return hops[-1].landing if hops and hops[-1].destination == start.aircraft.base else None
