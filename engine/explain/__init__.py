"""A reason for every answer: what changed, who is left out and why, and what else could be done."""

from engine.explain.choices import options, why_not
from engine.explain.plans import explained
from engine.explain.report import day_report

__all__ = ["day_report", "explained", "options", "why_not"]
