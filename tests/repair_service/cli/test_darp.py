"""`skymend darp`."""

from pathlib import Path

from tests.simulations.test_darp import LINE


def test_it_prints_the_cost_the_status_and_the_routes(skymend):
    Path("line.txt").write_text(LINE.format(ride=30), encoding="utf-16")

    [answer] = skymend("darp", "line.txt", "--json").documents

    assert (answer["cost"], answer["status"]) == (80, "optimal")
    assert answer["routes"] == [[0, 1, 2, 3, 4, 5]]
    assert "Proven optimal: cost 80.00" in skymend("darp", "line.txt").out


def test_it_exits_1_with_no_solution_and_2_with_a_faulty_file(skymend):
    Path("tight.txt").write_text(LINE.format(ride=5))
    Path("faulty.txt").write_text(LINE.format(ride="soon"))

    faulty = skymend("darp", "faulty.txt")

    assert skymend("darp", "tight.txt").status == 1
    assert faulty.status == 2 and "faulty.txt, line 1, longest ride" in faulty.err
