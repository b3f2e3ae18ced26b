from dataclasses import replace

import pytest

from simulations.bench.contestants import SERVICE, SKYMEND, VROOM, Measurement, Series
from simulations.bench.race import judge
from simulations.bench.rows import Row
from tests.desk import Desk
from tests.worlds import day

ROW = Row("row", "work", 1, 1, every_rule=False, most_v=1.5, most_mb=500)


@pytest.fixture(scope="module")
def run(warm_solver):
    plan = Desk(day()).plan

    def made(seconds=1.0, objective=100.0, bound=None):
        status = "optimal" if bound is None else "feasible"
        solve = {"objective": objective, "bound": bound or objective, "status": status}
        return Measurement(
            seconds, plan.model_copy(update={"solve": plan.solve.model_copy(update=solve)}), 10
        )

    return made


def missed(row, vroom, ours, peak_mb=500):
    name = SKYMEND if row.through == "engine" else SERVICE
    result = judge(row, {VROOM: Series(vroom), name: Series(ours, peak_mb)})
    figures = [target.figure for target in result.targets if not target.met]
    assert result.met == (not figures)
    return figures


def test_time_is_judged_on_medians(run):
    vroom = [run(1), run(2), run(9)]
    assert missed(ROW, vroom, [run(1), run(3), run(9)]) == []
    assert missed(ROW, vroom, [run(1), run(3.1), run(9)]) == ["time"]


def test_repairs_are_judged_on_the_95th_percentile(run):
    row = replace(ROW, through="repairs")
    assert missed(row, [run(1)], [run(0.1)] * 96 + [run(5)] * 4) == []
    assert missed(row, [run(1)], [run(0.1)] * 94 + [run(5)] * 6) == ["time"]


def test_one_bad_day_misses_a_proof_a_gap_or_the_limit(run):
    row = replace(ROW, most_gap=0.01)
    assert missed(row, [run()] * 3, [run(), run(), run(11)]) == []
    assert missed(row, [run()] * 3, [run(), run(), run(11.1, bound=98)]) == [
        "days not proven",
        "worst gap to the bound",
        "overrun of the limit",
    ]


@pytest.mark.parametrize("peak_mb", [501, None])
def test_memory_that_is_too_much_or_unknown_is_missed(run, peak_mb):
    assert missed(ROW, [run()], [run()], peak_mb) == ["peak memory"]


def test_a_plan_may_cost_as_much_as_vrooms_but_no_more(run):
    row = replace(ROW, against_vroom=True)
    assert missed(row, [run()], [run()]) == []
    assert missed(row, [run()], [run(objective=100.1)]) == ["worst objective above VROOM's"]


def test_vroom_is_held_against_the_optimum_only_on_the_same_days(run):
    field = {VROOM: Series([run(objective=104)]), SKYMEND: Series([run()])}
    assert judge(ROW, field).contestants[VROOM].above_optimum == pytest.approx(0.04)
    assert judge(replace(ROW, every_rule=True), field).contestants[VROOM].above_optimum is None
