from repair_service.cli import bench
from simulations.bench.contestants import PAPER
from simulations.bench.rows import Row


def test_every_contestant_solves_the_same_day(skymend, monkeypatch):
    row = Row("tiny", "6 × 3", 6, 3, every_rule=False, others=(PAPER,))
    monkeypatch.setitem(bench._ROWS, "tiny", row)
    [findings] = skymend("bench", "tiny", "--days", 1, "--time-limit", 120, "--json").documents
    [result] = findings["rows"]
    vroom, ours, paper = result["contestants"].values()
    assert result["ratio_to_v"] == ours["seconds"] / vroom["seconds"]
    assert ours["proven"] == paper["proven"] == 1
    assert 20 < vroom["peak_mb"] < ours["peak_mb"] < 2000
    assert vroom["above_optimum"] > -1e-9
    assert abs(paper["above_optimum"]) < 1e-9


def test_repairs_are_timed_through_a_real_service(skymend, monkeypatch):
    row = Row("tiny", "6 × 3", 6, 3, through="repairs", most_v=1e-9)
    monkeypatch.setitem(bench._ROWS, "tiny", row)
    result = skymend("bench", "tiny", "--days", 1, "--time-limit", 120)
    [verdict] = [line for line in result.out.splitlines() if "0.00 V" in line]
    assert (result.status, verdict.split()[-1]) == (0, "MISSED")


def test_an_unknown_row_is_refused_with_the_known_ones(skymend):
    result = skymend("bench", "huge")
    assert result.status == 2
    assert 'no row "huge". The rows are cut-down, peak' in result.err
