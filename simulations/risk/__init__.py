"""The report on a plan's chances, which `engine.risk` works out."""
