"""The command, run through its real entry point in the test's own process and folder."""

import json
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from repair_service.cli.app import main


class Result(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def documents(self):
        return [json.loads(line) for line in self.out.splitlines()]


@pytest.fixture
def skymend(monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["skymend", *map(str, arguments)])
        with pytest.raises(SystemExit) as ending:
            main()
        return Result(ending.value.code, *capsys.readouterr())

    return run


@pytest.fixture
def write(tmp_path):
    """Writes documents one to a line, and gives back the file's name."""

    def written(name, *documents):
        Path(tmp_path, name).write_text("".join(f"{json.dumps(each)}\n" for each in documents))
        return name

    return written
