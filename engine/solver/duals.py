"""Dual values, and the lower bound that any of them give."""

from dataclasses import dataclass, replace

import numpy as np

from engine.solver.columns import Columns
from engine.solver.cuts import Cuts
from engine.solver.kernel.jit import Floats
from engine.solver.master import MasterProblem


@dataclass(frozen=True)
class Duals:
    jobs: Floats
    vehicle_types: Floats
    fleet: float
    """Of `MasterProblem.least_routes`; never negative."""
    returns: Floats
    """Of the rows that tie returns to their outbound jobs; never negative."""
    left_out: float
    """Of `MasterProblem.unserved_between`: positive for its fewest, negative for its most."""
    cuts: Cuts
    by_cut: Floats
    """Never positive."""

    @classmethod
    def of_jobs(cls, master: MasterProblem, jobs: Floats) -> "Duals":
        return cls(
            jobs,
            np.zeros(len(master.aircraft)),
            0.0,
            np.zeros(len(master.returns)),
            0.0,
            Cuts.none(master),
            np.zeros(0),
        )

    def values(self, columns: Columns) -> Floats:
        """Each column's cost less the dual values of its jobs and cuts."""
        values = columns.cost - columns.total(self.jobs)
        if len(self.cuts):
            values -= self.cuts.total(columns, self.by_cut)
        return values

    def entry_values(self) -> Floats:
        """By vehicle type: a column improves the relaxation if its value is below this."""
        return self.vehicle_types + self.fleet

    def gains(self, columns: Columns) -> Floats:
        """Negative for the columns that improve the relaxation."""
        return self.values(columns) - self.entry_values()[columns.vehicle_type]


@dataclass(frozen=True)
class Certificate:
    """A lower bound. A plan costs at least `bound` plus the reduced costs of its columns."""

    duals: Duals
    bound: float
    zero: Floats
    """By vehicle type: the value at which a column's reduced cost is zero. None is lower."""
    unserved: Floats
    """By job: the reduced cost of leaving it out."""

    @classmethod
    def of(cls, master: MasterProblem, duals: Duals, least: Floats) -> "Certificate":
        """`least` is, by vehicle type, at most the value of any column.

        The duals need not be optimal, nor even feasible, so no tolerance of Glop's enters a proof.
        """
        vehicle_types = np.minimum(0.0, least - duals.fleet)
        unserved = master.unserved_cost - duals.jobs - duals.fleet * master.needs_route
        unserved -= duals.left_out
        np.subtract.at(unserved, master.returns, duals.returns)
        np.add.at(unserved, master.outbounds, duals.returns)
        bound = (
            master.fixed_cost
            + duals.jobs @ master.copies
            + duals.fleet * master.least_routes
            + min(duals.left_out * count for count in master.unserved_between)
            + duals.by_cut @ duals.cuts.most
            + vehicle_types @ master.aircraft
            + np.minimum(0.0, unserved) @ master.copies
        )
        return cls(duals, float(bound), vehicle_types + duals.fleet, np.maximum(0.0, unserved))

    @classmethod
    def over(
        cls, master: MasterProblem, duals: Duals, columns: Columns, values: Floats
    ) -> "Certificate":
        """The bound on plans that use only these columns, whose `Duals.values` are given."""
        least = np.full(len(master.aircraft), np.inf)
        np.minimum.at(least, columns.vehicle_type, values)
        return cls.of(master, duals, least)

    def reduced_costs(self, columns: Columns) -> Floats:
        return self.duals.values(columns) - self.zero[columns.vehicle_type]

    def toward(self, other: Duals, stride: float) -> Duals:
        """The dual values a share `stride` of the way from these to the other. Neither has cuts."""
        stay = 1 - stride
        return replace(
            other,
            jobs=stay * self.duals.jobs + stride * other.jobs,
            vehicle_types=stay * (self.zero - self.duals.fleet) + stride * other.vehicle_types,
            fleet=stay * self.duals.fleet + stride * other.fleet,
            returns=stay * self.duals.returns + stride * other.returns,
            left_out=stay * self.duals.left_out + stride * other.left_out,
        )
