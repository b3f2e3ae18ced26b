"""The optimiser. docs/method.md explains how it works and why `optimal` is a proof."""

from engine.solver.solving import follow, patch, solve, warm_up

__all__ = ["follow", "patch", "solve", "warm_up"]
