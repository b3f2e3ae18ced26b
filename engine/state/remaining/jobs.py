"""The patients who are waiting, each with the price of leaving them out."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from engine.legs.limits import end_of_last_duty
from engine.legs.tariff import bump_cost, cost_of_waiting_on, unserved_cost
from engine.model.day import Priority, Request
from engine.model.plan import Handover
from engine.state.flown.history import History
from engine.state.promises import promised_pickup
from engine.work import Job


def jobs_of(history: History, waiting: Iterable[tuple[Request, Handover | None]]) -> list[Job]:
    """Each request is as it now stands, with the handover at which the patient waits."""
    state, standing = history.state, history.standing
    day_ends = end_of_last_duty(state.day)
    savings = _newcomer_savings(history, day_ends)
    last_patients = _last_on_routes_that_end_away(history)
    jobs = []
    for request, after in waiting:
        promised = promised_pickup(state, request)
        cost = unserved_cost(state.day, request, promised, day_ends)
        if request.id in standing.dropoffs:
            cost += bump_cost(state.day, request, savings[request.priority])
        barred = {aircraft for name, aircraft in state.bars if name == request.id}
        if pin := state.pins.get(request.id):
            barred |= state.fleet.keys() - {pin}
        if request.id in state.carried_over:
            barred = set(state.fleet)
        job = Job(request, cost, standing.aircraft_given(request.id, after), frozenset(barred))
        may_end_away = request.id in last_patients and not request.routine
        job = replace(job, may_end_away=may_end_away, promised=promised)
        jobs.append(job if after else _after_its_outbound(history, job))
    return jobs


def _last_on_routes_that_end_away(history: History) -> set[str]:
    """An aircraft that has set out to serve them is not turned back by the next repair."""
    fleet = history.state.fleet
    return {
        patient
        for name, legs in history.standing.routes.items()
        if legs and name in fleet and legs[-1].destination != fleet[name].base
        for patient in legs[-1].patients
    }


def _newcomer_savings(history: History, day_ends: int) -> dict[Priority, float]:
    """A newcomer has not flown, and the standing plan does not serve them."""
    day, savings = history.state.day, defaultdict[Priority, float](float)
    for request in day.requests:
        known = request.id in history.standing.dropoffs or request.id in history.rides
        if not (request.routine or known):
            saving = cost_of_waiting_on(day, request, history.as_of, day_ends)
            savings[request.priority] = max(savings[request.priority], saving)
    return savings


def _after_its_outbound(history: History, job: Job) -> Job:
    outbound = job.request.return_of
    if outbound is None:
        return job
    if outbound not in history.state.requests:
        return replace(job, barred=frozenset(history.state.fleet))
    if history.delivered(outbound):
        return replace(job, not_before=history.rides[outbound][-1].legs[-1].landing)
    return replace(job, outbound=outbound)
