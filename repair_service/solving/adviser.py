"""Questions that store nothing. They have a process of their own, which yields to repairs."""

import asyncio

from repair_service.errors import TooFast, Unavailable
from repair_service.operations import logs
from repair_service.operations.compile_cache import kernels_are_cached
from repair_service.solving.process import SolverFailed, SolverProcess
from repair_service.solving.worker import Task
from repair_service.store.snapshots import Snapshot

MAX_WAITING = 32
_KEEP_WARM_S = 60
_COMPILING_POLL_S = 0.1


class Adviser:
    def __init__(self, process: SolverProcess) -> None:
        self._process = process
        self._places = asyncio.Semaphore(MAX_WAITING)

    async def keep_warm(self, repairs: SolverProcess) -> None:
        """Start with the service, since the first question may be an emergent call."""
        # Compiling is left to the process that repairs, which must not wait for a lower priority.
        if not kernels_are_cached():
            while not repairs.ready:
                await asyncio.sleep(_COMPILING_POLL_S)
        while True:
            try:
                await self._process.start()
            except SolverFailed as error:
                logs.warning("adviser did not start", error=str(error))
            await asyncio.sleep(_KEEP_WARM_S)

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
