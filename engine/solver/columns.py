"""Columns: routes, each for one vehicle type and one set of jobs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from engine.solver.kernel.jit import Bits, Floats, Ints, Steps
from engine.solver.kernel.problem import NO_STEP


@dataclass(frozen=True)
class Columns:
    vehicle_type: Ints
    cost: Floats
    """Beyond the cost of the vehicle type's idle route, which takes on no job."""
    members: Bits
    steps: Steps

    def __len__(self) -> int:
        return len(self.vehicle_type)

    def __getitem__(self, rows: NDArray[Any]) -> "Columns":
        return Columns(
            self.vehicle_type[rows], self.cost[rows], self.members[rows], self.steps[rows]
        )

    @classmethod
    def of(cls, vehicle_type: Ints, cost: Floats, steps: Steps, jobs: int) -> "Columns":
        rows, places = np.nonzero(steps >= 0)
        return cls(
            vehicle_type, cost, bit_sets(len(vehicle_type), rows, steps[rows, places], jobs), steps
        )

    @classmethod
    def join(cls, parts: Sequence["Columns"]) -> "Columns":
        steps = np.full(
            (sum(map(len, parts)), max(p.steps.shape[1] for p in parts)), NO_STEP, np.int16
        )
        row = 0
        for part in parts:
            steps[row : row + len(part), : part.steps.shape[1]] = part.steps
            row += len(part)
        return cls(
            np.concatenate([part.vehicle_type for part in parts]),
            np.concatenate([part.cost for part in parts]),
            np.concatenate([part.members for part in parts]),
            steps,
        )

    def dearer_by(self, by_type: Floats) -> "Columns":
        return replace(self, cost=self.cost + by_type[self.vehicle_type])

    def jobs(self) -> list[list[int]]:
        return [[step for step in steps if step >= 0] for steps in self.steps.tolist()]

    def total(self, by_job: NDArray[Any]) -> Floats:
        """For each column, the sum of its jobs' values."""
        padded = np.append(by_job, 0.0)
        return sum((padded[place] for place in self.places), np.zeros(len(self)))

    def distinct(self) -> "Columns":
        """The cheapest column for each vehicle type and set of jobs."""
        return self[self.distinct_rows()]

    def distinct_rows(self) -> Ints:
        """Where those columns are. Of equals, the first."""
        order = np.lexsort((self.cost, self.vehicle_type, *self.members.T))
        vehicle_type, members = self.vehicle_type[order], self.members[order]
        first = np.ones(len(self), np.bool_)
        first[1:] = (vehicle_type[1:] != vehicle_type[:-1]) | (members[1:] != members[:-1]).any(
            axis=1
        )
        return order[first]

    @cached_property
    def places(self) -> Ints:
        """The first job of each column, then the second, and so on; -1 where there is none."""
        jobs = np.sort(self.steps, axis=1)[:, ::-1].T
        return np.maximum(jobs[(jobs >= 0).any(axis=1)], -1).astype(np.int64)


def least(values: Floats, count: int) -> Ints:
    """Where the least so many values are, in rising order. Of equals, the first."""
    limit = np.partition(values, count)[count] if count < len(values) else np.inf
    rows = np.flatnonzero(values <= limit)
    return rows[np.argsort(values[rows], kind="stable")[:count]]


def words_for(jobs: int) -> int:
    return jobs // 64 + 1


def bit_sets(count: int, rows: NDArray[Any], members: NDArray[Any], jobs: int) -> Bits:
    """`count` sets of jobs, in which set `rows[i]` holds job `members[i]`."""
    bits = np.zeros((count, words_for(jobs)), np.uint64)
    np.bitwise_or.at(bits, (rows, members >> 6), np.uint64(1) << (members & 63).astype(np.uint64))
    return bits
