"""One module reads the matrices, and no lower bound is taken for an exact value."""

import ast
from pathlib import Path

import numpy as np
import pytest

import engine
from engine.solver.kernel.problem import Matrices
from engine.solver.kernel.windows import tighten
from engine.solver.packing import PackedWork
from engine.solver.search import search
from tests.desk import budget
from tests.engine.solver.problems import disrupted_works

SOLVER = Path(engine.__file__).parent / "solver"


def test_one_module_alone_reads_the_matrices_and_the_rates_of_flying():
    def reads_them(source):
        nodes = ast.walk(ast.parse(source.read_text(encoding="utf-8")))
        names = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
        return names & {"matrices", "rate", "advanced_rate", *Matrices._fields}

    readers = [source for source in SOLVER.rglob("*.py") if reads_them(source)]

    assert readers == [SOLVER / "kernel" / "legs.py"]


@pytest.mark.parametrize("seed", range(2))
def test_weaker_lower_bounds_give_the_same_optimum(seed, warm_solver):
    random = np.random.default_rng(seed)
    for work in disrupted_works(seed, requests=10, aircraft=5, most_events=3):
        packed = PackedWork(work)
        exact = packed.problem.matrices
        lower = (exact.flight_time * random.uniform(0.4, 1, exact.flight_time.shape)).astype(int)
        weaker = exact._replace(min_flight_time=lower, min_transit=np.empty_like(lower))
        loose = packed.problem._replace(
            matrices=weaker, assignments=packed.problem.assignments.copy()
        )
        tighten(loose)

        best, again = (search(p, packed.standing(), budget()) for p in (packed.problem, loose))

        assert (weaker.min_transit < exact.min_transit).any()
        assert again.proven and again.objective == pytest.approx(best.objective, abs=0.005)
