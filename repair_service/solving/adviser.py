"""Questions that store nothing. They have a process of their own, which yields to repairs."""

import asyncio

from repair_service.errors import TooFast, Unavailable
from repair_service.operations import logs
from repair_service.solving.process import SolverFailed, SolverProcess
from repair_service.solving.worker import Task
from repair_service.store.snapshots import Snapshot

MAX_WAITING = 32
_KEEP_WARM_S = 60


class Adviser:
    def __init__(self, process: SolverProcess) -> None:
        self._process = process
        self._places = asyncio.Semaphore(MAX_WAITING)

    async def run(self) -> None:
        """Keep the process running. It starts late, to leave the machine to the first repairs."""
        while True:
            await asyncio.sleep(_KEEP_WARM_S)
            await self.start()

    async def start(self) -> None:
        try:
            await self._process.start()
        except SolverFailed as error:
            logs.warning("adviser did not start", error=str(error))

    async def ask(self, snapshot: Snapshot, task: Task) -> str:
        if self._places.locked():
            raise TooFast(f"{MAX_WAITING} questions are already waiting for the solver")
        async with self._places:
            try:
                return await self._process.ask(snapshot, task)
            except SolverFailed as error:
                logs.warning("advice failed", date=snapshot.head.date, error=str(error))
                raise Unavailable("the solver failed on this question: see the log") from None

    def stop(self) -> None:
        self._process.stop()
