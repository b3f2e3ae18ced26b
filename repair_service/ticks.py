"""Work that repeats at a fixed interval. APScheduler keeps the time, and the caller runs it."""

import asyncio
import datetime as dt
from collections.abc import Awaitable, Callable

from apscheduler.schedulers.asyncio import AsyncIOScheduler
from apscheduler.triggers.interval import IntervalTrigger

_ON_THE_MINUTE = dt.datetime(2000, 1, 1, tzinfo=dt.UTC)


async def every(seconds: float, work: Callable[[], Awaitable[None]]) -> None:
    """Do the work at once and then at each tick, until cancelled."""
    tick = asyncio.Event()

    # The scheduler would log every tick that a long run overlaps, were the work its own job.
    async def fire() -> None:
        tick.set()

    scheduler = AsyncIOScheduler(timezone=dt.UTC)
    trigger = IntervalTrigger(seconds=seconds, start_date=_ON_THE_MINUTE, timezone=dt.UTC)
    scheduler.add_job(fire, trigger, misfire_grace_time=None, coalesce=True)
    scheduler.start()
    try:
        while True:
            tick.clear()
            await work()
            await tick.wait()
    finally:
        scheduler.shutdown(wait=False)
