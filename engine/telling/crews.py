"""What a crew must be told. The legs that it has reported are no news to it."""

from collections.abc import Sequence
from itertools import zip_longest

from engine.explain.phrases import counted, listed
from engine.model.calendar import Calendar
from engine.model.day import Day
from engine.model.plan import ToTell
from engine.state.flown.legs import Sector
from engine.telling.views import View

_MOST_IN_FULL = 3


def crew_news(day: Day, aircraft: str, believed: View, true: View) -> ToTell | None:
    old, new = _still_to_fly(believed.routes.get(aircraft, ()), true.routes.get(aircraft, ()))
    differing = [
        place
        for place, legs in enumerate(zip_longest(old, new))
        if not _alike(*legs, day.rules.tell_after_min)
    ]
    if not differing:
        return None
    old, new = old[differing[0] :], new[differing[0] :]
    was, now = (_in_words(legs, day.calendar, differing[0] > 0) for legs in (old, new))
    return ToTell(
        aircraft=aircraft,
        due=day.calendar.moment(min(leg.takeoff for leg in (*old[:1], *new[:1]))),
        was=was,
        now=now,
        message=f"Tell the crew of {aircraft}: {now}. They expect: {was}.",
    )


def _still_to_fly(
    old: Sequence[Sector], new: Sequence[Sector]
) -> tuple[Sequence[Sector], Sequence[Sector]]:
    """Both routes, from after the last leg that was reported."""
    done = max((place + 1 for place, leg in enumerate(new) if leg.reported), default=0)
    if not done:
        return old, new
    last, flown = new[done - 1], {leg.id for leg in new[:done]}
    ids = [leg.id for leg in old]
    if last.id in ids:
        return old[ids.index(last.id) + 1 :], new[done:]
    return [leg for leg in old if leg.id not in flown and leg.takeoff > last.takeoff], new[done:]


def _alike(old: Sector | None, new: Sector | None, tolerance_min: int) -> bool:
    if old is None or new is None or (old.kind, old.shape) != (new.kind, new.shape):
        return False
    return max(abs(old.takeoff - new.takeoff), abs(old.landing - new.landing)) <= tolerance_min


def _in_words(legs: Sequence[Sector], calendar: Calendar, after_others: bool) -> str:
    if not legs:
        return "no further flight" if after_others else "no flight"
    words = [_leg_in_words(leg, calendar) for leg in legs[:_MOST_IN_FULL]]
    if rest := legs[_MOST_IN_FULL:]:
        ending = f"{rest[-1].destination} at {calendar.clock_time(rest[-1].landing)}"
        words.append(f"{counted(len(rest), 'more leg')}, landing at {ending}")
    return "; ".join(words)


def _leg_in_words(leg: Sector, calendar: Calendar) -> str:
    takeoff, landing = map(calendar.clock_time, (leg.takeoff, leg.landing))
    if leg.kind == "diversion":
        return f"diverted, and free at {leg.destination} at {landing}"
    load = f"with {listed(sorted(leg.patients))}" if leg.patients else "empty"
    return f"{leg.origin} {takeoff} to {leg.destination} {landing}, {load}"
