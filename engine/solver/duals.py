"""Dual values, and the lower bound that any of them give."""

from dataclasses import dataclass, replace

import numpy as np

from engine.solver.columns import Columns
from engine.solver.cuts import Cuts
from engine.solver.kernel.jit import Floats
from engine.solver.partition import Partition


@dataclass(frozen=True)
class Duals:
    jobs: Floats
    crews: Floats
    fleet: float
    """Of `Partition.least_routes`; never negative."""
    cuts: Cuts
    by_cut: Floats
    """Never positive."""

    @classmethod
    def of_jobs(cls, partition: Partition, jobs: Floats) -> "Duals":
        return cls(jobs, np.zeros(len(partition.aircraft)), 0.0, Cuts.none(partition), np.zeros(0))

    def values(self, columns: Columns) -> Floats:
        """Each column's cost less the dual values of its jobs and cuts."""
        values = columns.cost - columns.total(self.jobs)
        if len(self.cuts):
            values -= self.cuts.total(columns, self.by_cut)
        return values

    def entry_values(self) -> Floats:
        """By crew: a column improves the relaxation if its value is below this."""
        return self.crews + self.fleet

    def gains(self, columns: Columns) -> Floats:
        """Negative for the columns that improve the relaxation."""
        return self.values(columns) - self.entry_values()[columns.crew]


@dataclass(frozen=True)
class Certificate:
    """A lower bound. A plan costs at least `bound` plus the reduced costs of its columns."""

    duals: Duals
    bound: float
    zero: Floats
    """By crew: the value of a column whose reduced cost is zero. No column's value is lower."""
    unserved: Floats
    """By job: the reduced cost of leaving it out."""

    @classmethod
    def of(cls, partition: Partition, duals: Duals, least: Floats) -> "Certificate":
        """`least` is, by crew, at most the value of any column.

        The duals need not be optimal, nor even feasible, so no tolerance of Glop's enters a proof.
        """
        crews = np.minimum(0.0, least - duals.fleet)
        unserved = partition.unserved_cost - duals.jobs - duals.fleet * partition.needs_route
        bound = (
            partition.fixed_cost
            + duals.jobs.sum()
            + duals.fleet * partition.least_routes
            + duals.by_cut @ duals.cuts.most
            + crews @ partition.aircraft
            + np.minimum(0.0, unserved).sum()
        )
        return cls(duals, float(bound), crews + duals.fleet, np.maximum(0.0, unserved))

    @classmethod
    def over(cls, partition: Partition, duals: Duals, columns: Columns) -> "Certificate":
        """The bound on plans that use only these columns."""
        least = np.full(len(partition.aircraft), np.inf)
        np.minimum.at(least, columns.crew, duals.values(columns))
        return cls.of(partition, duals, least)

    def reduced_costs(self, columns: Columns) -> Floats:
        return self.duals.values(columns) - self.zero[columns.crew]

    def toward(self, other: Duals, stride: float) -> Duals:
        """The dual values a share `stride` of the way from these to the other. Neither has cuts."""
        stay = 1 - stride
        return replace(
            other,
            jobs=stay * self.duals.jobs + stride * other.jobs,
            crews=stay * (self.zero - self.duals.fleet) + stride * other.crews,
            fleet=stay * self.duals.fleet + stride * other.fleet,
        )
