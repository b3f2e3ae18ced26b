"""A table of findings, which the terminal and a report both show."""

from typing import NamedTuple


class Table(NamedTuple):
    title: str
    headings: list[str]
    """The first stands over the rows' labels, and is not shown."""
    rows: list[list[str]]
