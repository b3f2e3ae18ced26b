"""The weather's Prometheus metrics, read from the database at each scrape."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from prometheus_client.core import GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from repair_service.errors import Unavailable
from repair_service.store.database import Database
from repair_service.weather_desk.desk import WeatherDesk


@dataclass(frozen=True)
class WeatherMetrics(Collector):
    database: Database
    desk: WeatherDesk

    def collect(self) -> Iterator[Metric]:
        with suppress(Unavailable), self.database.read() as connection:
            urgent = sum(each.urgent for each in self.desk.waiting(connection, None))
            failing = self.desk.poller.state(connection).state == "failing"
            meaning = "Undecided proposals to close an airport on a leg that is soon to be flown."
            yield GaugeMetricFamily("skymend_weather_proposals_urgent", meaning, urgent)
            yield GaugeMetricFamily("skymend_weather_feed_failing", "1 while it fails.", failing)
