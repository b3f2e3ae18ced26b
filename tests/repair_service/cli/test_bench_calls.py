from contextlib import nullcontext

from engine import parse_day
from repair_service.cli.bench_service import LocalService
from simulations.bench.calls import FIRST_CALL, WHOLE_LIST, measure_calls
from simulations.bench.contestants import SERVICE, VROOM
from simulations.bench.race import judge
from simulations.bench.rows import Row
from tests.servers import PATIENCE_S


def test_the_first_call_is_judged_apart_from_the_later_ones(server, day):
    service = LocalService(server.url, server.token, PATIENCE_S, server.process.pid)
    field = measure_calls(lambda: nullcontext(service), [parse_day(day)], PATIENCE_S)

    row = Row("tiny", "1 × 1", 1, 1, through="calls", most_v=1.5)
    result = judge(row, field | {VROOM: field[WHOLE_LIST]})

    measured = {target.figure: target.measured for target in result.targets}
    first, later = result.contestants[FIRST_CALL], result.contestants[SERVICE]
    assert measured["time of a first call"] == first.seconds / result.v_seconds
    assert measured["time"] == later.seconds / result.v_seconds
    assert (first.proven, later.proven) == (1, 3)
