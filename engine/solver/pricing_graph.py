"""A vehicle type's graph, built by the kernel, with the shape of its table of completion bounds."""

import numpy as np

from engine.solver.kernel.graph import ARC, NODE, SIZE, Graph, GraphBuilder, build_graph
from engine.solver.kernel.jit import Ints
from engine.solver.kernel.legs import airport_count
from engine.solver.kernel.problem import ProblemData, most_on_board
from engine.solver.kernel.shared_graph import envelope

_MOST_LAYERS = 12  # With more slots than this, time is what limits a route.
_MOST_BUCKETS = 128
_CELLS_PER_STEP = 20  # Filling this many cells takes about as long as one step of the search.


class PricingGraph:
    def __init__(self, graph: Graph, slots: int) -> None:
        self.graph = graph
        self.layers = slots + 1 if slots <= _MOST_LAYERS else 1
        self.is_shared = False
        """It was built for an envelope, and must be specialised before each search."""
        self._buckets = 1
        self._lay_out()

    @classmethod
    def build(
        cls, problem: ProblemData, vehicle_type: int, jobs: Ints, most_arcs: int
    ) -> "PricingGraph | None":
        """The graph of routes that serve only these jobs, or None if it has too many arcs."""
        vehicle = problem.vehicle_types[vehicle_type]
        width = most_on_board(problem, vehicle_type)
        opens = np.empty(airport_count(problem), np.int64)
        room = min(most_arcs, 256 + 8 * len(jobs) ** 2)
        while True:
            nodes = room // 2
            graph = Graph(
                np.empty(nodes, NODE), np.empty((nodes, width), np.int16), np.empty(room, ARC)
            )
            builder = GraphBuilder(
                np.zeros(1, SIZE), np.zeros(1 << room.bit_length(), np.int32), opens
            )
            if build_graph(problem, vehicle_type, jobs, graph, builder):
                break
            if room == most_arcs:
                return None
            room = min(most_arcs, 4 * room)
        nodes, arcs = builder.size[0].item()
        graph = Graph(
            graph.nodes[:nodes].copy(), graph.aboard[:nodes].copy(), graph.arcs[:arcs].copy()
        )
        counted = problem.patients["counted"][jobs] * problem.patients["copies"][jobs]
        return cls(graph, min(int(vehicle["slots"]), int(counted.sum())))

    @classmethod
    def of_group(
        cls, problem: ProblemData, vehicle_types: Ints, share: bool, most_arcs: int
    ) -> "PricingGraph | None":
        """For every job. Unless it is to be shared, the group is one vehicle type."""
        first = int(vehicle_types[0])
        share = share and not problem.vehicle_types["riders"][first]
        own, number = (envelope(problem, vehicle_types), 0) if share else (problem, first)
        wanted = own.assignments["allowed"][number] * own.patients["copies"]
        if graph := cls.build(own, number, np.flatnonzero(wanted[: own.jobs]), most_arcs):
            graph.is_shared = share
        return graph

    def adapt(self, steps_searched: int) -> None:
        """After a search that took longer than its bounds did, make them finer for the next."""
        cells_filled = self.layers * len(self.graph.arcs) * self._buckets
        may_refine = self._buckets < _MOST_BUCKETS and not self.is_shared
        if may_refine and steps_searched * _CELLS_PER_STEP > cells_filled:
            self._buckets *= 2
            self._lay_out()

    def _lay_out(self) -> None:
        """Give each node a run of cells, one for each time bucket in its window."""
        nodes = self.graph.nodes
        earliest, latest = nodes["earliest"], nodes["latest"]
        self.shift = int((latest - earliest).mean() / self._buckets / 1.5).bit_length()
        cells = (latest >> self.shift) - (earliest >> self.shift) + 1
        nodes["cell"] = np.cumsum(cells) - cells - (earliest >> self.shift)
        self.cells = int(cells.sum())
