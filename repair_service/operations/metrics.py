"""Prometheus metrics."""

from collections.abc import Iterable, Sequence

from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram, ProcessCollector
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from repair_service.clock import DAY, utc_now
from repair_service.errors import Unavailable
from repair_service.store import days, nightly, outbox, plans
from repair_service.store.database import Database

_DAYS_SHOWN = 7

Family = GaugeMetricFamily | CounterMetricFamily


class Metrics:
    def __init__(self, database: Database, webhooks: Sequence[str] = ()) -> None:
        self.registry = registry = CollectorRegistry()
        self.repair_seconds = Histogram(
            "skymend_repair_seconds",
            "From the start of a repair to its stored final plan.",
            buckets=(0.025, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20),
            registry=registry,
        )
        self.solver_failures = Counter(
            "skymend_solver_failures",
            "Repairs that died, hung, raised or fell back.",
            registry=registry,
        )
        self.events = Counter(
            "skymend_events", "Events sent to this replica.", ["outcome"], registry=registry
        )
        self.clients = Gauge("skymend_clients", "Open websockets.", registry=registry)
        self.stalled_clients = Counter(
            "skymend_stalled_clients", "Websockets dropped for not reading.", registry=registry
        )
        ProcessCollector(registry=registry)
        registry.register(_Stored(database, webhooks))


class _Stored(Collector):
    """Read from the database at each scrape, so that every replica gives the same figures."""

    def __init__(self, database: Database, webhooks: Sequence[str]) -> None:
        self._database = database
        self._webhook_names = webhooks

    def collect(self) -> Iterable[Metric]:
        try:
            gauges, up = [*self._days(), *self._nightly(), *self._webhooks()], 1
        except Unavailable:
            gauges, up = [], 0
        return [*gauges, GaugeMetricFamily("skymend_database_up", "1 if it can be read.", up)]

    def _days(self) -> list[Metric]:
        waiting = _by_date("events_waiting", "Accepted events that no final plan includes.")
        failing = _by_date("repair_failing", "1 while the day's repair keeps failing.")
        gap = _by_date("gap_ratio", "The latest plan's objective above its bound, as a share.")
        unserved = _by_date("unserved_requests", "Requests that the latest plan leaves out.")
        with self._database.read() as connection:
            heads = days.heads(connection)
            for head in {*heads[-_DAYS_SHOWN:], *(head for head in heads if head.behind)}:
                date = [head.date.isoformat()]
                waiting.add_metric(date, head.seq - max(head.repaired_seq, 0))
                failing.add_metric(date, head.failed_seq is not None)
                for plan in plans.summaries(connection, head.date, head.version):
                    gap.add_metric(date, (plan.objective - plan.bound) / (plan.objective or 1))
                    unserved.add_metric(date, plan.unserved)
        return [waiting, failing, gap, unserved]

    def _nightly(self) -> list[Metric]:
        failing = _by_date("nightly_failing", "1 while the nightly job fails to plan the date.")
        # A day that is over is never tried again, so its failure would alert for ever.
        yesterday = utc_now().date() - DAY
        with self._database.read() as connection:
            for run in nightly.latest_runs(connection, _DAYS_SHOWN):
                if run.date >= yesterday:
                    failing.add_metric([run.date.isoformat()], run.status == "failed")
            offers = len(nightly.undecided(connection))
        meaning = "Unserved requests that await a decision on carrying over."
        return [failing, GaugeMetricFamily("skymend_carry_overs_waiting", meaning, offers)]

    def _webhooks(self) -> list[Metric]:
        def of_each(kind: type[Family], name: str, meaning: str, values: Iterable[float]) -> Metric:
            family = kind(f"skymend_webhook_{name}", meaning, labels=["webhook"])
            for webhook, value in zip(self._webhook_names, values, strict=True):
                family.add_metric([webhook], value)
            return family

        if not self._webhook_names:
            return []
        with self._database.read() as connection:
            states = [outbox.state(connection, name) for name in self._webhook_names]
        gauge, counter, now = GaugeMetricFamily, CounterMetricFamily, utc_now()
        lags = ((now - (s.waiting_since or now)).total_seconds() for s in states)
        return [
            of_each(gauge, "waiting", "Messages in the outbox.", (s.waiting for s in states)),
            of_each(gauge, "lag_seconds", "The age of the oldest of them.", lags),
            of_each(gauge, "failures", "Since the last delivery.", (s.failures for s in states)),
            of_each(counter, "delivered", "Messages taken.", (s.delivered for s in states)),
            of_each(counter, "dropped", "Messages never delivered.", (s.dropped for s in states)),
        ]


def _by_date(name: str, meaning: str) -> GaugeMetricFamily:
    return GaugeMetricFamily(f"skymend_{name}", meaning, labels=["date"])
