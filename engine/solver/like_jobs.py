"""Jobs that differ in name alone. Telling them apart would only multiply the columns.

So the first of them stands for all: its row of the master problem asks for that many, and a column
may pick it up several times. A plan names each job once, so it is translated on the way in and out.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from engine.solver.columns import Columns
from engine.solver.kernel.jit import Steps
from engine.solver.kernel.problem import NO_STEP, ProblemData

_FEWEST = 3  # A pair saves too little to make up for the weaker cuts on its row.


class LikeJobs:
    def __init__(self, problem: ProblemData, standing: Sequence[Steps]) -> None:
        patients = problem.patients.copy()
        patients["copies"], patients["next_alike"] = 1, -1
        self.problem = problem._replace(patients=patients)
        """With `copies` and `next_alike` filled in."""
        self.first = np.arange(problem.jobs)
        """By job: the one that stands for it."""
        self._groups = {group[0]: group for group in _groups(self.problem)}
        for first, group in self._groups.items():
            self.first[group], patients["next_alike"][group[:-1]] = first, group[1:]
            patients["copies"][group], patients["copies"][first] = 0, len(group)
        self._standing = standing

    def merged(self, plan: Columns) -> Columns:
        """The plan's routes as columns of the master problem."""
        if not self._groups:
            return plan
        # As in pricing, the members are the first so many of each group.
        alone = [self._renamed(steps, self._names(())) for steps in plan.steps]
        members = self._with_steps(plan, alone).members
        is_job = np.maximum(plan.steps, ~plan.steps) < len(self.first)
        first = self.first[np.maximum(plan.steps, ~plan.steps) * is_job]
        steps = np.where(is_job, np.where(plan.steps >= 0, first, ~first), plan.steps)
        return replace(plan, members=members, steps=steps.astype(np.int16))

    def named(self, columns: Columns) -> Columns:
        """Columns that fit together, as a plan. Jobs on one standing route keep their order."""
        if not self._groups:
            return columns
        names = self._names([step for steps in self._standing for step in steps.tolist()])
        return self._with_steps(columns, [self._renamed(steps, names) for steps in columns.steps])

    def _names(self, order: Sequence[int]) -> dict[int, Iterator[int]]:
        place = {step: place for place, step in enumerate(order)}
        return {
            first: iter(sorted(group, key=lambda job: place.get(job, len(order))))
            for first, group in self._groups.items()
        }

    def _renamed(self, steps: Steps, names: dict[int, Iterator[int]]) -> list[int]:
        """Like jobs on board get off together, so a dropoff may name the last to have boarded."""
        renamed, latest = [], dict[int, int]()
        for step in steps.tolist():
            patient = max(step, ~step)
            first = int(self.first[patient]) if patient < len(self.first) else NO_STEP
            if first in names and step >= 0:
                latest[first] = next(names[first])
            name = latest.get(first, patient)
            renamed.append(name if step >= 0 else ~name)
        return renamed

    def _with_steps(self, columns: Columns, routes: list[list[int]]) -> Columns:
        steps = np.array(routes, np.int16).reshape(columns.steps.shape)
        return Columns.of(columns.vehicle_type, columns.cost, steps, len(self.first))


def _groups(problem: ProblemData) -> Iterator[list[int]]:
    jobs = problem.patients[: problem.jobs]
    tied = {*jobs["outbound"].tolist(), *np.flatnonzero(jobs["outbound"] >= 0).tolist()}
    by_details, by_everything = defaultdict(list), defaultdict(list)
    for job, details in enumerate(jobs.tolist()):
        if job not in tied:
            by_details[details].append(job)
    for details, similar in by_details.items():
        for job in similar if len(similar) >= _FEWEST else ():
            rest = *problem.assignments[:, job].tolist(), problem.apart[job].tobytes()
            by_everything[details, rest].append(job)
    return (group for group in by_everything.values() if len(group) >= _FEWEST)
