"""Why each unserved request is unserved."""

from dataclasses import replace

from engine.explain.obstacles import Obstacle
from engine.explain.phrases import counted, listed
from engine.explain.remedies import Effort, Remedies, Remedy
from engine.explain.trials import Fitter, offered, situation_after
from engine.model.calendar import minute
from engine.model.plan import Plan, Unserved
from engine.state.facts import DayState
from engine.work import Budget, Job, Start

IN_A_REPAIR = Effort(steps=3000, trials=3, trial_size=300)
AHEAD_OF_PROOF = Effort(steps=0, trials=0, trial_size=0)
ON_REQUEST = Effort(steps=100_000, trials=10, trial_size=10**6)

_REACTION_MIN = 10
_MOST_NAMED = 6


def reasons_for(
    entries: tuple[Unserved, ...], plan: Plan, state: DayState, budget: Budget, effort: Effort
) -> tuple[Unserved, ...]:
    """Some of the plan's unserved entries, each with its reason and any remedy that was found."""
    if not entries:
        return ()
    as_of = minute(plan.as_of)
    fitter = Fitter(situation_after(state, plan, as_of), budget)
    now, later = Remedies(fitter, plan, effort, budget), None
    if state.real_clock and effort.steps:
        # A remedy should still work once a person has had time to read it and make a call.
        situation = situation_after(state, plan, as_of + _REACTION_MIN)
        later = Remedies(Fitter(situation, budget), plan, effort, budget)

    def explained(job: Job) -> Unserved:
        entry = _diagnosis(fitter, job)
        if entry.reason in ("not_placed", "outbound_unserved", "carried_over"):
            return entry
        remedy = later.smallest(entry.request) if later else now.smallest(entry.request)
        if later and remedy and not now.confirms(remedy, entry.request):
            remedy = now.smallest(entry.request)
        return _with_remedy(entry, remedy, state) if remedy else entry

    jobs = [job for entry in entries if (job := fitter.job(entry.request))]
    # The effort may not stretch to every request, so the most pressing come first.
    jobs.sort(key=lambda job: -job.unserved_cost)
    found = {job.request.id: explained(job) for job in jobs}
    return tuple(found.get(entry.request, entry) for entry in entries)


def _with_remedy(entry: Unserved, remedy: Remedy, state: DayState) -> Unserved:
    price = " for less" * (entry.reason == "too_costly")
    offer = f"{remedy.aircraft} can take {entry.request}{price} if {remedy.condition}."
    event = offered(remedy.event, state)
    return entry.model_copy(update={"message": f"{entry.message} {offer}", "remedy": event})


def _diagnosis(fitter: Fitter, job: Job) -> Unserved:
    state, request = fitter.situation.history.state, job.request.id
    if date := state.carried_over.get(request):
        message = f"{request} waits at {job.request.origin}, and has been carried over to {date}."
        return Unserved(request=request, reason="carried_over", message=message)
    if missing := fitter.obstacles.missing_outbound(job):
        message = f"{request} is a return, and its outbound trip {missing}."
        cancelled = job.outbound is None
        return Unserved(
            request=request, reason="outbound_unserved", impossible=cancelled, message=message
        )
    pin = state.pins.get(request)
    able: Start | None = None
    blocked: list[tuple[Obstacle, str]] = []
    for aircraft in [state.fleet[pin]] if pin else fitter.least_busy_first:
        obstacle = fitter.obstacles.between(aircraft, job)
        if obstacle is None:
            able = fitter.obstacles.starts[aircraft.id]
            break
        blocked.append((obstacle, aircraft.id))
    if able:
        name, (reason, clause) = able.aircraft.id, _crowding(fitter, able, job)
        message = f"{name} {clause}."
        if reason == "crowded_out":
            which = f"{name}, the least busy aircraft that could fly it,"
            message = f"{request} is crowded out. {which} {clause}."
    elif blocked:
        obstacle, name = min(blocked, key=lambda pair: pair[0].distance)
        reason, clause = obstacle.reason, obstacle.clause
        which = f"Of {len(blocked)}, {name} comes closest, but it" if len(blocked) > 1 else name
        message = f"No aircraft can take {request}. {which} {clause}."
    else:
        reason, message = "no_aircraft", f"The day has no aircraft to take {request}."
    if pin:
        reason, message = "pinned", f"{request} is pinned to {pin}, which {clause}."
    return Unserved(request=request, reason=reason, impossible=not able, message=message)


def _crowding(fitter: Fitter, start: Start, job: Job) -> tuple[str, str]:
    """A reason and a clause, for an aircraft that could fly the job if it did nothing else."""
    if fitter.is_full(start, job):
        limit = fitter.situation.work.day.rules.max_requests_per_aircraft
        return "crowded_out", f"is at its limit of {counted(limit, 'non-urgent request')}"
    extra_cost = fitter.extra_cost(start, job)
    names = sorted({patient for hop in start.standing for patient in hop.patients})
    others = counted(len(names), "request") if len(names) > _MOST_NAMED else listed(names)
    if extra_cost is None:
        return "crowded_out", f"cannot fit it in beside {others or 'its other work'}"
    offer = f"could take {job.request.id} for {extra_cost:,.2f}"
    if extra_cost < job.unserved_cost:
        return "not_placed", f"{offer}, and the next repair will place it"
    dearer = f"more than the {job.unserved_cost:,.2f} for leaving it unserved"
    alone = replace(start, standing=())
    if names and (start.riders or fitter.is_worth_flying(alone, job)):
        return "crowded_out", f"would add {extra_cost:,.2f} by flying it beside {others}, {dearer}"
    return "too_costly", f"{offer}, {dearer}"
