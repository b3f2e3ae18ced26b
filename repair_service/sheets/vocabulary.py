"""The desk's words, from `vocabulary.toml`. Each function takes the path of an entry there."""

import itertools
import re
import tomllib
from collections.abc import Iterator, Mapping
from functools import cache
from importlib.resources import files
from typing import Any

from repair_service.sheets.text import folded, key

_ENTRIES = tomllib.loads(files(__package__).joinpath("vocabulary.toml").read_text("utf-8"))


def entry(*path: str) -> Any:
    """As it is written, or empty."""
    found = _ENTRIES
    for name in path:
        found = found.get(name, {})
    return found


@cache
def phrases(*path: str) -> tuple[str, ...]:
    listed = entry(*path).split(",") if entry(*path) else ()
    return tuple(folded(phrase) for template in listed for phrase in _expanded(template))


@cache
def keys(*path: str) -> frozenset[str]:
    return frozenset(map(key, phrases(*path)))


@cache
def meanings(*path: str) -> Mapping[str, str]:
    """For a table of entries, the name of the entry that has each key."""
    return {word: name for name in entry(*path) for word in keys(*path, name)}


@cache
def pattern(*path: str) -> str:
    """A regular expression that finds any of the phrases in folded text."""
    return any_of(*phrases(*path))


def any_of(*texts: str) -> str:
    longest_first = sorted(texts, key=len, reverse=True)
    return f"(?<![a-z])(?:{'|'.join(map(re.escape, longest_first))})(?![a-z])"


def _expanded(template: str) -> Iterator[str]:
    pieces = re.split(r"\{(\w+)\}", template)
    options = [phrases("parts", p) if at % 2 else (p,) for at, p in enumerate(pieces)]
    return map("".join, itertools.product(*options))
