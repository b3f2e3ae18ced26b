"""The method: a quick plan, a bound, the columns that could beat the plan, and the choice."""

from collections.abc import Callable, Sequence

import numpy as np

from engine.solver.columns import Columns
from engine.solver.diving import dive
from engine.solver.generation import generate_columns
from engine.solver.kernel.jit import Steps
from engine.solver.kernel.problem import ProblemData
from engine.solver.params import DEFAULT_PARAMS, SearchParams
from engine.solver.pool import Pool
from engine.solver.search_state import Outcome, SearchState
from engine.solver.subproblems import Subproblem, most_of_plan, with_few_partners
from engine.solver.workers import Workers
from engine.work import Budget

_THE_END = 1.0


def search(
    problem: ProblemData,
    standing: Sequence[Steps],
    budget: Budget,
    ahead: Callable[[Outcome], object] | None = None,
    params: SearchParams = DEFAULT_PARAMS,
) -> Outcome:
    with Workers(budget) as workers:
        state = SearchState(problem, standing, workers, params.budget_share * budget.seconds)
        if ahead:
            workers.when_slow = lambda: None if state.proven else ahead(state.outcome())
        _optimise(state, params)
        _search_neighbourhoods(state, params, until=_THE_END, patience=problem.jobs // 2)
        return state.outcome()


def _optimise(state: SearchState, params: SearchParams) -> None:
    if state.may_go_on():
        _anneal(state, params)
    if not state.may_go_on():
        return
    if state.build_graphs(until=params.graphs_until):
        _prove(state, params)
    else:
        _optimise_with_few_partners(state, params)


def _prove(state: SearchState, params: SearchParams) -> None:
    root = generate_columns(state, until=params.column_generation_until)
    if not state.may_go_on() or root.certificate.bound == -np.inf:
        return
    pool, jobs = Pool(state, root), state.problem.jobs
    pool.widen(until=params.first_pool_until)
    rounds = params.first_cut_rounds if jobs <= params.hard_jobs else 0
    pool.tighten(rounds, until=params.first_cuts_until)
    if _is_hard(state, params) and state.may_go_on():
        _dive_and_complete(state, params, pool)
    elif state.may_go_on():
        pool.choose(params.first_choice_columns, until=_THE_END)
    _close_gap(state, params, pool)


def _is_hard(state: SearchState, params: SearchParams) -> bool:
    """Below a minimum many columns tie, so the few of least reduced cost seldom make a plan."""
    problem = state.problem
    ties = problem.vehicle_types["minimum"].any() and problem.jobs > params.easy_jobs // 3
    return bool(problem.jobs > params.easy_jobs or ties)


def _close_gap(state: SearchState, params: SearchParams, pool: Pool) -> None:
    """Widen the pool and CP-SAT's share of it by turns, until there is a proof or no room."""
    most = params.first_choice_columns
    while state.may_go_on(params.proof_until):
        if pool.can_widen:
            pool.widen(until=params.widening_until)
        pool.tighten(params.later_cut_rounds, until=params.proof_until)
        outgrown = pool.can_widen and pool.certificate.bound > pool.covered
        if outgrown and state.may_go_on(params.early_widening_until):
            continue  # No plan of the pool is below `covered`, so the optimum may lie outside it.
        if _is_hard(state, params) and pool.plan_is_far:
            _look_for_a_better_plan(state, params, pool)
        most *= 2
        until = params.proof_until if pool.can_widen else _THE_END
        exhausted = state.may_go_on(params.proof_until) and pool.choose(most, until)
        if exhausted and not pool.can_widen:
            return


def _look_for_a_better_plan(state: SearchState, params: SearchParams, pool: Pool) -> None:
    if not state.may_go_on(params.plan_search_until):
        return
    _dive_and_complete(state, params, pool)
    if pool.plan_is_far:
        until = min(params.plan_search_until, state.share_spent + params.neighbourhood_round_share)
        _search_neighbourhoods(state, params, until, params.round_patience)


def _dive_and_complete(state: SearchState, params: SearchParams, pool: Pool) -> None:
    """Round the relaxation to most of a plan, and solve the rest exactly."""
    jobs_left = min(params.easy_jobs, state.problem.jobs // 3)
    _complete(state, params, dive(state, pool, jobs_left, until=params.proof_until))


def _anneal(state: SearchState, params: SearchParams) -> None:
    state.consider(state.heuristic.construct(opening=params.idle_aircraft_weight))
    rounds = state.problem.jobs**2 // 10

    def improve(_: int, seed: int) -> Columns:
        return state.heuristic.improve(state.plan, rounds, seed, state.workers.halt)

    for plan in state.workers.map(improve, [1, 2], state.by(params.annealing_until)):
        state.consider(state.heuristic.with_outbounds(plan))


def _optimise_with_few_partners(state: SearchState, params: SearchParams) -> None:
    """For rules so loose that the graphs do not fit. A restriction gives a plan, but no bound."""
    for partners in params.partners:
        restricted = SearchState(
            with_few_partners(state.problem, partners),
            state.heuristic.routes(state.plan),
            state.workers,
            state.by(params.restricted_problem_until),
        )
        if restricted.may_go_on() and restricted.build_graphs(until=params.graphs_until):
            _prove(restricted, params)
            state.consider(restricted.gross_plan().dearer_by(-state.heuristic.idle_cost))
            return


def _search_neighbourhoods(
    state: SearchState, params: SearchParams, until: float, patience: int
) -> None:
    """Solve one neighbourhood after another, until `patience` in a row bring nothing."""
    jobs, failures = min(params.subproblem_jobs, state.problem.jobs // 2), 0
    while state.may_go_on(until) and failures < patience:
        failures = 0 if _complete(state, params, most_of_plan(state, jobs)) else failures + 1


def _complete(state: SearchState, params: SearchParams, fixed: Columns) -> bool:
    """Complete the fixed columns in the best way. True if that improves the plan."""
    if not len(fixed):
        return False
    subproblem = Subproblem.beside(state, fixed)
    deadline = state.by(min(_THE_END, state.share_spent + params.subproblem_share))
    inner = SearchState(subproblem.problem, subproblem.standing, state.workers, deadline)
    _optimise(inner, params)
    rest = subproblem.in_whole(inner.gross_plan(), state.problem.jobs)
    return state.consider(Columns.join([fixed, rest.dearer_by(-state.heuristic.idle_cost)]))
