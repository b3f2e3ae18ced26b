"""Threads for the kernels, and the one place where the budget interrupts them."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from itertools import count
from types import TracebackType
from typing import Self, TypeVar

import numpy as np

from engine.work import Budget

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

_PATIENCE_S = 0.6


class Workers:
    """Runs work on the budget's threads while the calling thread watches the time.

    `impatient` is called once, as soon as the work has run for long enough that someone is waiting.
    """

    def __init__(self, budget: Budget, impatient: Callable[[], None] | None = None) -> None:
        self.threads = max(1, budget.threads)
        self.halt = np.zeros(1, np.int64)
        """Kernels poll this, and return at once when it is set."""
        self._budget = budget
        self._impatient = impatient
        self._executor = ThreadPoolExecutor(self.threads, thread_name_prefix="solver")

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        trace: TracebackType | None,
    ) -> None:
        self.halt[0] = 1
        self._executor.shutdown()

    def seconds_until(self, share: float) -> float:
        """The time until this share of the budget is spent."""
        return max(0.0, share * self._budget.seconds - self._budget.elapsed)

    def map(
        self, task: Callable[[int, _Item], _Result], items: Sequence[_Item], until: float
    ) -> list[_Result]:
        """Call `task(thread, item)` for every item, setting `halt` at the share `until` of the budget."""
        tickets = count()
        results: dict[int, _Result] = {}

        def drain(thread: int) -> None:
            while (ticket := next(tickets)) < len(items):
                results[ticket] = task(thread, items[ticket])

        self.halt[0] = self.seconds_until(until) == 0
        futures = [self._executor.submit(drain, n) for n in range(min(self.threads, len(items)))]
        if self._impatient:
            patience = min(_PATIENCE_S - self._budget.elapsed, self.seconds_until(until))
            if wait(futures, max(0.0, patience)).not_done and self._budget.elapsed >= _PATIENCE_S:
                self._impatient, impatient = None, self._impatient
                impatient()
        if wait(futures, min(self.seconds_until(until), 1e6)).not_done:
            self.halt[0] = 1
        for future in futures:
            future.result()
        return [results[ticket] for ticket in range(len(items))]
