import pytest

from engine import parse_day, parse_event
from engine.risk.spread import Spread
from simulations.days import generate_day
from simulations.disruptions import Rates
from simulations.study.cases import generated_case, logged_case
from simulations.study.design import Design
from simulations.study.outcomes import POLICIES, Trial
from simulations.study.policies import study_day
from simulations.study.summary import summarise
from tests.reading import tight_day
from tests.worlds import aircraft, day, event, request

pytestmark = pytest.mark.usefixtures("warm_solver")

DEAR = {"charter_cost_per_hour": 3000, "advanced_charter_cost_per_hour": 3000}


def studied(document, *events):
    """The figures of each policy."""
    parsed = parse_day(document)
    case = logged_case("day", parsed, [parse_event(each, parsed) for each in events], seed=1)
    outcomes = {outcome.trial: outcome.figures for outcome in study_day(case, sweeps=False)}
    return {policy: outcomes[Trial(policy)] for policy in POLICIES}


def each(figure, policies):
    return [policies[policy][figure] for policy in POLICIES]


def call(at, origin, destination):
    patient = request("E1", origin, destination, priority="emergent")
    return event("request_added", at, request=patient)


def test_an_undisturbed_day_is_measured_as_by_hand():
    for figures in studied(day()).values():
        assert figures["cost"] == figures["objective"] == 4500
        assert (figures["routes"], figures["flight_hours"], figures["moved"]) == (1, 2.5, 0)
        assert figures["distance_km"] == pytest.approx(4 * 1.998 * 111.195, rel=1e-4)
        assert figures["empty_legs_pct"] == pytest.approx(200 / 3)


def test_manual_gives_the_cheap_aircraft_to_whoever_booked_first():
    fleet, rules = [aircraft(), aircraft("P2", **DEAR)], {"max_requests_per_aircraft": 1}
    short, long = request("short", "A", "B"), request("long", "A", "D")
    assert each("cost", studied(day([short, long], fleet, rules=rules))) == [14400, *[10800] * 3]
    assert each("cost", studied(day([long, short], fleet, rules=rules))) == [10800] * 4


def test_patching_leaves_undisturbed_work_where_repair_moves_it():
    fleet, rules = [aircraft(), aircraft("P2", **DEAR)], {"max_requests_per_aircraft": 1}
    document = day([request("long", "A", "D"), request("short", "A", "B")], fleet, rules=rules)
    policies = studied(document, event("request_cancelled", "06:00", request="long"))
    assert each("moved", policies) == [0, 0, 1, 0]
    assert each("cost", policies) == [4800, 4800, 2400, 2400]
    assert each("objective", policies) == each("cost", policies)


def test_the_minutes_by_which_pickups_move_are_counted():
    delays = (
        event("aircraft_delayed", at, aircraft="P1", until=until)
        for at, until in (("06:00", "09:00"), ("07:00", "08:30"))
    )
    figures = studied(day(), *delays)["repair"]
    names = "moved", "pickups_retimed", "pickups_later_min", "pickups_earlier_min"
    assert [figures[name] for name in names] == [0, 1, 60, 30]


def test_every_policy_bumps_a_routine_patient_for_an_emergent_one():
    document = day([request("R1", "A", "B", dropoff_before="08:40")])
    policies = studied(document, call("07:55", "A", "C"))
    assert each("emergent_response_min", policies) == [15, 15, 15, 5]
    assert each("unserved", policies) == [1] * 4
    assert policies["patch"]["objective"] == 4200 + 50_000 + 85 * 5000


def test_every_policy_takes_an_emergent_patient_off_a_delayed_aircraft():
    policies = studied(
        day([], [aircraft(), aircraft("P2", **DEAR)]),
        call("07:00", "A", "B"),
        event("aircraft_delayed", "07:30", aircraft="P1", until="11:00"),
    )
    assert each("emergent_response_min", policies) == [60] * 4


def test_an_aircraft_that_needs_its_standing_leg_to_get_home_is_not_cleared():
    fleet, rules = [aircraft(), aircraft("P2", "F", start="11:00")], {"max_duty_min": 220}
    policies = studied(day(fleet=fleet, rules=rules | {"notice_min": 90}), call("10:15", "F", "E"))
    assert each("unserved", policies) == [0] * 4


def test_hindsight_keeps_patients_off_an_aircraft_that_will_break_down():
    document = day(fleet=[aircraft(), aircraft("P2", **DEAR)])
    policies = studied(document, event("aircraft_unavailable", "08:30", aircraft="P1"))
    assert each("cost", policies) == [*[1200 + 9000] * 3, 9000]


def test_hindsight_is_no_bound_when_a_call_comes_late():
    parsed = parse_day(day([]))
    late = parse_event(event("request_added", "14:00", request=request()), parsed)
    summary = summarise(study_day(logged_case("day", parsed, [late], seed=1), sweeps=False))
    assert summary.policies["hindsight"]["cost"] > summary.policies["repair"]["cost"]
    assert (summary.hindsight_bound_days, summary.hindsight_beaten_days) == (0, 1)


def test_a_cancellation_that_comes_too_late_is_counted_and_the_flight_is_paid_for():
    policies = studied(day(), event("request_cancelled", "09:30", request="R1"))
    assert each("refused_events", policies) == [1, 1, 1, 0]
    assert each("cost", policies) == [4500, 4500, 4500, 0]


@pytest.mark.parametrize("number", range(2))
def test_no_policy_refuses_a_generated_disruption(number):
    case = generated_case(generate_day(2, number, requests=8, aircraft=6), 2, Rates().times(3))
    summary = summarise(study_day(case, sweeps=False))
    assert summary.events > 10
    assert summary.refused_events == summary.unproven_plans == 0


def test_every_policy_meets_the_same_late_legs_except_on_paper():
    case = logged_case("day", parse_day(day()), [], seed=1)
    outcomes = study_day(case, False, Design(Spread(flight_pct=20)))
    on_paper, as_flown = (
        {o.figures["flight_hours"] for o in outcomes if o.trial.level == level} for level in (0, 1)
    )
    assert on_paper == {2.5}
    assert len(as_flown) == 1
    assert as_flown != on_paper
    assert summarise(outcomes).hindsight_bound_days == 0


def test_hedge_saves_the_patient_whom_repair_often_fails():
    case = logged_case("day", parse_day(tight_day()), [], seed=1)
    summary = summarise(study_day(case, False, Design(Spread(), hedge=True, samples=12)))
    assert list(summary.policies) == [*POLICIES, "hedge"]
    assert (summary.hedging.hedged_days, summary.hedging.samples) == (1, 12)
    assert summary.hedging.saving_pct["routine_missed"].mean == pytest.approx(100)
    assert summary.hedging.means["hedge"]["cost"] == pytest.approx(8800, rel=0.05)


def test_optimal_nightly_plans_resemble_the_papers():
    cases = [generated_case(generate_day(1, n), 1, Rates().times(0)) for n in range(12)]
    summary = summarise([outcome for case in cases for outcome in study_day(case, sweeps=False)])
    paper = {"km_per_request": 498, "hours_per_request": 1.5, "routes_per_request": 0.36}
    assert {name: summary.nightly[name] for name in paper} == pytest.approx(paper, rel=0.1)
    assert summary.nightly["empty_legs_pct"] == pytest.approx(33, abs=5)
    assert (summary.hindsight_bound_days, summary.hindsight_beaten_days) == (12, 0)
