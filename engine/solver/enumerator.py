"""Runs the enumeration kernel for every crew, and owns its graphs and buffers."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from engine.solver.columns import Columns, words_for
from engine.solver.crew_graph import CrewGraph
from engine.solver.kernel.bounds import PRIZE, Bounds
from engine.solver.kernel.dominance import LABEL, LABELS_PER_AIRPORT
from engine.solver.kernel.harvest import YIELD, Harvest
from engine.solver.kernel.jit import Floats, Ints, Steps
from engine.solver.kernel.problem import NO_STEP, Problem, most_steps
from engine.solver.kernel.route import new_track
from engine.solver.kernel.walk import BOARDING, BRANCH, FRAME, Path, enumerate_routes
from engine.solver.workers import Workers

_ARCS_PER_CREW = 2_000_000
_ARCS_IN_ALL = 24_000_000  # 32 bytes each.
_ARCS_PER_SECOND = 1_500_000  # Any more, and the bounds could not be filled often enough in time.


@dataclass(frozen=True)
class Wanted:
    """Which columns to enumerate. A column's value is its cost less the dual values of its jobs."""

    duals: Floats
    below: Floats
    """By crew: the limit on the value."""
    most: int
    """Columns for each crew. If there are more, the limit is lowered."""
    slack: float = np.inf
    """A column may be skipped if another's value is lower by more than this."""
    effort: int = 2**62
    """Steps of each crew's walk."""


@dataclass(frozen=True)
class Found:
    columns: Columns
    least: Floats
    """By crew: no column has a lower value."""
    reached: Floats
    """By crew: every wanted column whose value is below this has been found."""
    finished: bool
    """No walk was cut short."""


class Enumerator:
    def __init__(self, problem: Problem, workers: Workers) -> None:
        self._problem, self._workers = problem, workers
        self._walkers = [_Walker(problem) for _ in range(workers.threads)]
        self._graphs: list[CrewGraph] = []

    def idle_steps(self, crew: int) -> Steps:
        """The crew's cheapest route that takes on no job: it delivers its riders and goes home."""
        problem, spec = self._problem, self._problem.crews[crew]
        in_order = ~np.arange(
            spec["first_rider"], spec["first_rider"] + spec["riders"], dtype=np.int16
        )
        if len(in_order) <= 1:
            return in_order
        graph = CrewGraph.build(problem, crew, np.zeros(0, np.int64), _ARCS_PER_CREW)
        if graph is None:
            raise ValueError(f"{len(in_order)} patients on board are too many to route")
        wanted = Wanted(np.zeros(problem.jobs), np.full(len(problem.crews), np.inf), most=2)
        found = self._walkers[0].walk(crew, graph, wanted, np.zeros(1, np.int64)).columns
        return found.steps[0][found.steps[0] != NO_STEP] if len(found) else in_order

    def prepare(self, seconds: float, until: float) -> bool:
        """Build the graphs. False if they are too large for so short a run, or time ran out."""
        problem, halt = self._problem, self._workers.halt
        in_all = int(np.clip(_ARCS_PER_SECOND * seconds, _ARCS_PER_CREW, _ARCS_IN_ALL))
        most_arcs = min(_ARCS_PER_CREW, in_all // len(problem.crews))

        def build(_: int, crew: int) -> CrewGraph | None:
            jobs = np.flatnonzero(problem.offers["allowed"][crew, : problem.jobs])
            graph = None if halt[0] else CrewGraph.build(problem, crew, jobs, most_arcs)
            if graph is None:
                halt[0] = 1
            return graph

        graphs = self._workers.map(build, range(len(problem.crews)), until)
        self._graphs = [graph for graph in graphs if graph]
        return len(self._graphs) == len(graphs)

    def find(self, wanted: Wanted, idle_cost: Floats, until: float) -> Found:
        """Costs and values here are beyond those of each crew's idle route."""
        gross = replace(wanted, below=wanted.below + idle_cost)

        def walk(thread: int, crew: int) -> _Walk:
            return self._walkers[thread].walk(crew, self._graphs[crew], gross, self._workers.halt)

        walks = self._workers.map(walk, range(len(self._graphs)), until)
        columns = Columns.join([walk.columns for walk in walks]).dearer_by(-idle_cost)
        return Found(
            columns[np.flatnonzero(columns.members.any(axis=1))],
            np.array([walk.least for walk in walks]) - idle_cost,
            np.array([walk.limit if walk.finished else walk.least for walk in walks]) - idle_cost,
            all(walk.finished for walk in walks),
        )


class _Walk(NamedTuple):
    columns: Columns
    least: float
    limit: float
    finished: bool


class _Walker:
    """One thread's buffers."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        patients, depth = len(problem.patients), most_steps(problem) + 1
        self._path = Path(
            np.zeros(depth + 1, FRAME),
            np.zeros((depth + 1, patients + 1), BRANCH),
            np.zeros(depth, np.int16),
            np.zeros(words_for(problem.jobs), np.uint64),
            np.zeros(patients, BOARDING),
            np.zeros((problem.minutes.shape[1], LABELS_PER_AIRPORT), LABEL),
            new_track(problem),
        )
        self._prizes = np.zeros(problem.jobs, PRIZE)
        self._rich = np.zeros(problem.jobs + 1, np.int64)
        self._table = np.empty(0)
        self._harvest = self._new_harvest(0)

    def walk(self, crew: int, graph: CrewGraph, wanted: Wanted, halt: Ints) -> _Walk:
        if len(self._table) < graph.layers * graph.cells:
            self._table = np.empty(graph.layers * graph.cells)
        if len(self._harvest.cost) != wanted.most:
            self._harvest = self._new_harvest(wanted.most)
        table = self._table[: graph.layers * graph.cells].reshape(graph.layers, -1)
        bounds, harvest = Bounds(table, graph.shift, self._prizes, self._rich), self._harvest
        harvest.tally[0] = (wanted.below[crew], wanted.slack, wanted.effort, 0, -np.inf)
        harvest.lookup[:] = -1  # What another crew left here would make results depend on timing.
        finished = not halt[0] and enumerate_routes(
            self._problem, crew, graph.graph, wanted.duals, bounds, self._path, harvest, halt
        )
        limit, _, effort, count, least = harvest.tally[0].item()
        graph.adapt(wanted.effort - effort)
        steps = harvest.steps[:count]
        steps = steps[:, : np.count_nonzero((steps != NO_STEP).any(axis=0))].copy()
        cost, members = harvest.cost[:count].copy(), harvest.members[:count].copy()
        if finished:
            least = harvest.value[:count][members.any(axis=1)].min(initial=limit)
        return _Walk(Columns(np.full(count, crew), cost, members, steps), least, limit, finished)

    def _new_harvest(self, most: int) -> Harvest:
        return Harvest(
            np.empty((most, words_for(self._problem.jobs)), np.uint64),
            np.empty((most, len(self._path.steps)), np.int16),
            np.empty(most),
            np.empty(most),
            np.empty(2 * most + 61, np.int64),
            np.zeros(1, YIELD),
        )
