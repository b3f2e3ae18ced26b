"""The alert for a bare time that was accepted, and may have been meant for the next day."""

from collections.abc import Iterator

from engine.model.calendar import minute
from engine.model.plan import Alert
from engine.state.flown.history import History
from engine.state.log.bare_times import likely_meant

_IN_WORDS = {
    "pickup_after": "the earliest pickup",
    "dropoff_after": "the earliest dropoff",
    "start": "the start of duty",
    "latest_start": "the latest start",
}


def doubtful_times(history: History) -> Iterator[Alert]:
    """Each lasts until its field is sent again, or the patient or aircraft has flown."""
    state = history.state
    for (named, id, field), at in state.doubtful_times.items():
        subject = state.requests.get(id) if named == "request" else state.fleet.get(id)
        if subject is None or (history.rides if named == "request" else history.flown).get(id):
            continue
        time = getattr(subject, field)
        yield Alert(
            kind="doubtful_time",
            request=id if named == "request" else None,
            aircraft=id if named == "aircraft" else None,
            minutes=minute(at) - minute(time),
            message=f"For {id}, {_IN_WORDS[field]} was sent at {at:%H:%M} as {time:%H:%M}, and is "
            f"read as on {time:%Y-%m-%d}, more than 12 hours before. For the next day, change it "
            f"to {likely_meant(time, at):%Y-%m-%dT%H:%M}.",
        )
