"""The method: a quick plan, a bound, the columns that could beat the plan, and the choice."""

from collections.abc import Callable, Sequence

import numpy as np

from engine.solver.columns import Columns
from engine.solver.diving import dive
from engine.solver.duals import Duals
from engine.solver.generation import generate_columns
from engine.solver.kernel.jit import Steps
from engine.solver.kernel.problem import ProblemData
from engine.solver.params import DEFAULT_PARAMS, SearchParams
from engine.solver.pool import Pool
from engine.solver.pool_neighbourhoods import search_pool
from engine.solver.search_state import Outcome, SearchState
from engine.solver.subproblems import Subproblem, apart_but_for, most_of_plan
from engine.solver.workers import Workers
from engine.work import Budget

_THE_END = 1.0
_ROUNDING = 0.01


def search(
    problem: ProblemData,
    standing: Sequence[Steps],
    budget: Budget,
    ahead: Callable[[Outcome], object] | None = None,
    params: SearchParams = DEFAULT_PARAMS,
    cutoff: float = np.inf,
    duals: Duals | None = None,
) -> Outcome:
    """Only plans below `cutoff` are looked for. `duals` are those of a similar problem."""
    with Workers(budget) as workers:
        state = SearchState(problem, standing, workers, params.budget_share * budget.seconds)
        state.objective, state.duals = min(state.objective, cutoff), duals
        if ahead:
            workers.when_slow = lambda: None if state.proven else ahead(state.outcome())
        _optimise(state, params)
        _search_neighbourhoods(state, params, until=_THE_END, patience=problem.jobs // 2)
        return state.outcome()


def _optimise(state: SearchState, params: SearchParams) -> None:
    if state.may_go_on() and not state.duals:
        _anneal(state, params)
    if not state.may_go_on():
        return
    if state.problem.jobs > params.hard_jobs:
        _approximate(state, params)
    elif state.build_graphs(until=params.graphs_until):
        _prove(state, params)
    elif restricted := _with_few_partners(state, params.partners, params.restricted_until):
        # The rules are so loose that the graphs do not fit. This gives a plan, but no bound.
        _prove(restricted, params)
        state.consider(restricted.plan)


def _prove(state: SearchState, params: SearchParams) -> None:
    root = generate_columns(state, until=params.column_generation_until)
    if not state.may_go_on() or root.certificate.bound == -np.inf:
        return
    pool = Pool(state, root)
    pool.widen(until=params.first_pool_until)
    pool.tighten(params.first_cut_rounds, until=params.first_cuts_until)
    if _is_hard(state, params) and state.may_go_on() and pool.plan_is_far:
        _dive_and_complete(state, params, pool)
        left_out = len(state.master.unserved(state.plan))
        if root.left_out + _ROUNDING < left_out <= state.master.unserved_between[1]:
            _branch_on_unserved(state, params, min(left_out - 1, int(root.left_out) + 1))
            return
    elif state.may_go_on():
        pool.choose(params.first_choice_columns, until=_THE_END)
    _close_gap(state, params, pool)


def _is_hard(state: SearchState, params: SearchParams) -> bool:
    """Below a minimum many columns tie, so the few of least reduced cost seldom make a plan."""
    problem = state.problem
    ties = problem.vehicle_types["minimum"].any() and problem.jobs > params.easy_jobs // 3
    return bool(problem.jobs > params.easy_jobs or ties)


def _branch_on_unserved(state: SearchState, params: SearchParams, count: int) -> None:
    """Search the plans that leave out more jobs than this, and then the others.

    The relaxation may leave out part of a job, and pay only part of a cost that dwarfs the flying.
    """
    (fewest, most), bounds = state.master.unserved_between, []
    for counts, share in (((count + 1, most), 0.5), ((fewest, count), 1.0)):
        branch = state.leaving_out(*counts, state.share_spent + share * (1 - state.share_spent))
        if branch.may_go_on():
            _prove(branch, params)
        state.consider(branch.plan)
        state.columns = max(state.columns, branch.columns)
        bounds.append(branch.bound)
    state.prove(min(bounds))


def _close_gap(state: SearchState, params: SearchParams, pool: Pool) -> None:
    """Widen the pool and CP-SAT's share of it by turns, until there is a proof or no room."""
    most = params.first_choice_columns
    while state.may_go_on(params.proof_until):
        if pool.can_widen:
            pool.widen(until=params.widening_until)
        pool.tighten(params.later_cut_rounds, until=params.proof_until)
        outgrown = pool.can_widen and pool.certificate.bound > pool.covered
        if not outgrown or len(pool.columns) > params.pool_search_columns:
            _search_pool(state, params, pool)
        if outgrown and state.may_go_on(params.early_widening_until):
            continue  # No plan of the pool is below `covered`, so the optimum may lie outside it.
        if _is_hard(state, params) and pool.plan_is_far:
            _look_for_a_better_plan(state, params, pool)
        most *= 2
        until = params.proof_until if pool.can_widen else _THE_END
        exhausted = state.may_go_on(params.proof_until) and pool.choose(most, until)
        if exhausted and not pool.can_widen:
            return


def _search_pool(state: SearchState, params: SearchParams, pool: Pool) -> None:
    is_near = pool.gap < params.pool_search_gap * pool.job_cost
    if state.problem.jobs > params.pool_search_jobs and not is_near:
        until = min(params.proof_until, state.share_spent + params.neighbourhood_round_share)
        search_pool(state, pool, params.pool_neighbourhood_share, until)


def _approximate(state: SearchState, params: SearchParams, prove: bool = True) -> None:
    """For a day too large to prove: rough dual values, a bound from them, and a dive."""
    from engine.solver.rough_generation import RoughGeneration  # SciPy is slow to import.

    narrow = _with_few_partners(state, params.narrow_partners, _THE_END, share=True)
    if narrow is None:
        return
    generation, pricers = RoughGeneration(state), [narrow.pricer]
    generation.generate(pricers, params.narrow_rounds, params.rough_generation_until)
    if wide := _with_few_partners(
        state, params.wide_partners, params.rough_bound_until, share=True
    ):
        pricers.insert(0, wide.pricer)
    has_graphs = state.build_graphs(params.rough_bound_until, share=True)
    if has_graphs:
        pricers.insert(0, state.pricer)
    generation.generate(pricers, params.wide_rounds, params.rough_generation_until)
    if has_graphs and prove:
        generation.generate([state.pricer], params.full_rounds, params.full_generation_until)
        generation.prove(params.rough_bound_until)
    fixed = generation.dive(pricers, params.easy_jobs, params.rough_dive_until)
    _complete(state, params, fixed, params.subproblem_share)


def _with_few_partners(
    state: SearchState, choices: Sequence[int], until: float, share: bool = False
) -> SearchState | None:
    """The search under the first of these restrictions whose graphs fit."""
    for partners in choices:
        restricted, apart = state.restricted(until), apart_but_for(state.problem, partners)
        if restricted.may_go_on() and restricted.build_graphs(_THE_END, apart, share):
            return restricted
    return None


def _anneal(state: SearchState, params: SearchParams) -> None:
    state.consider(state.heuristic.construct(opening=params.idle_aircraft_weight))
    jobs = min(state.problem.jobs, params.hard_jobs)
    _improve(state, jobs**2 // 10, params.annealing_until)
    served = state.problem.jobs - len(state.master.unserved(state.plan))
    if _is_hard(state, params) and served > params.long_route_jobs * len(state.plan):
        # Rounding the relaxation seldom makes a plan of long routes, so annealing has to.
        _improve(state, params.long_rounds * jobs**2, params.long_annealing_until)


def _improve(state: SearchState, rounds: int, until: float) -> None:
    def improve(_: int, lenient: bool) -> Columns:
        return state.heuristic.improve(state.plan, rounds, lenient, state.workers.halt)

    for plan in state.workers.map(improve, [True, False], state.by(until)):
        state.consider(state.heuristic.with_outbounds(plan))


def _look_for_a_better_plan(state: SearchState, params: SearchParams, pool: Pool) -> None:
    is_growing = pool.can_widen and state.may_go_on(params.early_widening_until)
    if is_growing and len(pool.columns) < params.small_pool_columns:
        return
    if not state.may_go_on(params.plan_search_until):
        return
    if len(pool.columns) <= params.most_columns_to_dive:
        _dive_and_complete(state, params, pool)
    if pool.plan_is_far:
        until = min(params.plan_search_until, state.share_spent + params.neighbourhood_round_share)
        _search_neighbourhoods(state, params, until, params.round_patience)


def _dive_and_complete(state: SearchState, params: SearchParams, pool: Pool) -> None:
    """Round the relaxation to most of a plan. The rest is a problem of its own, priced afresh."""
    jobs_left = min(params.easy_jobs, state.problem.jobs // 3)
    fixed = dive(state, pool, jobs_left, until=params.proof_until)
    is_easy = len(state.master.unserved(fixed)) <= params.diving_jobs
    _complete(state, params, fixed, params.subproblem_share if is_easy else params.dive_share)


def _search_neighbourhoods(
    state: SearchState, params: SearchParams, until: float, patience: int
) -> None:
    """Solve one neighbourhood after another, until `patience` in a row bring nothing."""
    is_large = state.problem.jobs > params.hard_jobs
    jobs = params.large_subproblem_jobs if is_large else params.subproblem_jobs
    share = params.large_subproblem_share if is_large else params.subproblem_share
    jobs, failures = min(jobs, state.problem.jobs // 2), 0
    while state.may_go_on(until) and failures < patience:
        fixed = most_of_plan(state, jobs, state.duals)
        improved = _complete(state, params, fixed, share)
        failures = 0 if improved else failures + 1


def _complete(state: SearchState, params: SearchParams, fixed: Columns, share: float) -> bool:
    """Complete the fixed columns in the best way. True if that improves the plan."""
    if not len(fixed):
        return False
    subproblem = Subproblem.beside(state, fixed)
    deadline = state.by(min(_THE_END, state.share_spent + share))
    inner = SearchState(subproblem.problem, subproblem.standing, state.workers, deadline)
    if state.duals and inner.problem.jobs > params.diving_jobs:
        jobs = state.like_jobs.first[subproblem.patients[: inner.problem.jobs]]
        inner.duals = Duals.of_jobs(inner.master, state.duals.jobs[jobs])
        _approximate(inner, params, prove=False)
    else:
        _optimise(inner, params)
    rest = subproblem.in_whole(inner.gross_plan(), state.problem.jobs)
    return state.consider(Columns.join([fixed, rest.dearer_by(-state.heuristic.idle_cost)]))
