"""Threads for the kernels, and the one place where the budget interrupts them."""

from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from itertools import count
from typing import Self, TypeVar

import numpy as np

from engine.work import Budget

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

SLOW_S = 0.7


class Workers:
    """Runs work on the budget's threads while the calling thread watches the time."""

    def __init__(self, budget: Budget) -> None:
        self.threads = max(1, budget.threads)
        self.halt = np.zeros(1, np.int64)
        """Kernels poll this, and return at once when it is set."""
        self.when_slow: Callable[[], object] | None = None
        """Called once, as soon as the budget has run for long enough that someone is waiting."""
        self._budget = budget
        self._executor = ThreadPoolExecutor(self.threads, thread_name_prefix="solver")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.halt[0] = 1
        self._executor.shutdown()

    @property
    def elapsed(self) -> float:
        return self._budget.elapsed

    def map(
        self, task: Callable[[int, _Item], _Result], items: Sequence[_Item], until: float
    ) -> list[_Result]:
        """Call `task(thread, item)` for every item. `halt` is set at `until` seconds."""
        tickets = count()
        results: dict[int, _Result] = {}

        def drain(thread: int) -> None:
            while (ticket := next(tickets)) < len(items):
                results[ticket] = task(thread, items[ticket])

        self.halt[0] = self.elapsed >= until
        futures = [self._executor.submit(drain, n) for n in range(min(self.threads, len(items)))]
        if self.when_slow:
            self._wait(futures, min(SLOW_S, until))
            if self.elapsed >= SLOW_S:
                when_slow, self.when_slow = self.when_slow, None
                when_slow()
        self._wait(futures, until)
        self.halt[0] = 1
        for future in futures:
            future.result()
        return [results[ticket] for ticket in range(len(items))]

    def _wait(self, futures: list[Future[None]], until: float) -> None:
        # The budget's clock decides, and it need not be the one by which threads sleep.
        while self.elapsed < until and wait(futures, min(until - self.elapsed, 1.0)).not_done:
            pass
