from dataclasses import asdict, replace

import pytest

from simulations.days import generate_day
from simulations.disruptions import Rates, generate_disruptions

DAY = generate_day(1, requests=60, aircraft=60)
CALM = Rates().times(0)


@pytest.mark.parametrize("kind", asdict(Rates()))
def test_each_kind_comes_alone_at_its_own_rate(kind):
    days = [generate_disruptions(DAY, seed, replace(CALM, **{kind: 2})) for seed in range(150)]
    assert {event.id.partition("-")[0] for events in days for event in events} == {kind}
    assert sum(map(len, days)) / len(days) == pytest.approx(2, abs=0.35)


def test_a_higher_rate_keeps_the_events_of_a_lower_one():
    few, many = (generate_disruptions(DAY, 1, Rates().times(level)) for level in (1, 2))
    assert set(few) < set(many)


def test_events_come_in_order_of_time():
    times = [event.at for event in generate_disruptions(DAY, 1, Rates().times(5))]
    assert len(times) > 20
    assert times == sorted(times)
