"""The search's settings. They change how fast it is, and never what it proves."""

from dataclasses import dataclass


@dataclass(frozen=True)
class SearchParams:
    """An `*_until` is the share of the search's time by which that phase must end."""

    budget_share: float = 0.95
    """The search's part of the budget. The rest is for assembling, explaining and checking."""

    annealing_until: float = 0.05
    long_annealing_until: float = 0.25
    graphs_until: float = 0.4
    column_generation_until: float = 0.65
    first_pool_until: float = 0.7
    first_cuts_until: float = 0.75
    early_widening_until: float = 0.5
    """So long, a pool whose bound has outgrown it is widened again without a call to CP-SAT."""
    widening_until: float = 0.8
    plan_search_until: float = 0.8
    """Diving and large neighbourhood search, in between attempts at the proof."""
    proof_until: float = 0.9
    """Cuts, dives, and CP-SAT while the pool can still widen. Its last call runs to the end."""
    restricted_until: float = 0.8
    """Where the graphs fit only if each job has few partners."""
    rough_generation_until: float = 0.3
    full_generation_until: float = 0.4
    rough_bound_until: float = 0.8
    rough_dive_until: float = 0.85
    """These four are for a day too large to prove. The rest of its time is for neighbourhoods."""

    neighbourhood_round_share: float = 0.15
    """The time for one round of large neighbourhood search."""
    subproblem_share: float = 0.06
    """The time for an easy subproblem. Its plan comes early, and its proof is of no use."""
    pool_neighbourhood_share: float = 0.03
    """The time for CP-SAT in one neighbourhood of the pool."""
    dive_share: float = 0.25
    """The time for a harder one that a dive has left."""

    first_branch_share: float = 0.7
    """Of the time left, when one route may have to wait for another: see `precedence.py`."""
    later_branch_share: float = 0.5
    share_before_tie_break: float = 0.7
    """Where some flying is free, the rest of the time goes to doing less of it."""

    easy_jobs: int = 36
    """So few are proven in a fraction of a second."""
    diving_jobs: int = 46
    """A subproblem of more gets a dive of its own, and no attempt at a proof."""
    pool_search_jobs: int = 70
    """With more, CP-SAT is slow to find a plan in the whole pool, so it tries neighbourhoods."""
    pool_search_gap: float = 0.2
    """Of a job's cost. It does so while the plan is further than this from the pool's bound."""
    pool_search_columns: int = 30_000
    """A smaller pool that its bound has outgrown is widened first."""
    hard_jobs: int = 150
    """More are not proven, and their time is better spent on the plan than on the pool."""
    long_route_jobs: int = 5
    long_rounds: int = 5
    """Of annealing where routes are longer than that, for each pair of jobs."""
    first_cut_rounds: int = 2
    later_cut_rounds: int = 8
    first_choice_columns: int = 150
    small_pool_columns: int = 2_000
    """CP-SAT finds the best plan of so few sooner than a heuristic finds a good one."""
    most_columns_to_dive: int = 60_000
    """A second dive in a wider pool is slow, and seldom better."""
    narrow_rounds: int = 10
    wide_rounds: int = 4
    full_rounds: int = 8
    """Of rough column generation: with `narrow_partners`, as many as time allows, and all."""
    idle_aircraft_weight: float = 0.4
    """In the first plan; see `insert_jobs`."""
    subproblem_jobs: int = 24
    large_subproblem_jobs: int = 27
    large_subproblem_share: float = 0.025
    """On a day too large to prove."""
    round_patience: int = 8
    """Subproblems in a row that may bring nothing before a round ends."""
    partners: tuple[int, ...] = (16, 6, 0)
    """How many others a job may share a leg with, in ever more restricted problems."""
    wide_partners: tuple[int, ...] = (40, 16)
    narrow_partners: tuple[int, ...] = (6, 0)


DEFAULT_PARAMS = SearchParams()
