"""Smaller problems cut from a large one, for when the whole cannot be proven in time."""

from dataclasses import dataclass

import numpy as np

from engine.solver.columns import Columns
from engine.solver.kernel.jit import Ints, Steps
from engine.solver.kernel.problem import NO_STEP, Problem
from engine.solver.run import Run


@dataclass(frozen=True)
class Part:
    """The jobs and aircraft that some fixed columns leave."""

    problem: Problem
    standing: list[Steps]
    patients: Ints
    """By patient of the part: its number in the whole."""
    crews: Ints

    @classmethod
    def beside(cls, run: Run, fixed: Columns) -> "Part":
        whole = run.problem
        spare = whole.crews["aircraft"] - np.bincount(fixed.crew, minlength=len(whole.crews))
        crews, jobs = np.flatnonzero(spare), run.partition.unserved(fixed)
        aboard = whole.jobs + np.flatnonzero(
            whole.offers["allowed"][crews, whole.jobs :].any(axis=0)
        )
        patients = np.append(jobs, aboard)
        problem = whole._replace(
            jobs=len(jobs),
            patients=whole.patients[patients],
            crews=whole.crews[crews],
            offers=np.ascontiguousarray(whole.offers[np.ix_(crews, patients)]),
            seats=whole.seats[crews],
            apart=np.ascontiguousarray(whole.apart[np.ix_(patients, patients)]),
        )
        problem.crews["aircraft"] = spare[crews]
        problem.crews["first_rider"] = np.searchsorted(patients, problem.crews["first_rider"])

        rest = run.plan[run.plan.total(1.0 - np.isin(np.arange(whole.jobs), jobs)) == 0]
        standing = []
        for crew, count in zip(crews.tolist(), spare[crews].tolist(), strict=True):
            routes = [
                _renumber(steps[steps != NO_STEP], patients)
                for steps in rest.steps[rest.crew == crew]
            ]
            standing += (routes + [np.zeros(0, np.int16)] * count)[:count]
        return cls(problem, standing, patients, crews)

    def in_whole(self, plan: Columns, jobs: int) -> Columns:
        numbers = self.patients[np.maximum(plan.steps, ~plan.steps) % len(self.patients)]
        steps = np.where(plan.steps >= 0, numbers, ~numbers)
        steps = np.where(plan.steps == NO_STEP, NO_STEP, steps).astype(np.int16)
        return Columns.of(self.crews[plan.crew], plan.cost, steps, jobs)


def most_of_plan(run: Run, jobs_freed: int) -> Columns:
    """The plan, less some routes near a random job, which serve about `jobs_freed` jobs."""
    plan, job = run.plan, run.chance.integers(run.problem.jobs)
    rank = np.append(np.argsort(run.heuristic.neighbours[job]) + 1.0, np.inf)
    nearness = rank[plan.places].min(axis=0, initial=np.inf) * run.chance.uniform(1, 4, len(plan))
    order = np.argsort(nearness, kind="stable")
    sizes = plan.total(np.ones(run.problem.jobs))[order]
    return plan[order[np.cumsum(sizes) - sizes >= jobs_freed]]


def with_few_partners(problem: Problem, partners: int) -> Problem:
    """The problem in which each job may share a leg only with those that save it most flying."""
    jobs, gap = problem.patients[: problem.jobs], problem.gap.min(axis=0)
    origin, destination = jobs["origin"], jobs["destination"]
    direct = gap[origin, destination]
    onward = gap[origin][:, destination].T + gap[destination][:, destination]
    shared = gap[origin][:, origin] + np.minimum(
        onward, direct + gap[destination][:, destination].T
    )
    loss = np.minimum(shared, shared.T) - direct - direct[:, None]
    loss[problem.apart[: problem.jobs, : problem.jobs] | np.eye(problem.jobs, dtype=np.bool_)] = (
        loss.max() + 1
    )
    near = np.argsort(np.argsort(loss, axis=1, kind="stable"), axis=1) < partners
    apart = problem.apart.copy()
    apart[: problem.jobs, : problem.jobs] |= ~(near | near.T)
    return problem._replace(apart=apart)


def _renumber(steps: Steps, patients: Ints) -> Steps:
    numbers = np.searchsorted(patients, np.maximum(steps, ~steps))
    return np.where(steps >= 0, numbers, ~numbers).astype(np.int16)
