"""Why a plan changed when nothing was reported on its own day."""

from collections.abc import Iterator

from engine.explain.phrases import listed
from engine.model.calendar import Calendar, minute
from engine.model.events import AirframeLeft, PreviousDayChanged
from engine.state.facts import DayState

_NOTHING = PreviousDayChanged(id="nothing", type="previous_day_changed")


def day_before_sentences(state: DayState, since_seq: int) -> Iterator[str]:
    """What the day before leaves differently than it did at `since_seq`."""
    if not any(isinstance(x.event, PreviousDayChanged) for x in state.news(since_seq)):
        return
    sent = [(x.seq, x.event) for x in state.news(0) if isinstance(x.event, PreviousDayChanged)]
    now, then = sent[0][1], next((event for seq, event in sent if seq <= since_seq), _NOTHING)
    calendar = state.day.calendar
    facts = [_airframe(left, calendar) for left in now.airframes if left not in then.airframes]
    facts += (
        f"the crew {left.crew} resting until {calendar.clock_time(minute(left.rested))}"
        for left in now.crews
        if left not in then.crews
    )
    ready = {left.airframe for left in then.airframes} - {left.airframe for left in now.airframes}
    facts += (f"{airframe} ready at its base" for airframe in sorted(ready))
    rested = {left.crew for left in then.crews} - {left.crew for left in now.crews}
    facts += (f"the crew {crew} rested in time" for crew in sorted(rested))
    if facts:
        yield f"The day before now leaves {'; '.join(facts)}."


def _airframe(left: AirframeLeft, calendar: Calendar) -> str:
    states = [] if left.serviceable else ["out of service"]
    states += [f"at {left.airport.code}"] if left.airport else []
    if left.free and (free := minute(left.free)) > calendar.midnight:
        states.append(f"busy until {calendar.clock_time(free)}")
    states += (f"in an outage until {calendar.clock_time(minute(p.until))}" for p in left.outages)
    return f"{left.airframe} {listed(states) or 'ready at its base'}"
