"""Pricing: runs the kernel for every vehicle type, and owns its graphs and buffers."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from engine.solver.columns import Columns, words_for
from engine.solver.kernel.bounds import PRIZE, Bounds
from engine.solver.kernel.dominance import DOMINATOR, DOMINATORS_PER_AIRPORT
from engine.solver.kernel.graph import ARC, NODE, Graph
from engine.solver.kernel.jit import Flags, Floats, Ints, Steps
from engine.solver.kernel.labels import BOARDING, LABEL, dominance_holds
from engine.solver.kernel.legs import airport_count
from engine.solver.kernel.priced_columns import PRICING_STATE, PricedColumns
from engine.solver.kernel.pricing import BRANCH, CURSOR, SearchStack, price_routes
from engine.solver.kernel.problem import NO_STEP, ProblemData, most_steps
from engine.solver.kernel.schedule import new_schedule
from engine.solver.kernel.shared_graph import like_vehicle_types, specialise
from engine.solver.like_jobs import LikeJobs
from engine.solver.pricing_graph import PricingGraph
from engine.solver.workers import Workers

_ARCS_PER_TYPE = 2_000_000
_ARCS_IN_ALL = 24_000_000  # 32 bytes each.
ARCS_PER_SECOND = 1_500_000  # Any more, and the bounds could not be filled often enough in time.


@dataclass(frozen=True)
class PricingRequest:
    """Which columns to enumerate. A column's value is its cost less the dual values of its jobs."""

    duals: Floats
    below: Floats
    """By vehicle type: the limit on the value. A type whose limit is -inf is not searched."""
    most: int | Ints
    """Columns for each vehicle type. If there are more, the limit is lowered."""
    slack: float = np.inf
    """A column may be skipped if another's value is lower by more than this."""
    effort: int = 2**62
    """The most steps that the search may take for each vehicle type."""


@dataclass(frozen=True)
class PricingResult:
    columns: Columns
    least: Floats
    """By vehicle type: no column has a lower value."""
    reached: Floats
    """By vehicle type: every wanted column whose value is below this has been found."""
    finished: bool
    """No search was cut short."""


class Pricer:
    def __init__(self, like_jobs: LikeJobs, workers: Workers) -> None:
        self._problem = problem = like_jobs.problem
        self._first_alike, self._workers = like_jobs.first, workers
        self._threads = [_PricingThread(problem) for _ in range(workers.threads)]
        self._graphs: dict[int, PricingGraph] = {}
        self._dominance_holds = np.zeros(len(problem.vehicle_types), np.bool_)

    def idle_steps(self, vehicle_type: int) -> Steps:
        """The cheapest route that takes on no job: it delivers the riders and goes home."""
        problem, vehicle = self._problem, self._problem.vehicle_types[vehicle_type]
        in_order = ~np.arange(
            vehicle["first_rider"], vehicle["first_rider"] + vehicle["riders"], dtype=np.int16
        )
        if len(in_order) <= 1:
            return in_order
        graph = PricingGraph.build(problem, vehicle_type, np.zeros(0, np.int64), _ARCS_PER_TYPE)
        if graph is None:
            raise ValueError(f"{len(in_order)} patients on board are too many to route")
        request = PricingRequest(
            np.zeros(problem.jobs), np.full(len(problem.vehicle_types), np.inf), most=2
        )
        found = self._threads[0].search(vehicle_type, graph, request, np.zeros(1, np.int64)).columns
        return found.steps[0][found.steps[0] != NO_STEP] if len(found) else in_order

    def build_graphs(
        self, seconds: float, until: float, apart: Flags | None = None, share: bool = False
    ) -> bool:
        """Build the graphs. False if they are too large for so short a search, or time ran out.

        With `apart` in place of the problem's own, pricing misses some routes and proves nothing.
        With `share`, like vehicle types have one graph: quicker to build, and slower to search.
        """
        problem, halt = self._problem, self._workers.halt
        problem = problem if apart is None else problem._replace(apart=apart)
        count = len(problem.vehicle_types)
        groups = like_vehicle_types(problem) if share else list(np.arange(count)[:, None])
        in_all = int(np.clip(ARCS_PER_SECOND * seconds, _ARCS_PER_TYPE, _ARCS_IN_ALL))
        most_arcs = min(_ARCS_PER_TYPE, in_all // len(groups))

        def build(_: int, group: Ints) -> PricingGraph | None:
            graph = None if halt[0] else PricingGraph.of_group(problem, group, share, most_arcs)
            if graph is None:
                halt[0] = 1
            return graph

        graphs = self._workers.map(build, groups, until)
        self._dominance_holds = dominance_holds(problem)
        self._graphs = {
            vehicle_type: graph
            for group, graph in zip(groups, graphs, strict=True)
            for vehicle_type in group.tolist()
            if graph
        }
        return all(graphs)

    @property
    def arcs(self) -> int:
        """Summed over the vehicle types, so that the time of a pricing pass grows with it."""
        return sum(len(graph.graph.arcs) for graph in self._graphs.values())

    def price(self, request: PricingRequest, idle_cost: Floats, until: float) -> PricingResult:
        """Costs and values here are beyond those of each vehicle type's idle route."""
        duals = request.duals[self._first_alike]
        gross = replace(request, duals=duals, below=request.below + idle_cost)
        undominated = replace(gross, slack=np.inf)

        def search(thread: int, vehicle_type: int) -> _TypeResult:
            wanted = gross if self._dominance_holds[vehicle_type] else undominated
            graph = self._graphs[vehicle_type]
            return self._threads[thread].search(vehicle_type, graph, wanted, self._workers.halt)

        results = self._workers.map(search, range(len(self._graphs)), until)
        columns = Columns.join([each.columns for each in results]).dearer_by(-idle_cost)
        return PricingResult(
            columns[np.flatnonzero(columns.members.any(axis=1))],
            np.array([each.least for each in results]) - idle_cost,
            np.array([each.limit if each.finished else each.least for each in results]) - idle_cost,
            all(each.finished for each in results),
        )


class _TypeResult(NamedTuple):
    columns: Columns
    least: float
    limit: float
    finished: bool


class _PricingThread:
    """One thread's buffers."""

    def __init__(self, problem: ProblemData) -> None:
        self._problem = problem
        patients, depth = len(problem.patients), most_steps(problem) + 1
        self._stack = SearchStack(
            np.zeros(depth + 1, LABEL),
            np.zeros((depth + 1, patients + 1), BRANCH),
            np.zeros(depth + 1, CURSOR),
            np.zeros(depth, np.int16),
            np.zeros(words_for(problem.jobs), np.uint64),
            np.zeros(patients, BOARDING),
            np.zeros((airport_count(problem), DOMINATORS_PER_AIRPORT), DOMINATOR),
            new_schedule(problem),
        )
        self._prizes = np.zeros(problem.jobs, PRIZE)
        self._rankings = np.zeros((2, problem.jobs + 1), np.int64)
        self._table = np.empty(0)
        self._nodes, self._arcs = np.empty(0, NODE), np.empty(0, ARC)
        self._priced = self._new_priced(0)

    def search(
        self, vehicle_type: int, graph: PricingGraph, request: PricingRequest, halt: Ints
    ) -> _TypeResult:
        if len(self._table) < graph.layers * graph.cells:
            self._table = np.empty(graph.layers * graph.cells)
        most = request.most if isinstance(request.most, int) else int(request.most[vehicle_type])
        if len(self._priced.cost) != most:
            self._priced = self._new_priced(most)
        table = self._table[: graph.layers * graph.cells].reshape(graph.layers, -1)
        bounds, priced = Bounds(table, graph.shift, self._prizes, *self._rankings), self._priced
        priced.state[0] = (request.below[vehicle_type], request.slack, request.effort, 0, -np.inf)
        # What another vehicle type left here would make the results depend on timing.
        priced.lookup[:] = -1
        wanted = request.below[vehicle_type] > -np.inf and not halt[0]
        finished = wanted and price_routes(
            self._problem,
            vehicle_type,
            self._specialised(vehicle_type, graph, request.duals)
            if graph.is_shared
            else graph.graph,
            request.duals,
            bounds,
            self._stack,
            priced,
            halt,
        )
        limit, _, effort, count, least = priced.state[0].item()
        graph.adapt(request.effort - effort)
        steps = priced.steps[:count]
        steps = steps[:, : np.count_nonzero((steps != NO_STEP).any(axis=0))].copy()
        cost, members = priced.cost[:count].copy(), priced.members[:count].copy()
        if finished:
            least = priced.value[:count][members.any(axis=1)].min(initial=limit)
        return _TypeResult(
            Columns(np.full(count, vehicle_type), cost, members, steps), least, limit, finished
        )

    def _specialised(self, vehicle_type: int, graph: PricingGraph, duals: Floats) -> Graph:
        shared = graph.graph
        if len(self._nodes) < len(shared.nodes) or len(self._arcs) < len(shared.arcs):
            self._nodes = np.empty(max(len(self._nodes), len(shared.nodes)), NODE)
            self._arcs = np.empty(max(len(self._arcs), len(shared.arcs)), ARC)
        own = Graph(self._nodes[: len(shared.nodes)], shared.aboard, self._arcs)
        specialise(self._problem, vehicle_type, duals, shared, graph.shift, own)
        return own

    def _new_priced(self, most: int) -> PricedColumns:
        return PricedColumns(
            np.empty((most, words_for(self._problem.jobs)), np.uint64),
            np.empty((most, len(self._stack.steps)), np.int16),
            np.empty(most),
            np.empty(most),
            np.empty(2 * most + 61, np.int64),
            np.zeros(1, PRICING_STATE),
        )
