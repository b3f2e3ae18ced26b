"""The sample days, whose optima were proven by other means."""

import csv

import pytest

from tests.desk import Desk
from tests.worlds import DAYS, sample_day, sample_events


def rows(name):
    return list(csv.DictReader((DAYS / name).read_text(encoding="utf-8").splitlines()))


@pytest.mark.parametrize("known", rows("optima.csv"), ids=lambda row: row["day"])
def test_a_sample_day_is_proven_at_its_known_optimum(known, warm_solver):
    plan = Desk(sample_day(known["day"])).plan

    assert plan.solve.status == "optimal"
    assert plan.cost.total == pytest.approx(float(known["cost"]), abs=0.006)
    assert len(plan.unserved) == int(known["unserved"])


@pytest.mark.parametrize("name", ["small-1", "small-2"])
def test_each_sample_repair_is_proven_at_its_known_optimum(name, warm_solver):
    desk = Desk(sample_day(name))
    for event, known in zip(sample_events(name), rows(f"{name}.repairs.csv"), strict=True):
        plan = desk.send(event)

        assert plan.solve.status == "optimal"
        assert plan.solve.objective == pytest.approx(float(known["objective"]), abs=0.006)
        assert plan.cost.total == pytest.approx(float(known["cost"]), abs=0.006)
        assert [entry.request for entry in plan.unserved] == known["unserved"].split()
