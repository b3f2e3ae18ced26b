"""From the optimiser's answer to a whole day's plan."""

from engine.assembly.plan import assemble_plan

__all__ = ["assemble_plan"]
