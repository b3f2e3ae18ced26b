"""The integer choice among columns, by CP-SAT."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from engine.solver import cp_model
from engine.solver.columns import Columns
from engine.solver.duals import Certificate
from engine.solver.kernel.jit import Floats, Ints
from engine.solver.master import MasterProblem

# A minute at an hourly rate in whole cents is a whole number of these.
_UNITS_PER_DOLLAR = 6000


@dataclass(frozen=True)
class Choice:
    plan: Columns | None
    """The best plan found below the ceiling."""
    exhaustive: bool
    """No plan of these columns is better than `plan`, or than the ceiling if there is none."""


def select_columns(
    master: MasterProblem,
    columns: Columns,
    certificate: Certificate,
    ceiling: float,
    seconds: Callable[[], float],
) -> Choice:
    """Look for the best plan that costs less than `ceiling`."""
    optional = np.flatnonzero(certificate.unserved <= ceiling - certificate.bound)
    model = cp_model.CpModel()
    most_uses = np.append(_most_uses(master, columns), master.copies[optional])
    for most in most_uses.tolist():
        model.proto.variables.add().domain.extend((0, most))
    unserved = dict(
        zip(optional.tolist(), range(len(columns), len(columns) + len(optional)), strict=True)
    )
    _serve_each_job_once(model, master, columns, unserved)
    _fly_each_aircraft_once(model, master, columns)
    _serve_no_return_without_its_outbound(model, master, unserved)
    _add_cuts(model, master, columns, unserved, certificate)
    costs = np.append(columns.cost, master.unserved_cost[optional])
    _minimise(model, costs, most_uses, ceiling - master.fixed_cost)

    solver = _solver(max(0.0, seconds()))
    status = solver.solve(model)
    if status == cp_model.MODEL_INVALID:
        raise RuntimeError(f"CP-SAT refused the model: {model.validate()}")
    plan = None
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        uses = list(solver.response_proto.solution)[: len(columns)]
        plan = columns[np.repeat(np.arange(len(columns)), uses)]
    return Choice(plan, status in (cp_model.OPTIMAL, cp_model.INFEASIBLE))


def _most_uses(master: MasterProblem, columns: Columns) -> Ints:
    """Like aircraft may fly one column of like jobs more than once."""
    only_like_jobs = columns.total(master.copies == 1) == 0
    return np.where(only_like_jobs, master.aircraft[columns.vehicle_type], 1)


def _serve_each_job_once(
    model: cp_model.CpModel, master: MasterProblem, columns: Columns, unserved: dict[int, int]
) -> None:
    serving = [[unserved[job]] if job in unserved else [] for job in range(master.jobs)]
    for column, jobs in enumerate(columns.jobs()):
        for job in jobs:
            serving[job].append(column)
    for variables, copies in zip(serving, master.copies.tolist(), strict=True):
        _count(model, variables, copies, copies)


def _fly_each_aircraft_once(
    model: cp_model.CpModel, master: MasterProblem, columns: Columns
) -> None:
    for vehicle_type in np.unique(columns.vehicle_type):
        _count(
            model,
            np.flatnonzero(columns.vehicle_type == vehicle_type).tolist(),
            0,
            int(master.aircraft[vehicle_type]),
        )


def _serve_no_return_without_its_outbound(
    model: cp_model.CpModel, master: MasterProblem, unserved: dict[int, int]
) -> None:
    for job, outbound in zip(master.returns.tolist(), master.outbounds.tolist(), strict=True):
        if outbound in unserved:
            either = [~unserved[outbound], *([unserved[job]] if job in unserved else [])]
            model.proto.constraints.add().bool_or.literals.extend(either)


def _add_cuts(
    model: cp_model.CpModel,
    master: MasterProblem,
    columns: Columns,
    unserved: dict[int, int],
    certificate: Certificate,
) -> None:
    """These rule out no plan. They give CP-SAT the bound that Glop has already found."""
    routes = [
        *range(len(columns)),
        *(v for job, v in unserved.items() if master.needs_route[job]),
    ]
    _count(model, routes, master.least_routes, master.jobs)
    _count(model, list(unserved.values()), *master.unserved_between)
    cuts = certificate.duals.cuts
    for row, most in zip(cuts.coefficients(columns).T, cuts.most.tolist(), strict=True):
        constraint = model.proto.constraints.add().linear
        constraint.vars.extend(np.flatnonzero(row).tolist())
        constraint.coeffs.extend(row[row > 0].tolist())
        constraint.domain.extend((0, most))


def _count(model: cp_model.CpModel, variables: list[int], least: int, most: int) -> None:
    constraint = model.proto.constraints.add()
    if (least, most) == (0, 1):
        constraint.at_most_one.literals.extend(variables)
    elif (least, most) == (1, 1):
        constraint.exactly_one.literals.extend(variables)
    else:
        times = Counter(variables)
        constraint.linear.vars.extend(list(times))
        constraint.linear.coeffs.extend(list(times.values()))
        constraint.linear.domain.extend((least, most))


def _minimise(model: cp_model.CpModel, costs: Floats, most_uses: Ints, ceiling: float) -> None:
    # Coarser units, should these overflow CP-SAT's 64-bit sums.
    scale = min(_UNITS_PER_DOLLAR, 2**60 / (1 + float(np.abs(costs) @ most_uses)))
    units = np.rint(costs * scale).astype(np.int64)
    objective = model.proto.objective
    objective.vars.extend(np.flatnonzero(units).tolist())
    objective.coeffs.extend(units[units != 0].tolist())
    most = int(ceiling * scale)
    objective.domain.extend((min(int(np.minimum(units, 0) @ most_uses), most), most))


def _solver(seconds: float) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.max_time_in_seconds = seconds
    # One worker is repeatable. Presolve, probing and symmetry cost more here than they save.
    parameters.num_workers = 1
    parameters.cp_model_presolve = False
    parameters.cp_model_probing_level = 0
    parameters.symmetry_level = 0
    parameters.linearization_level = 2
    # Every row is needed, and the cuts given are deeper than those that it would find.
    parameters.add_lp_constraints_lazily = False
    parameters.cut_level = 0
    # The default replaces Python's Ctrl-C handler and can abort the process.
    parameters.catch_sigint_signal = False
    return solver
