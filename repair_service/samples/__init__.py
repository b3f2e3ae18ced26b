"""A synthetic day and its disruptions: real airports, invented requests, fleet and rates."""

from pathlib import Path

DAY = Path(__file__).with_name("day.json")
EVENTS = Path(__file__).with_name("events.jsonl")
