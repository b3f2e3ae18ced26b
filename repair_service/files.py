"""Reading and writing people's files, with each refusal naming the file."""

import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from engine import InputError, Problem

MAX_FILE_BYTES = 10_000_000
STANDARD_INPUT = Path("-")

_UNDECODED_BYTE = re.compile(r"[\udc80-\udcff]")


def printable(text: str) -> str:
    """The text with an escape, such as \\xe9, for each byte of a file's name that is not UTF-8.

    Python holds those bytes as lone surrogates, which neither JSON nor a database can take.
    """
    escaped = _UNDECODED_BYTE.sub(lambda byte: f"\\x{ord(byte[0]) & 0xFF:02x}", text)
    return escaped.encode(errors="backslashreplace").decode()


def named(place: object, problems: Iterable[Problem]) -> list[Problem]:
    """The problems, each with a file's name or a line of it in front."""
    place = "standard input" if place == STANDARD_INPUT else str(place)
    return [
        Problem(
            field=printable(", ".join(filter(None, (place, problem.field)))),
            message=printable(problem.message),
        )
        for problem in problems
    ]


@contextmanager
def naming(place: object) -> Iterator[None]:
    """Name the place of each problem raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(named(place, error.problems)) from None


def read_bytes(path: Path) -> bytes:
    """A file's contents, or standard input's for `-`."""
    try:
        if path == STANDARD_INPUT:
            return within_size_limit(sys.stdin.buffer.read(MAX_FILE_BYTES + 1))
        with path.open("rb") as file:
            return within_size_limit(file.read(MAX_FILE_BYTES + 1))
    except OSError as error:
        raise InputError.at("", f"cannot be read: {error.strerror}") from None


def write_bytes(path: Path, data: bytes) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)
    except OSError as error:
        raise InputError.at(str(path), f"cannot be written: {error.strerror}") from None


def within_size_limit(data: bytes) -> bytes:
    if len(data) > MAX_FILE_BYTES:
        raise InputError.at("", f"is larger than the limit of {MAX_FILE_BYTES // 10**6} MB")
    return data
