"""Loading the optimiser, and on first use compiling it: on two cores, once, and with progress."""

import gc
import os
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

import engine
from repair_service.operations.compile_cache import use_compile_cache
from repair_service.operations.memory import loading_for_good

_LONGEST_WAIT_S = 120  # The process that holds the lock may have been suspended.


class Step(NamedTuple):
    """How far the compilation has come, in kernels."""

    done: int
    total: int
    waiting: bool = False
    """For another process, which is compiling them."""


def prepare_optimiser(cores: int, report: Callable[[Step], None]) -> None:
    """`engine.warm_up`. Only if there is something to compile is `report` called, in any thread."""
    folder = use_compile_cache()
    with loading_for_good():
        if _load():
            return
        tally = _Tally(report)
        with _turn_to_compile(folder, tally.wait) as is_shared:
            if not _load():
                _compile(tally, with_helper=is_shared and cores > 1)
        gc.collect()  # The compiler leaves much behind.


class _NotCached(Exception):
    pass


def _load() -> bool:
    """False if the cache lacks a kernel."""
    from engine.solver.warming import watching_compiler

    def refuse(_kernel: str) -> None:
        raise _NotCached

    with suppress(_NotCached), watching_compiler(before=refuse):
        engine.warm_up()
        return True
    return False


class _Tally:
    """Counts the kernels that this process or its helper has finished."""

    def __init__(self, report: Callable[[Step], None]) -> None:
        from engine.solver.kernel.compiler import KERNELS

        self._report, self._kernels = report, KERNELS
        self._done: set[str] = set()
        self._reported: int | None = None
        self._lock = threading.Lock()

    def wait(self) -> None:
        self._report(Step(0, len(self._kernels), waiting=True))

    def count(self, *finished: str) -> None:
        with self._lock:
            loaded = (name for name, kernel in self._kernels.items() if kernel.signatures)
            self._done |= self._kernels.keys() & {*finished, *loaded}
            if len(self._done) != self._reported:
                self._reported = len(self._done)
                self._report(Step(self._reported, len(self._kernels)))


@contextmanager
def _turn_to_compile(folder: Path, on_wait: Callable[[], None]) -> Iterator[bool]:
    """Waits for any other process that is compiling. Gives whether the cache can be shared."""
    from filelock import FileLock, Timeout

    lock = FileLock(folder / "compiling.lock")
    with ExitStack() as held:
        try:
            try:
                held.enter_context(lock.acquire(blocking=False))
            except Timeout:
                on_wait()
                held.enter_context(lock.acquire(_LONGEST_WAIT_S))
        except (OSError, NotImplementedError):
            pass  # The lock only saves work: each file of the cache is replaced whole.
        yield lock.is_locked


def _compile(tally: _Tally, with_helper: bool) -> None:
    from engine.solver.warming import warm_up_heuristic, watching_compiler

    tally.count()
    with watching_compiler(after=tally.count):
        if with_helper:
            # Whatever a helper leaves undone is compiled below, where a fault can be shown.
            with suppress(OSError), _helper(tally.count):
                warm_up_heuristic()
        engine.warm_up()
    tally.count()


@contextmanager
def _helper(on_finished: Callable[[str], None]) -> Iterator[None]:
    """A process that compiles the proof's kernels into the cache. The block's end waits for it."""

    def listen() -> None:
        for line in process.stdout or ():
            on_finished(line.strip())

    # Not multiprocessing, which allows the service's solver processes no children.
    with subprocess.Popen(
        [sys.executable, "-P", "-m", __name__],
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
        errors="replace",
    ) as process:
        listener = threading.Thread(target=listen)
        listener.start()
        try:
            yield
            listener.join(_LONGEST_WAIT_S)
        finally:
            process.kill()
            listener.join()


def _help() -> None:
    """Names each kernel as it is finished. If nobody is left to read that, the process ends."""
    from engine.solver.warming import warm_up_proof, watching_compiler

    with watching_compiler(after=lambda kernel: print(kernel, flush=True)):
        warm_up_proof()


if __name__ == "__main__":
    with loading_for_good():
        _help()
