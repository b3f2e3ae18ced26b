"""The parts of a plan's cost that are worth showing."""

from engine.model.plan import Cost

_HOURLY = ("fuel", "charter", "detention")


def cost_parts(cost: Cost) -> dict[str, float]:
    """They add up to the total. A further charge is listed only if it is due."""
    return {part: due for part, due in cost if part != "total" and (due or part in _HOURLY)}
