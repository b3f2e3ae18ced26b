"""An event of any type, plausible or not, for a day as it stands."""

from engine.model.calendar import minute
from tests.desk import Desk
from tests.random_days import Dice, clock
from tests.worlds import Json

REPORTS = ["leg_departed", "leg_arrived", "flight_recorded"]


def random_event(kind: str, dice: Dice, desk: Desk, now: int) -> Json:
    """`now` is in minutes after midnight. One event in four is reported late."""
    at = now - dice.between(0, 120) * dice.chance(25)
    event = {"id": f"e{desk.state.seq + 1}", "type": kind, "at": clock(at)}
    return event | _fields(kind, dice, desk, now)


def _fields(kind: str, dice: Dice, desk: Desk, now: int) -> Json:
    state = desk.state
    requests = [*state.requests, *state.cancelled]
    request, aircraft = dice.pick(requests), dice.pick(list(state.fleet))
    airport, later = dice.pick(dice.codes), clock(now + dice.pick([5, 20, 100, 200, 600]))
    match kind:
        case "request_added":
            return {"request": dice.request(f"N{state.seq}", now)}
        case "option_chosen":
            call = dice.request(f"N{state.seq}", now)
            return {"request": call, "aircraft": aircraft, "version": desk.plan.version}
        case "request_changed":
            fields = dice.request("", now)
            del fields["id"]
            return {"request": request, "changes": dice.some(35, **fields)}
        case "patient_set_down":
            flown = (leg for route in desk.plan.routes for leg in route.legs if leg.frozen)
            return {"request": dice.pick([p for leg in flown for p in leg.patients] or requests)}
        case "request_cancelled" | "request_unpinned":
            return {"request": request}
        case "request_pinned" | "request_barred" | "request_unbarred":
            return {"request": request, "aircraft": aircraft}
        case "requests_kept_apart" | "requests_allowed_together":
            return {"requests": list(dice.two(requests))}
        case "weather_delay" | "weather_risk":
            closure = {"airports": [airport], "until": later} | dice.only_for([aircraft])
            chance = {"probability": 0.3} if kind == "weather_risk" else {}
            return closure | chance | dice.some(30, source="taf")
        case "airport_reopened":
            closed = dice.pick([c.airport for c in state.day.closures] or dice.codes)
            return {"airport": closed} | dice.some(30, source="taf")
        case "airport_changed":
            return {"airport": airport, "changes": dice.facilities() | dice.some(20, fuel=False)}
        case "wind_changed":
            return {"winds": dice.winds()} if dice.chance(50) else {"wind": dice.wind()}
        case "rules_changed":
            return {"changes": dice.rules(15) | dice.optional_rules(30)}
        case "aircraft_added":
            return {"aircraft": dice.aircraft(f"X{state.seq}")}
        case "aircraft_changed":
            fields = dice.aircraft("") | {"duty_extension_min": 120}
            del fields["id"], fields["base"]
            fields.pop("start_airport", None)
            return {"aircraft": aircraft, "changes": dice.some(20, **fields)}
        case "aircraft_diverted":
            choices = dice.some(60, airport=airport, set_down=True)
            return {"aircraft": aircraft, "until": later} | choices
        case "aircraft_delayed":
            flier, leg = _recent_leg(dice, desk, now)
            named = {"aircraft": flier, "leg": leg.id} if leg and dice.chance(50) else {}
            return {"aircraft": aircraft, "until": later} | named
        case "aircraft_available":
            down = [outage.aircraft for outage in state.outages] or [aircraft]
            return {"aircraft": dice.pick(down)} | dice.some(40, airport=airport)
        case "aircraft_unavailable" if dice.chance(40):
            return {"aircraft": aircraft} | dice.outage(now)
        case "request_carried_over":
            set_down = [handover.request for handover in desk.plan.handovers]
            return {"request": dice.pick(set_down or requests), "to": "2027-01-13"}
        case "airframe_taken_over":
            return {"airframe": state.fleet[aircraft].airframe_id}
        case "previous_day_changed":
            return _day_before(dice, desk, aircraft, later)
        case "aircraft_unavailable" | "aircraft_locked" | "aircraft_unlocked":
            return {"aircraft": aircraft}
        case "told":
            audience = dice.pick([{}, {"request": request}, {"aircraft": aircraft}])
            return {"version": dice.pick(desk.plans[-3:]).version} | audience
        case "alarm_acknowledged":
            return {"alarm": dice.pick([alarm.key for alarm in desk.plan.alarms] or ["none"])}
        case "airport_added":
            return {"airport": {"code": f"S{state.seq}", "lat": 47, "lon": -86 + state.seq / 50}}
        case "leg_estimated":
            _, leg = _recent_leg(dice, desk, now - 40)
            return {"leg": leg.id if leg else "none", "landing": later}
        case "event_retracted":
            return {"event": dice.pick(list(state.log)[-dice.pick([1, 50]) :] or ["none"])}
    assert kind in REPORTS, f"no way to draw {kind}"
    return _report(kind, dice, desk, now, request)


def _day_before(dice: Dice, desk: Desk, aircraft: str, later: str) -> Json:
    shift, place = desk.state.fleet[aircraft], dice.pick(desk.state.day.airports).model_dump()
    left = dice.some(40, airport=place, crew=shift.crew_id, free=later, serviceable=False)
    crew = {"crew": shift.crew_id, "rested": later}
    return dice.some(60, airframes=[{"airframe": shift.airframe_id} | left], crews=[crew])


def _report(kind: str, dice: Dice, desk: Desk, now: int, stranger: str) -> Json:
    aircraft, leg = _recent_leg(dice, desk, now)
    if kind == "flight_recorded":
        takeoff, (origin, to) = now - dice.between(80, 200), dice.two(dice.codes)
        flight = {"aircraft": aircraft, "from": origin, "to": to, "takeoff": clock(takeoff)}
        flight["landing"] = clock(takeoff + dice.between(10, 80))
        named = dice.some(30, leg=leg.id) if leg else {}
        return flight | named | dice.some(50, patients=[stranger])
    if leg is None:
        return {"leg": "none"}
    planned = minute(leg.takeoff if kind == "leg_departed" else leg.landing)
    near_plan = planned - desk.state.day.calendar.midnight + dice.between(-20, 60)
    report = {"leg": leg.id} | dice.some(60, at=clock(min(now, near_plan)))
    if kind == "leg_arrived":
        return report | dice.some(25, airport=dice.pick(dice.codes))
    on_board = {patient for patient in (*leg.patients, stranger) if dice.chance(50)}
    return report | dice.some(30, patients=sorted(on_board))


def _recent_leg(dice: Dice, desk: Desk, now: int):
    """An aircraft and a leg that has left or soon will, now and then from an old plan."""
    plan = dice.pick(desk.plans) if dice.chance(15) else desk.plan
    soon = desk.state.day.calendar.midnight + now + dice.pick([0, 40, 40, 300])
    legs = [(r.aircraft, leg) for r in plan.routes for leg in r.legs if minute(leg.takeoff) < soon]
    return dice.pick(legs or [(dice.pick(list(desk.state.fleet)), None)])
