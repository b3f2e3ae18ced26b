"""What a dispatcher would swear to about a plan's words, on random days with random events.

For a long run: SKYMEND_TEST_DAYS=600 pytest tests/engine/test_plain_truths.py
"""

import os
import re
from collections import Counter
from contextlib import suppress
from copy import copy
from dataclasses import replace
from datetime import timedelta
from functools import reduce
from itertools import chain
from random import Random

import pytest

from engine import InputError, LoggedEvent, apply, repair
from engine.explain import options
from engine.fallback import no_fallback
from engine.model.events import EVENT_TYPES, AircraftDiverted
from tests.desk import Desk, budget
from tests.random_days import Dice, clock
from tests.random_events import random_event
from tests.reading import legs
from tests.worlds import sample_day, sample_events

DAYS = int(os.environ.get("SKYMEND_TEST_DAYS", "40"))
A_WEEK_MIN = 10_080


@pytest.fixture(scope="module")
def desks(warm_solver):
    """Each day after each of its events."""
    seen = []
    for seed in range(DAYS):
        dice, now = Dice(Random(seed)), 480
        desk = Desk(dice.day(most_requests=5))
        for _ in range(8):
            now += dice.pick([5, 20, 40, 70])
            with suppress(InputError):
                anything = random_event(dice.pick(list(EVENT_TYPES)), dice, desk, now)
                desk.send(stoppage(dice, desk, now) if dice.chance(35) else anything)
                seen.append(copy(desk))
    # A bar seldom falls by chance on a patient who is on board.
    barred = Desk(sample_day("cases/barred-blames-duty"))
    barred.send(*sample_events("cases/barred-blames-duty"))
    return [*seen, barred]


def stoppage(dice, desk, now):
    """An event that is likely to keep a working aircraft from finishing its route."""
    flier = {"aircraft": dice.pick([r.aircraft for r in desk.plan.routes] or ["P1"])}
    airport, late = dice.pick(dice.codes), clock(now + dice.between(200, 800))
    ahead = [leg for leg in legs(desk.plan, flier["aircraft"]) if not leg.frozen]
    barred = ahead[0].to if ahead else airport
    kind, fields = dice.pick(
        [
            ("aircraft_changed", flier | {"changes": {"max_leg_nm": dice.between(40, 150)}}),
            ("aircraft_changed", flier | {"changes": {"barred_airports": [barred]}}),
            ("aircraft_delayed", flier | {"until": late}),
            ("aircraft_diverted", flier | {"until": late, "airport": airport, "set_down": True}),
            ("weather_delay", {"airports": [airport], "until": late}),
            ("rules_changed", {"changes": {"max_duty_min": dice.between(60, 300)}}),
        ]
    )
    return {"id": f"e{desk.state.seq + 1}", "type": kind, "at": clock(now)} | fields


def journeys(plan):
    """The first takeoff and the last landing of each patient who is served."""
    legs = [leg for route in plan.routes for leg in route.legs]
    served = {p for leg in legs for p in leg.patients} - {u.request for u in plan.unserved}
    rides = {patient: [leg for leg in legs if patient in leg.patients] for patient in served}
    return {
        patient: (min(leg.takeoff for leg in ride), max(leg.landing for leg in ride))
        for patient, ride in rides.items()
    }


def shifts(before, after):
    old, new = journeys(before), journeys(after)
    return {
        patient: tuple((b - a) // timedelta(minutes=1) for a, b in zip(*times, strict=True))
        for patient in old.keys() & new.keys()
        if (times := (old[patient], new[patient]))[0] != times[1]
    }


def stated(times):
    return {each.request: (each.pickup_min, each.dropoff_min) for each in times}


def test_every_pickup_that_moves_is_named(desks):
    named = 0
    for desk in desks:
        before, plan = desk.plans[-2:]
        moved, times = shifts(before, plan), stated(plan.changes.times)
        words = re.findall(r"[\w-]+", plan.changes.summary.split("The cost")[0])

        assert moved.items() <= times.items()
        assert times.keys() - moved.keys() <= {
            u.request for p in (before, plan) for u in p.unserved
        }
        assert moved.keys() <= set(words)
        named += len(moved)
    assert named >= DAYS


def test_every_option_names_the_pickups_that_choosing_it_moves(desks):
    named = 0
    for desk in desks[::4]:
        origin, destination = (airport.code for airport in desk.state.day.airports[:2])
        call = {"id": "call", "origin": origin, "destination": destination}
        for option in options(desk.state, desk.plan, call, None, budget()).options:
            if option.event and option.proven:
                moved = shifts(desk.plan, desk.after(option.event))
                assert moved.items() <= stated(option.times).items()
                named += len(moved)
    assert named


def with_day(state, **changes):
    return replace(state, day=state.day.model_copy(update=changes))


def every(part, **changes):
    """Gives every request, or every aircraft, these values."""

    def lift(state, _):
        items = (item.model_copy(update=changes) for item in getattr(state.day, part))
        return with_day(state, **{part: tuple(items)})

    return lift


def rules(**changes):
    def lift(state, _):
        lifted = with_day(state, rules=state.day.rules.model_copy(update=changes))
        return replace(lifted, earlier_days=())

    return lift


def both(first, second):
    return lambda state, request: second(first(state, request), request)


def alone(state, request):
    """No other patient may be given an aircraft."""
    others = {(other, name) for other in state.requests if other != request for name in state.fleet}
    return replace(state, bars=state.bars | others)


def without_orders(state, request):
    bars = frozenset(bar for bar in state.bars if request and bar[0] != request)
    return replace(state, pins={}, bars=bars)


def without_diversions(state, _):
    """Each aircraft's last diversion ends as it begins."""
    now = state.latest_at
    for name, last in {each.aircraft: each for each in state.diversions.values()}.items():
        until = state.day.calendar.moment(last.since)
        fields = {"aircraft": name, "until": until, "airport": last.airport}
        ended = AircraftDiverted(id=f"lift-{name}", type="aircraft_diverted", **fields)
        state = apply(state, LoggedEvent(seq=state.seq + 1, event=ended, at=now, as_of=now))
    return state


AT_ANY_PRICE = dict.fromkeys(["non_urgent", "urgent", "emergent"], 1e9)

# How to take away each cause that a reason or an alert can name.
LIFT = {
    "level_of_care": every("aircraft", level_of_care="critical"),
    "stretchers": every("requests", stretchers=1),
    "seats": both(every("requests", escorts=0), every("aircraft", seats=9)),
    "weight": every("aircraft", payload_kg=None),
    "flight_hours": every("aircraft", max_flight_min=None),
    "outbound_unserved": every("requests", return_of=None),
    "outage": lambda state, _: replace(state, known_outages=(), inherited={}),
    "taken_over": lambda state, _: replace(state, taken_over={}),
    "carried_over": lambda state, _: replace(state, carried_over={}),
    "escorts": every("requests", escorts=0),
    "barred_airport": every("aircraft", barred_airports=()),
    "runway": every("aircraft", min_runway_ft=None, surfaces=None),
    "range": every("aircraft", max_leg_nm=None),
    "duty": every("aircraft", duty_extension_min=A_WEEK_MIN),
    "deadline": every("requests", dropoff_before=None),
    "late": every("requests", dropoff_before=None),
    "pickup_window": every("requests", pickup_before=None),
    "late_pickup": every("requests", pickup_before=None),
    "dropoff_after": every("requests", dropoff_after=None),
    "ride_time": both(every("requests", max_time_min=None), rules(ride_allowance_min=A_WEEK_MIN)),
    "too_many_legs": every("requests", max_legs=99, priority="urgent"),
    "request_limit": rules(max_requests_per_aircraft=99),
    "closure": lambda state, _: with_day(state, closures=()),
    "closed_airport": lambda state, _: with_day(state, closures=()),
    "delay": lambda state, _: replace(state, delays={}),
    "diversion": without_diversions,
    "out_of_service": lambda state, _: replace(state, outages=()),
    "locked": lambda state, _: replace(state, locks={}),
    "lock_broken": lambda state, _: replace(state, locks={}),
    "pinned": without_orders,
    "barred": without_orders,
    "pin_broken": without_orders,
    "crowded_out": alone,
    "too_costly": lambda state, _: rules(
        unserved_cost=state.day.rules.unserved_cost.model_copy(update=AT_ANY_PRICE)
    )(state, _),
}


def lifted(state, standing, causes, request=None):
    state = reduce(lambda state, cause: LIFT[cause](state, request), causes, state)
    return repair(state, standing, None, budget(), on_fault=no_fallback)


def trouble(alert, plan):
    """The alert, and for an aircraft that cannot go on, where it stops."""
    legs = next((route.legs for route in plan.routes if route.aircraft == alert.aircraft), ())
    return alert.kind, alert.request, alert.leg or (alert.kind == "stranded" and legs[-1].id)


def ends_away_by_choice(plan, alert):
    last = next(route.legs[-1] for route in plan.routes if route.aircraft == alert.aircraft)
    return alert.kind == "stranded" and bool(last.patients) and not (last.frozen or last.forced)


def troubles(plan):
    return {(alert.aircraft, *trouble(alert, plan)) for alert in plan.alerts}


def test_every_alert_names_a_cause_whose_removal_ends_it(desks):
    tried = Counter()
    for desk in desks:
        standing, plan = desk.plans[-2:]
        for alert in plan.alerts:
            key, causes = (alert.aircraft, *trouble(alert, plan)), [c.reason for c in alert.causes]
            assert all(cause.clause in alert.message for cause in alert.causes)
            assert causes or alert.kind != "stranded", alert.message
            # What had happened by the standing plan cannot be undone.
            if key in troubles(standing) or not (causes or alert.kind in LIFT):
                continue
            assert key not in troubles(lifted(desk.state, standing, causes or [alert.kind])), alert
            # An aircraft that ends away by choice may be given other work once anything changes.
            if causes == ["duty"] and not ends_away_by_choice(plan, alert):
                others = ["closure", "delay", "dropoff_after"]
                assert key in troubles(lifted(desk.state, standing, others)), alert.message
            tried.update(causes or [alert.kind])
    assert tried.keys() >= {"duty", "closure", "delay", "diversion", "range", "barred_airport"}


def test_every_reason_names_a_cause_whose_removal_changes_the_outcome(desks):
    """A request may face several causes. Lifting each as it is named gets the request served."""
    tried = Counter()
    for desk in desks[::5]:
        for entry in desk.plan.unserved:
            causes, left = [], entry
            while left and left.reason in LIFT and left.reason not in causes:
                causes.append(left.reason)
                left = still_left(desk, entry.request, causes)
            assert left is None or beyond_lifting(desk, left), (causes, left)
            tried.update(causes)
    assert len(tried) >= 10


def still_left(desk, request, causes):
    plan = lifted(desk.state, desk.plan, causes, request)
    return next((entry for entry in plan.unserved if entry.request == request), None)


def beyond_lifting(desk, entry):
    """Flights that have left cannot be undone, whether they strand, fill or take an aircraft."""
    loaded = any(leg.frozen and leg.patients for route in desk.plan.routes for leg in route.legs)
    routes, later = {r.aircraft: r for r in desk.plan.routes}, desk.state.later_shifts.values()
    relieved = any(s.id in routes and routes[s.id].legs[0].frozen for s in chain(*later))
    if entry.reason == "taken_over":
        return relieved
    return entry.reason in ("stranded", "not_placed") or (entry.reason == "crowded_out" and loaded)
