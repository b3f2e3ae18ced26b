"""The optimiser. docs/method.md explains how it works and why `optimal` is a proof."""

from engine.solver.baseline import solve_by_full_enumeration
from engine.solver.solving import follow, patch, solve
from engine.solver.warming import warm_up

__all__ = ["follow", "patch", "solve", "solve_by_full_enumeration", "warm_up"]
