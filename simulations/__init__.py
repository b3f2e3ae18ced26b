"""Synthetic days, studies and benchmarks."""
