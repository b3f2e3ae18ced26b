"""The folder into which planners drop their sheets."""

import datetime as dt
import itertools
import os
import re
import time
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from engine import InputError, Problem
from engine.model.names import respelled, spelled
from repair_service.clock import utc_now
from repair_service.files import naming, printable, read_bytes
from repair_service.sheets.mapping import SheetMapping
from repair_service.sheets.reader import Reading, SourceFile
from repair_service.store.bookings import Booking

DONE = "done"
SETTLING_S = 2.0
"""A file that changed more recently may still be being copied."""

_WINDOWS = os.name == "nt"
_CLOCK_SKEW_S = 300
_DATE = re.compile(r"\d{4}-\d\d-\d\d", re.ASCII)
_NOT_INPUT = re.compile(r"^(\.|~\$)|\.(tmp|part|crdownload)$|^(thumbs\.db|desktop\.ini)$", re.I)


@dataclass(frozen=True)
class InboxFile:
    path: Path
    name: str
    """Its path inside the inbox, as text that can be stored and shown."""
    date: dt.date | None
    """The day that it says it is for, in its path or in its contents."""
    arrived: dt.datetime


@dataclass
class InboxContents:
    """All that a date's files hold."""

    booked: dict[str, Booking] = field(default_factory=dict)
    parts: dict[str, Any] = field(default_factory=dict)
    warnings: list[Problem] = field(default_factory=list)
    bytes_read: dict[InboxFile, bytes] = field(default_factory=dict)


def waiting_files(inbox: Path, now: dt.datetime, mapping: SheetMapping) -> list[InboxFile]:
    """Every file that waits, once none is changing."""
    with _failing_by_name(inbox):
        arrived = {path: _arrived_at(path) for path in _waiting(inbox)}
        if any(abs(time.time() - moment) < SETTLING_S for moment in arrived.values()):
            before = {path: _version(path) for path in arrived}
            time.sleep(SETTLING_S)
            for path in _waiting(inbox):
                if before.get(path) != _version(path):
                    raise InputError.at(printable(path.name), "is still being written")
    files = []
    for path, moment in arrived.items():
        name = printable(path.relative_to(inbox).as_posix())
        age = dt.timedelta(seconds=time.time() - moment)
        files.append(InboxFile(path, name, _date_of(path, name, now, mapping), now - age))
    return files


def read_files(
    files: Collection[InboxFile],
    draft: Mapping[str, Any],
    held: Mapping[str, Booking],
    sender: str,
    mapping: SheetMapping,
) -> InboxContents:
    """Read each file against the draft. The faults of them all are reported at once."""
    found, errors = InboxContents(), list[Problem]()
    givers: dict[str, str] = {}
    for file in files:
        name, base = file.name, {**draft, **found.parts, "requests": []}
        try:
            with naming(name):
                data = found.bytes_read[file] = read_bytes(file.path)
            reading = SourceFile(name, data, mapping).read(base)
        except InputError as refusal:
            errors += refusal.problems
            continue
        found.warnings += reading.warnings
        parts = reading.day.model_dump(include={*reading.parts} - {"requests"})
        for part, value in parts.items():
            if part != "airports" and found.parts.get(part, value) != value:
                errors.append(Problem(field=name, message=f"{givers[part]} gives the {part} too"))
            found.parts[part], givers[part] = value, name
        errors += _book(found, name, reading, held, sender)
    if errors:
        raise InputError(errors)
    return found


def file_away(inbox: Path, date: dt.date, bytes_read: Mapping[InboxFile, bytes]) -> None:
    """Move the files that were read. One that has been saved again since stays, to be read."""
    folder = inbox / DONE / str(date)
    for file, data in bytes_read.items():
        path = file.path
        # Another replica may have moved it.
        with _failing_by_name(file.name), suppress(FileNotFoundError):
            if path.read_bytes() == data:
                folder.mkdir(parents=True, exist_ok=True)
                copies = (folder / f"{path.stem} ({n}){path.suffix}" for n in itertools.count(2))
                targets = itertools.chain([folder / path.name], copies)
                path.rename(next(target for target in targets if not target.exists()))


def _book(
    found: InboxContents, name: str, reading: Reading, held: Mapping[str, Booking], sender: str
) -> list[Problem]:
    errors, warnings, now = [], [], utc_now()
    known = [*found.booked, *held]
    read = (respelled(r, lambda _, id: spelled(id, known), "request") for r in reading.day.requests)
    requests = {request.id: request for request in read}
    for id, request in requests.items():
        other = found.booked.get(id) or held.get(id)
        if other and other.request == request and other.source != name:
            warnings.append(f"{id} is booked already. If it is another patient, give it its own id")
        elif other and id in found.booked:
            errors.append(f'{other.source} has a different request with the id "{id}"')
        else:
            booking = Booking(request=request, source=name, booked_by=sender, booked_at=now)
            found.booked[id] = booking
            if other and other.request != request:
                warnings.append(f"{id} differs from its earlier booking, and replaces it")
    for id, booking in held.items():
        if id in reading.withdrawn and id not in requests:
            warnings.append(f"{id} is booked, and stays in the day until the booking is withdrawn")
        elif booking.source == name and id not in requests:
            warnings.append(f"{id} is no longer in this file, and stays booked until withdrawn")
    found.warnings += (Problem(field=name, message=message) for message in warnings)
    return [Problem(field=name, message=message) for message in errors]


def _waiting(folder: Path) -> Iterator[Path]:
    for path in sorted(folder.iterdir()):
        if path.is_dir():
            yield from _waiting(path) if _DATE.fullmatch(path.name) else ()
        elif path.is_file() and not _NOT_INPUT.search(path.name):
            yield path


def _arrived_at(path: Path) -> float:
    """When the file was last saved, copied or moved into its folder.

    On Unix that is its ctime. On Windows the ctime is the time of creation, which survives a save
    and a move. There a save shows in the file's modification time, and a move in its folder's.
    """
    status = path.stat()
    modified = [status.st_mtime, *([path.parent.stat().st_mtime] if _WINDOWS else [])]
    # A copy keeps the modification time given by its author's clock, which may be ahead of ours.
    return max([status.st_ctime, *(t for t in modified if t <= time.time() + _CLOCK_SKEW_S)])


def _version(path: Path) -> tuple[float, ...]:
    status = path.stat()
    return status.st_size, status.st_mtime, status.st_ctime


def _date_of(path: Path, name: str, now: dt.datetime, mapping: SheetMapping) -> dt.date | None:
    # A file that cannot be read gets its errors from the run that takes it.
    with suppress(ValueError):
        if found := _DATE.search(name):
            return dt.date.fromisoformat(found[0])
        return SourceFile(name, read_bytes(path), mapping).date(near=now.date())
    return None


@contextmanager
def _failing_by_name(place: object) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError.at(printable(str(place)), f"cannot be used: {error.strerror}") from None
