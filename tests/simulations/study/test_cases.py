from engine import parse_day, parse_event
from simulations.study.cases import logged_case
from tests.worlds import day, event, request

DAY = parse_day(day())


def case_of(*events, seed=1):
    return logged_case("day", DAY, [parse_event(each, DAY) for each in events], seed)


def test_a_log_loses_what_belongs_to_the_operators_own_plan():
    case = case_of(
        event("leg_departed", "08:00", leg="L1"),
        event("request_pinned", "08:01", request="R1", aircraft="P1"),
        event("aircraft_unavailable", "08:02", id="mistake", aircraft="P1"),
        event("event_retracted", "08:03", event="mistake"),
        event("aircraft_delayed", "08:04", aircraft="P1", until="09:00", leg="L2"),
        event("option_chosen", "08:05", request=request("R2"), aircraft="P1", version=3),
        event("aircraft_diverted", "08:06", aircraft="P1", until="12:00"),
    )
    delay, added, diversion = case.events[1]
    assert case.left_out == 4
    assert delay.leg is None
    assert (added.type, added.request.id) == ("request_added", "R2")
    assert diversion.set_down


def test_a_thinned_log_never_keeps_a_breakdown_without_its_end():
    outage = [event(f"aircraft_{s}", "09:00", aircraft="P1") for s in ("unavailable", "available")]
    assert {len(case_of(*outage, seed=seed).events[0.5]) for seed in range(20)} == {0, 2}
