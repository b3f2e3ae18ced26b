"""Runs the enumeration kernel for every crew, and owns its graphs and buffers."""

from dataclasses import dataclass

import numpy as np

from engine.solver.columns import Columns, words_for
from engine.solver.kernel.bounds import PRIZE, Bounds
from engine.solver.kernel.graph import ARC, NODE, SIZE, Graph, Site, build_graph
from engine.solver.kernel.harvest import YIELD, Harvest
from engine.solver.kernel.jit import Floats, Ints, Steps
from engine.solver.kernel.problem import NO_STEP, Problem
from engine.solver.kernel.route import new_track
from engine.solver.kernel.walk import BOARDING, BRANCH, FRAME, Path, enumerate_routes
from engine.solver.workers import Workers

UNLIMITED = 2**62

_ARCS_IN_ALL = 24_000_000  # 32 bytes each.
_ARCS_PER_CREW = 2_000_000
_BUCKETS_PER_NODE = 8
_MOST_LAYERS = 12  # With more slots than this, time is what limits a route.


@dataclass(frozen=True)
class Map:
    """A crew's graph, with the shape of its table of bounds."""

    graph: Graph
    layers: int
    cells: int
    shift: int


@dataclass(frozen=True)
class Found:
    columns: Columns
    least: Floats
    """By crew: no column has a lower cost less dual values."""
    complete_below: Floats
    """By crew: every column whose cost less dual values is below this has been found."""


def most_jobs(problem: Problem) -> int:
    """The most jobs that one route can serve."""
    counted = int(problem.patients["counted"].sum())
    return min(int(problem.crews["slots"].max(initial=0)), counted) + problem.jobs - counted


def most_steps(problem: Problem) -> int:
    return 2 * most_jobs(problem) + int(problem.crews["riders"].max(initial=0))


class Enumerator:
    def __init__(self, problem: Problem, workers: Workers) -> None:
        self._problem = problem
        self._workers = workers
        self._benches = [_Bench(problem) for _ in range(workers.threads)]
        self._maps: list[Map] = []

    def idle_steps(self, crew: int) -> Steps:
        """The crew's cheapest route that takes on no job: it delivers its riders and goes home."""
        riders = int(self._problem.crews["riders"][crew])
        if riders <= 1:
            return ~np.arange(riders, dtype=np.int16) - np.int16(
                self._problem.crews["first_rider"][crew]
            )
        bench = self._benches[0]
        found = None
        if crew_map := bench.chart(crew, np.zeros(0, np.int64), _ARCS_PER_CREW):
            duals, halt = np.zeros(self._problem.jobs), np.zeros(1, np.int64)
            found, _, _ = bench.walk(crew, crew_map, duals, np.inf, 2, UNLIMITED, halt)
        return found.steps[0][found.steps[0] != NO_STEP] if found else np.zeros(0, np.int16)

    def prepare(self, until: float) -> bool:
        """Build the graphs. False if they are too large, or time ran out."""
        problem, halt = self._problem, self._workers.halt
        most_arcs = min(_ARCS_PER_CREW, _ARCS_IN_ALL // len(problem.crews))
        failed = []

        def chart(thread: int, crew: int) -> Map | None:
            jobs = np.flatnonzero(problem.offers["allowed"][crew, : problem.jobs])
            crew_map = (
                None if halt[0] or failed else self._benches[thread].chart(crew, jobs, most_arcs)
            )
            if crew_map is None:
                failed.append(crew)
            return crew_map

        maps = self._workers.map(chart, range(len(problem.crews)), until)
        self._maps = [crew_map for crew_map in maps if crew_map]
        return not failed

    def find(
        self, duals: Floats, below: Floats, idle_cost: Floats, most: int, effort: int, until: float
    ) -> Found:
        """For each crew, up to `most` of the best columns whose cost less dual values is below its limit."""
        halt = self._workers.halt

        def walk(thread: int, crew: int) -> tuple[Columns, float, float]:
            limit = float(below[crew] + idle_cost[crew])
            return self._benches[thread].walk(
                crew, self._maps[crew], duals, limit, most, effort, halt
            )

        parts, least, complete = zip(
            *self._workers.map(walk, range(len(self._maps)), until), strict=True
        )
        found = Columns.join(parts)
        found = Columns(found.crew, found.cost - idle_cost[found.crew], found.members, found.steps)
        return Found(found[found.members.any(axis=1)], least - idle_cost, complete - idle_cost)


class _Bench:
    """One thread's buffers. Pages that are never written take no memory."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        patients, depth = len(problem.patients), most_steps(problem) + 1
        self._path = Path(
            np.zeros(depth + 1, FRAME),
            np.zeros((depth + 1, patients + 1), BRANCH),
            np.zeros(depth, np.int16),
            np.zeros(words_for(problem.jobs), np.uint64),
            np.zeros(patients, BOARDING),
            new_track(problem),
        )
        self._prizes = np.zeros(problem.jobs, PRIZE)
        self._rich = np.zeros(problem.jobs + 1, np.int64)
        self._table = np.empty(0)
        self._harvest = self._new_harvest(0)
        self._arcs = 1 << 13

    def chart(self, crew: int, jobs: Ints, most_arcs: int) -> Map | None:
        problem, spec = self._problem, self._problem.crews[crew]
        width = min(int(spec["stretchers"]), most_jobs(problem)) + int(spec["riders"])
        while True:
            nodes = self._arcs // 2
            graph = Graph(
                np.empty(nodes, NODE), np.empty((nodes, width), np.int16), np.empty(self._arcs, ARC)
            )
            opens = np.empty(problem.minutes.shape[1], np.int64)
            site = Site(np.zeros(1, SIZE), np.empty(self._arcs, np.int64), opens)
            if build_graph(problem, crew, jobs, graph, site):
                break
            if self._arcs >= most_arcs:
                return None
            self._arcs *= 2
        nodes, arcs = site.size[0].item()
        graph = Graph(
            graph.nodes[:nodes].copy(), graph.aboard[:nodes].copy(), graph.arcs[:arcs].copy()
        )
        slots = min(int(spec["slots"]), int(problem.patients["counted"][jobs].sum()))
        return _lay_out(graph, slots + 1 if slots <= _MOST_LAYERS else 1)

    def walk(
        self,
        crew: int,
        crew_map: Map,
        duals: Floats,
        limit: float,
        most: int,
        effort: int,
        halt: Ints,
    ) -> tuple[Columns, float, float]:
        if len(self._table) < crew_map.layers * crew_map.cells:
            self._table = np.empty(crew_map.layers * crew_map.cells)
        if len(self._harvest.cost) != most:
            self._harvest = self._new_harvest(most)
        table = self._table[: crew_map.layers * crew_map.cells].reshape(crew_map.layers, -1)
        bounds, harvest = Bounds(table, crew_map.shift, self._prizes, self._rich), self._harvest
        harvest.tally[0] = (0, limit, -np.inf)
        complete = not halt[0] and enumerate_routes(
            self._problem, crew, crew_map.graph, duals, bounds, self._path, harvest, effort, halt
        )
        count, limit, least = harvest.tally[0].item()
        steps = harvest.steps[:count]
        width = int((steps != NO_STEP).any(axis=0).sum())
        cost, members = harvest.cost[:count].copy(), harvest.members[:count].copy()
        columns = Columns(np.full(count, crew), cost, members, steps[:, :width].copy())
        return columns, least, limit if complete else least

    def _new_harvest(self, most: int) -> Harvest:
        return Harvest(
            np.empty((most, words_for(self._problem.jobs)), np.uint64),
            np.empty((most, len(self._path.steps)), np.int16),
            np.empty(most),
            np.empty(most),
            np.zeros(4 * most + 61, np.int64),
            np.zeros(1, YIELD),
        )


def _lay_out(graph: Graph, layers: int) -> Map:
    """Choose the length of a time bucket, and give each node its cells."""
    earliest, latest = graph.nodes["earliest"], graph.nodes["latest"]
    shift = int((latest - earliest).mean() / _BUCKETS_PER_NODE / 1.5).bit_length()
    buckets = (latest >> shift) - (earliest >> shift) + 1
    graph.nodes["cell"] = np.cumsum(buckets) - buckets - (earliest >> shift)
    return Map(graph, layers, int(buckets.sum()), shift)
