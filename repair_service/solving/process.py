"""The service's side of a solver process: one task at a time, and a new process after a fault."""

import asyncio
import atexit
import multiprocessing
from collections.abc import AsyncIterator, Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager
from itertools import islice
from typing import Any

from engine import InputError
from repair_service.operations import logs
from repair_service.solving.worker import Reply, Task, TaskMessage, WorkerOptions, work
from repair_service.store.event_log import DAYS_IN_MEMORY
from repair_service.store.snapshots import Snapshot

_COMPILE_DEADLINE_S = 1800


class SolverFailed(Exception):
    """The process died, hung or raised. The text is fit for the log."""


class SolverProcess:
    def __init__(self, name: str, options: WorkerOptions, deadline_s: float) -> None:
        self._name = name
        self._options = options
        self._deadline_s = deadline_s
        self._child: _Child | None = None
        self._turn = asyncio.Lock()

    @property
    def ready(self) -> bool:
        return self._child is not None and self._child.process.is_alive()

    async def start(self) -> None:
        """Make sure that a warm process is running."""
        async with self._turn:
            await self._warm_child()

    async def ask(
        self, snapshot: Snapshot, task: Task, ahead: Callable[[str], Awaitable[None]] | None = None
    ) -> str:
        """The task's answer on that snapshot's state. Raises `SolverFailed` or `InputError`."""
        async with self._turn:
            child = await self._warm_child()
            async with child.killed_on_fault(self._deadline_s):
                kind, content = await child.reply(child.message(snapshot, task))
                while kind == "ahead":
                    if ahead:
                        await ahead(content)
                    kind, content = await child.reply()
            if kind == "answer":
                return str(content)
            if kind == "refused":
                raise InputError(content)
            child.folded.clear()
            raise SolverFailed(content)

    def stop(self) -> None:
        if self._child:
            self._child.kill()
            self._child = None

    async def _warm_child(self) -> "_Child":
        if self._child and self.ready:
            return self._child
        self.stop()
        child = _Child(self._name, self._options)
        async with child.killed_on_fault(_COMPILE_DEADLINE_S):
            kind, content = await child.reply()
            while kind == "compiling":
                logs.info("compiling the solver", solver=self._name, **content._asdict())
                kind, content = await child.reply()
            if kind != "ready":
                raise SolverFailed(content)
        logs.info("solver ready", solver=self._name, pid=child.process.pid)
        self._child = child
        return child


class _Child:
    def __init__(self, name: str, options: WorkerOptions) -> None:
        # numba's and OR-Tools' threads do not survive a fork.
        context = multiprocessing.get_context("spawn")
        self._pipe, far_end = context.Pipe()
        self.process = context.Process(target=work, args=(far_end, options), name=name, daemon=True)
        with far_end:
            try:
                self.process.start()
            except OSError as error:
                raise SolverFailed(f"no process could be started: {error.strerror}") from None
        # At exit multiprocessing would wait for it after a SIGTERM, which it ignores.
        atexit.register(self.process.kill)
        self._thread = ThreadPoolExecutor(1, name)
        self.folded: dict[str, int] = {}
        """How far the process has folded each seeding's log."""

    def message(self, snapshot: Snapshot, task: Task) -> TaskMessage:
        seeding, state = snapshot.head.seeding, snapshot.state
        day, folded = None, self.folded.pop(seeding, None)
        if folded is None or folded > state.seq:
            day, folded = state.seeded.model_dump_json(), 0
        self.folded = dict([*self.folded.items(), (seeding, state.seq)][-DAYS_IN_MEMORY:])
        news = (logged.model_dump_json() for logged in islice(state.log.values(), folded, None))
        return TaskMessage(task, seeding, day, tuple(news), frozenset(self.folded))

    async def reply(self, message: TaskMessage | None = None) -> tuple[Reply, Any]:
        def exchange() -> tuple[Reply, Any]:
            if message:
                self._pipe.send(message)
            kind, content = self._pipe.recv()
            return kind, content

        return await asyncio.get_running_loop().run_in_executor(self._thread, exchange)

    @asynccontextmanager
    async def killed_on_fault(self, deadline_s: float) -> AsyncIterator[None]:
        """After any interruption the pipe may hold half an exchange, so the process must go."""
        try:
            async with asyncio.timeout(deadline_s):
                yield
        except BaseException as error:
            self.kill()
            if isinstance(error, TimeoutError):
                raise SolverFailed(f"no answer in {deadline_s:g} s") from None
            if isinstance(error, EOFError | OSError):
                raise SolverFailed(f"the process ended ({self.process.exitcode})") from None
            raise

    def kill(self) -> None:
        atexit.unregister(self.process.kill)
        self.process.kill()
        self.process.join()
        self._thread.shutdown()
        self._pipe.close()
