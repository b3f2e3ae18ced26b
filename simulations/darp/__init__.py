"""Cordeau's dial-a-ride instances, solved by the optimiser that plans the flights."""
