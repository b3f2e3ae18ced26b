"""The service on a real clock that stands at the time in a file, which outlasts a restart."""

import datetime as dt
import sys
from pathlib import Path

from repair_service.api.server import run
from repair_service.clock import Clock
from repair_service.nightly.schedule import keep_schedule
from repair_service.service import Service
from repair_service.settings import load_settings
from tests.servers import Server


class ServerWithClock(Server):
    def __init__(self, folder: Path, now: dt.datetime, **settings: object) -> None:
        command = ("-m", "tests.set_clock", str(folder / "now"))
        super().__init__(folder, command, clock="real", **settings)
        self.set_clock(now)

    def set_clock(self, now: dt.datetime) -> None:
        (draft := self.folder / "now.draft").write_text(now.isoformat())
        draft.replace(self.folder / "now")


if __name__ == "__main__":
    file = Path(sys.argv[1])
    clock = Clock("real", lambda: dt.datetime.fromisoformat(file.read_text()), 1)
    run(Service(load_settings(), clock), [lambda service, _: keep_schedule(service.planning)])
