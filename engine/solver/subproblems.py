"""Smaller problems cut from a large one, for when the whole cannot be proven in time."""

from dataclasses import dataclass

import numpy as np

from engine.solver.columns import Columns
from engine.solver.duals import Duals
from engine.solver.kernel.jit import Flags, Ints, Steps
from engine.solver.kernel.legs import fastest_transits
from engine.solver.kernel.problem import NO_STEP, ProblemData
from engine.solver.search_state import SearchState


@dataclass(frozen=True)
class Subproblem:
    """The jobs and aircraft that some fixed columns leave."""

    problem: ProblemData
    standing: list[Steps]
    patients: Ints
    """By patient of the subproblem: its number in the whole."""
    vehicle_types: Ints

    @classmethod
    def beside(cls, state: SearchState, fixed: Columns) -> "Subproblem":
        whole = state.problem
        spare = whole.vehicle_types["aircraft"] - np.bincount(
            fixed.vehicle_type, minlength=len(whole.vehicle_types)
        )
        vehicle_types, jobs = np.flatnonzero(spare), state.master.unserved(fixed)
        aboard = whole.jobs + np.flatnonzero(
            whole.assignments["allowed"][vehicle_types, whole.jobs :].any(axis=0)
        )
        patients = np.append(jobs, aboard)
        problem = whole._replace(
            jobs=len(jobs),
            patients=whole.patients[patients],
            vehicle_types=whole.vehicle_types[vehicle_types],
            assignments=np.ascontiguousarray(whole.assignments[np.ix_(vehicle_types, patients)]),
            seats=whole.seats[vehicle_types],
            outages=whole.outages[vehicle_types],
            successions=whole.successions[:0],
            apart=np.ascontiguousarray(whole.apart[np.ix_(patients, patients)]),
        )
        problem.vehicle_types["aircraft"] = spare[vehicle_types]
        problem.vehicle_types["first_rider"] = np.searchsorted(
            patients, problem.vehicle_types["first_rider"]
        )

        # An outbound job in a fixed column is served, so its return is free.
        outbound = problem.patients["outbound"]
        outbound[:] = np.where(np.isin(outbound, jobs), np.searchsorted(patients, outbound), -1)

        rest = state.plan[state.plan.total(1.0 - np.isin(np.arange(whole.jobs), jobs)) == 0]
        standing = []
        for vehicle_type, count in zip(
            vehicle_types.tolist(), spare[vehicle_types].tolist(), strict=True
        ):
            routes = [
                _renumber(steps[steps != NO_STEP], patients)
                for steps in rest.steps[rest.vehicle_type == vehicle_type]
            ]
            standing += (routes + [np.zeros(0, np.int16)] * count)[:count]
        return cls(problem, standing, patients, vehicle_types)

    def in_whole(self, plan: Columns, jobs: int) -> Columns:
        numbers = self.patients[np.maximum(plan.steps, ~plan.steps) % len(self.patients)]
        steps = np.where(plan.steps >= 0, numbers, ~numbers)
        steps = np.where(plan.steps == NO_STEP, NO_STEP, steps).astype(np.int16)
        return Columns.of(self.vehicle_types[plan.vehicle_type], plan.cost, steps, jobs)


def most_of_plan(state: SearchState, jobs_freed: int, duals: Duals | None) -> Columns:
    """The plan, less some routes near a random job, which serve about `jobs_freed` jobs.

    A plan's gap is the sum of its reduced costs, so the routes with high ones are freed most often.
    """
    plan, jobs = state.plan, state.problem.jobs
    excess = np.ones(len(plan))
    if duals and len(plan):
        reduced = np.maximum(0, duals.gains(state.like_jobs.merged(plan)))
        excess += reduced / max(1e-9, reduced.mean())
    weights = np.full(jobs + 1, excess.max(initial=1))
    weights[plan.places] = excess
    job = state.random.choice(jobs, p=weights[:jobs] ** 2 / (weights[:jobs] ** 2).sum())
    rank = np.append(np.argsort(state.heuristic.neighbours[job]) + 1.0, np.inf)
    distance = rank[plan.places].min(axis=0, initial=np.inf) * state.random.uniform(1, 4, len(plan))
    order = np.argsort(distance / excess, kind="stable")
    sizes = plan.total(np.ones(jobs))[order]
    return plan[order[np.cumsum(sizes) - sizes >= jobs_freed]]


def apart_but_for(problem: ProblemData, partners: int) -> Flags:
    """`apart`, if each job may share a leg only with the few that save it most flying."""
    jobs, transit = problem.patients[: problem.jobs], fastest_transits(problem)
    origin, destination = jobs["origin"], jobs["destination"]
    direct = transit[origin, destination]
    onward = transit[origin][:, destination].T + transit[destination][:, destination]
    shared = transit[origin][:, origin] + np.minimum(
        onward, direct + transit[destination][:, destination].T
    )
    loss = np.minimum(shared, shared.T) - direct - direct[:, None]
    itself, opens, closes = np.eye(problem.jobs, dtype=np.bool_), jobs["ready"], jobs["deadline"]
    misses = opens[:, None] + direct[:, None] > closes
    never = problem.apart[: problem.jobs, : problem.jobs] | misses | misses.T
    loss[never | itself | (jobs["copies"] == 0)] = loss.max() + 1
    near = np.argsort(np.argsort(loss, axis=1, kind="stable"), axis=1) < partners
    apart = problem.apart.copy()
    apart[: problem.jobs, : problem.jobs] |= ~(near | near.T | itself)
    return apart


def _renumber(steps: Steps, patients: Ints) -> Steps:
    numbers = np.searchsorted(patients, np.maximum(steps, ~steps))
    return np.where(steps >= 0, numbers, ~numbers).astype(np.int16)
