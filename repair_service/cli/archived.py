"""A folder of days and their logs, as `skymend archive` writes it."""

from pathlib import Path

from engine import InputError
from repair_service.cli.inputs import EventFile, read_day
from repair_service.cli.terminal import err
from simulations.study.cases import Case, logged_case

_LOG_SUFFIXES = (".events.json", ".events.jsonl")


def read_cases(folder: Path, seed: int) -> list[Case]:
    return [_read_case(day, log, seed) for day, log in archived_days(folder).items()]


def archived_days(folder: Path) -> dict[Path, Path | None]:
    """Each day's file, with its log's."""
    try:
        files = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
    except OSError as error:
        raise InputError.at(str(folder), f"cannot be read: {error.strerror}") from None
    logs: dict[Path, Path] = {}
    for path in files:
        if path.name.endswith(_LOG_SUFFIXES):
            day = path.with_suffix("").with_suffix(".json")
            if day not in files:
                raise InputError.at(str(path), f"has no day: {day.name} is missing")
            if logs.setdefault(day, path) != path:
                raise InputError.at(str(path), f"{day.name} has a log already: {logs[day].name}")
    days = [path for path in files if path.suffix == ".json" and path not in logs.values()]
    if not days:
        raise InputError.at(str(folder), "holds no day: `skymend archive` writes them")
    for path in sorted(set(files) - {*days, *logs.values()}):
        err.print(f"Warning: {path} is neither a day nor a log, and is not used.")
    return {day: logs.get(day) for day in days}


def _read_case(path: Path, log: Path | None, seed: int) -> Case:
    day = read_day(path)
    if log is None:
        err.print(f"Warning: {path} has no {path.stem}.events.jsonl, so it counts as undisturbed.")
    entries = EventFile(log, day).entries if log else []
    return logged_case(path.stem, day, (entry.event for entry in entries), seed)
