"""The best plan that keeps its hedges, each of which is given up before it harms a patient."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from engine.model.plan import Hedge, Plan
from engine.planner import Planner
from engine.state.flown.handovers import pressing_patients
from engine.state.flown.history import History
from engine.state.flown.standing import StandingPlan
from engine.state.remaining.hedges import Restriction, is_kept, lasts
from engine.state.remaining.work import Decisions
from engine.work import part_of

_MOST_ATTEMPTS = 4
_SHARE_OF_ONE_SOLVE = 0.45  # Of the time left.


def lasting_hedges(history: History, new: Iterable[Hedge]) -> tuple[Hedge, ...]:
    """These and the standing plan's, less those whose risk is over."""
    hedges = (*(history.plan.hedges if history.plan else ()), *new)
    return tuple(hedge for hedge in hedges if lasts(hedge, history.state, history.as_of))


def hedged_plan(
    planner: Planner, hedges: Sequence[Hedge], ahead: Callable[[Plan], None] | None
) -> Plan:
    """The plan with no hedge shows whom a hedge would harm, and how they could be flown."""
    if not hedges:
        return planner.plan(ahead=ahead)
    history = planner.history

    def solved(restrictions: Sequence[Restriction], early: Callable[[Plan], None] | None) -> Plan:
        budget = part_of(planner.budget, _SHARE_OF_ONE_SOLVE * planner.budget.remaining)
        decided = Decisions(restrictions=tuple(restrictions))
        return replace(planner, budget=budget).plan(decided, early)

    plain = solved((), ahead)
    if not any(hedge.given_up_for for hedge in with_hedges(plain, history, hedges).hedges):
        return plain
    routes = StandingPlan.of(plain)
    restrictions = [Restriction(hedge) for hedge in hedges]
    for _ in range(_MOST_ATTEMPTS):
        plan = solved(restrictions, None)
        if not (harmed := _harmed(history, routes, plan)):
            return plan
        needed = {routes.dropoffs[request][0] for request in harmed}
        eased = [_given_up(each, history, routes, needed) for each in restrictions]
        if eased == restrictions:
            # Those aircraft keep every hedge, so it is another's work that has displaced theirs.
            break
        restrictions = eased
    return plain


def with_hedges(plan: Plan, history: History, hedges: Sequence[Hedge]) -> Plan:
    """The plan, listing each hedge and the aircraft that do not keep it."""
    routes = StandingPlan.of(plan).routes if hedges else {}

    def listed(hedge: Hedge) -> Hedge:
        broken = (name for name, legs in routes.items() if not is_kept(hedge, history, name, legs))
        return hedge.model_copy(update={"given_up_for": tuple(broken)})

    return plan.model_copy(update={"hedges": tuple(map(listed, hedges))})


def _harmed(history: History, plain: StandingPlan, plan: Plan) -> list[str]:
    """Those whom the hedged plan leaves out, and the pressing patients whom it delays."""
    dropoffs, pressing = StandingPlan.of(plan).dropoffs, pressing_patients(history.state, plan)
    return [
        id
        for id, (_, landing) in plain.dropoffs.items()
        if id not in dropoffs or (dropoffs[id][1] > landing and id in pressing)
    ]


def _given_up(
    restriction: Restriction, history: History, plain: StandingPlan, needed: set[str]
) -> Restriction:
    """For each needed aircraft whose route in the plain plan breaks it, and for its patients."""
    hedge, routes = restriction.hedge, plain.routes
    free = {name for name in needed if not is_kept(hedge, history, name, routes[name])}
    patients = {patient for name in free for leg in routes[name] for patient in leg.patients}
    return Restriction(
        hedge, restriction.free_aircraft | free, restriction.free_requests | patients
    )
