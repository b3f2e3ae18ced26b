"""The method: a quick plan, a bound, the columns that could beat the plan, and the choice.

The fractions passed to each phase say by what share of the run's time it must end.
"""

from collections.abc import Callable, Sequence

import numpy as np

from engine.solver.columns import Columns
from engine.solver.diving import dive
from engine.solver.generation import generate_columns
from engine.solver.kernel.jit import Steps
from engine.solver.kernel.problem import Problem
from engine.solver.parts import Part, most_of_plan, with_few_partners
from engine.solver.pool import Pool
from engine.solver.run import Outcome, Run
from engine.solver.workers import Workers
from engine.work import Budget

_OWN_SHARE = 0.95  # The rest of the budget is for assembling, checking and explaining the plan.
_EASY_JOBS = 36  # So few are proven in a fraction of a second.
_HARD_JOBS = 150  # So many are not proven, and their time is better spent on the plan than on cuts.
_FIRST_CUT_ROUNDS, _LATER_CUT_ROUNDS = 2, 8
_FIRST_CHOICE = 150  # Columns.
_OPENING = 0.4  # Of the cost of an idle aircraft, in the first plan; see `insert_jobs`.
_JOBS_IN_A_PART = 24
_PART_SHARE = 0.06  # Of the run's time. A part's plan comes early, and its proof is of no use.
_PARTNERS = (16, 4, 0)


def search(
    problem: Problem,
    standing: Sequence[Steps],
    budget: Budget,
    ahead: Callable[[Outcome], None] | None = None,
) -> Outcome:
    with Workers(budget) as workers:
        run = Run(problem, standing, workers, _OWN_SHARE * budget.seconds)
        if ahead:
            workers.when_slow = lambda: None if run.proven else ahead(run.outcome())
        _optimise(run)
        _improve_by_parts(run, 1.0, patience=problem.jobs // 2)
        return run.outcome()


def _optimise(run: Run) -> None:
    if run.may_go_on():
        _anneal(run, rounds=run.problem.jobs**2 // 10, share=0.05)
    if not run.may_go_on():
        return
    if run.prepare():
        _prove(run)
    else:
        _optimise_with_few_partners(run)


def _prove(run: Run) -> None:
    root = generate_columns(run, 0.65)
    if not run.may_go_on() or root.certificate.bound == -np.inf:
        return
    pool, jobs = Pool(run, root), run.problem.jobs
    pool.widen(0.7)
    pool.tighten(_FIRST_CUT_ROUNDS if jobs <= _HARD_JOBS else 0, 0.75)
    if jobs > _EASY_JOBS and run.may_go_on():
        _round_off(run, pool)
    elif run.may_go_on():
        pool.choose(_FIRST_CHOICE, 1.0)
    _close_gap(run, pool)


def _close_gap(run: Run, pool: Pool) -> None:
    """Widen the pool and CP-SAT's share of it by turns, until there is a proof or no room."""
    most = _FIRST_CHOICE
    while run.may_go_on(0.9):
        if pool.can_widen:
            pool.widen(0.8)
        pool.tighten(_LATER_CUT_ROUNDS, 0.9)
        if pool.can_widen and pool.certificate.bound > pool.covered and run.may_go_on(0.5):
            continue  # The cuts have outgrown the pool, so the columns that matter lie outside it.
        if run.problem.jobs > _EASY_JOBS and pool.plan_is_far and run.may_go_on(0.8):
            _round_off(run, pool)
            if pool.plan_is_far:
                _improve_by_parts(run, min(0.8, run.share_spent + 0.15), patience=5)
        most *= 2
        spent = run.may_go_on(0.9) and pool.choose(most, 0.9 if pool.can_widen else 1.0)
        if spent and not pool.can_widen:
            return


def _round_off(run: Run, pool: Pool) -> None:
    """Round the relaxation to most of a plan, and solve the rest exactly."""
    _solve_beside(run, dive(run, pool, min(_EASY_JOBS, run.problem.jobs // 3), 0.9))


def _anneal(run: Run, rounds: int, share: float) -> None:
    run.offer(run.heuristic.mend(opening=_OPENING))

    def improve(_: int, seed: int) -> Columns:
        return run.heuristic.improve(run.plan, rounds, seed, run.workers.halt)

    for plan in run.workers.map(improve, [1, 2], run.by(share)):
        run.offer(plan)


def _optimise_with_few_partners(run: Run) -> None:
    """Loose rules allow too many loads to chart. A stricter problem gives a plan, but no bound."""
    for partners in _PARTNERS:
        problem = with_few_partners(run.problem, partners)
        stricter = Run(problem, run.heuristic.routes(run.plan), run.workers, run.by(0.8))
        if stricter.may_go_on() and stricter.prepare():
            _prove(stricter)
            run.offer(stricter.gross_plan().dearer_by(-run.heuristic.idle_cost))
            return


def _improve_by_parts(run: Run, share: float, patience: int) -> None:
    """Solve one neighbourhood after another, until `patience` in a row bring nothing."""
    jobs, failures = min(_JOBS_IN_A_PART, run.problem.jobs // 2), 0
    while run.may_go_on(share) and failures < patience:
        failures = 0 if _solve_beside(run, most_of_plan(run, jobs)) else failures + 1


def _solve_beside(run: Run, fixed: Columns) -> bool:
    """Complete the fixed columns in the best way. True if that improves the plan."""
    if not len(fixed):
        return False
    part = Part.beside(run, fixed)
    inner = Run(
        part.problem, part.standing, run.workers, run.by(min(1.0, run.share_spent + _PART_SHARE))
    )
    _optimise(inner)
    rest = part.in_whole(inner.gross_plan(), run.problem.jobs).dearer_by(-run.heuristic.idle_cost)
    return run.offer(Columns.join([fixed, rest]))
