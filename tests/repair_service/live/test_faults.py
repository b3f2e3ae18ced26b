"""A real server whose solver, disk and clients fail."""

import resource
import signal
from concurrent.futures import ThreadPoolExecutor

import pytest
from websockets import ConnectionClosed

from tests import worlds
from tests.servers import Server, eventually, wind
from tests.worlds import event, request


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("faulty")
    settings = {"time_limit_s": 2, "solver_grace_s": 1, "log_level": "info"}
    with Server(folder, ("-m", "tests.faulty"), **settings) as running:
        yield running


@pytest.fixture
def socket(server, day, date):
    server.seed(day)
    connected = server.connect(date)
    connected.plan()
    return connected


def call(key, note=""):
    return event("request_added", "07:00", id=key, request=request(key, note=str(note)))


def test_a_killed_solver_is_replaced_and_the_repair_is_run_again(server, socket, tmp_path):
    socket.report(call("SLOW", tmp_path / "go"))
    ahead = socket.receive("plan")["plan"]
    socket.report(wind("during the solve"))

    server.solver().kill()
    (tmp_path / "go").touch()

    plan = socket.plan()
    assert (ahead["final"], plan["seq"], plan["behind"]) == (False, 2, False)


def test_a_hung_solver_is_replaced_and_the_repair_is_run_again(server, socket):
    hung = server.solver()
    hung.suspend()

    socket.report(wind("w"))

    assert socket.plan(1)["solve"]["status"] == "optimal"
    assert not hung.is_running()


def test_watchers_get_a_plan_ahead_of_its_proof_and_put_answers_with_the_final_one(
    server, date, tmp_path
):
    watcher = server.connect(date)
    with ThreadPoolExecutor() as threads:
        slow = worlds.day([request("SLOW", note=str(tmp_path / "go"))], date=date)
        answer = threads.submit(server.seed, slow)
        ahead = watcher.receive("plan")["plan"]
        (tmp_path / "go").touch()

        assert (ahead["version"], ahead["final"]) == (1, False)
        assert (answer.result()["version"], answer.result()["final"]) == (2, True)


def test_an_event_goes_ahead_of_days_that_wait_for_their_first_plan(server, socket, date, tmp_path):
    slow = worlds.day([request("SLOW", note=str(tmp_path / "go"))], date="2020-01-01")
    watcher = server.connect(slow["date"])
    with ThreadPoolExecutor() as threads:
        threads.submit(server.seed, slow)
        watcher.receive("plan")
        threads.submit(server.seed, worlds.day(date="2020-01-02"))
        eventually(lambda: server.http.get("/api/days/2020-01-02").is_success)
        socket.report(wind("w"))
        (tmp_path / "go").touch()

    published = [line["date"] for line in server.logged("plan published")][-3:]
    assert published == ["2020-01-01", date, "2020-01-02"]


def test_a_defect_in_the_solver_gives_a_fallback_plan_and_a_traceback(server, socket):
    socket.report(call("DEFECT", "Mr Example has a rash"))

    plan = socket.plan()
    assert (plan["fallback"], plan["behind"], plan["seq"]) == (True, False, 1)
    assert "fallback" in [alert["kind"] for alert in plan["alerts"]]
    fault = server.logged("fault in a repair")[0]
    assert "in defective" in fault["error"] and fault["error"].endswith("IndexError")
    assert "rash" not in server.log


def test_an_event_that_always_fails_leaves_the_plan_marked_until_it_is_retracted(
    server, socket, date
):
    good = server.http.get(f"/api/days/{date}/plan").json()

    socket.report(call("RAISE", "Mrs Example has a fever"))

    marked = socket.plan()
    assert (marked["behind"], marked["seq"], marked["routes"]) == (True, 0, good["routes"])
    assert [alert["kind"] for alert in marked["alerts"]] == ["behind"]
    assert '"RAISE"' in marked["alerts"][0]["message"]
    assert server.metric(f'skymend_events_waiting{{date="{date}"}}') == 1
    assert server.metric(f'skymend_repair_failing{{date="{date}"}}') == 1
    assert "RuntimeError" in server.log
    assert "fever" not in server.log

    socket.report(event("event_retracted", "07:00", event="RAISE"))

    mended = socket.plan(2)
    assert (mended["behind"], mended["alerts"], mended["routes"]) == (False, [], good["routes"])


def test_seeding_a_day_that_always_fails_says_so_and_another_may_replace_it(server, day, date):
    response = server.http.put(f"/api/days/{date}", json=day | {"requests": [request("RAISE")]})

    assert (response.status_code, "keeps failing" in response.text) == (503, True)
    assert server.seed(day)["version"] == 1


@pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="needs Linux")
def test_a_disk_that_takes_no_more_refuses_events_until_it_does(server, socket, date):
    limits = resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (0, limits[1]))
    try:
        answer = socket.report(wind("w"))
        status = server.http.post(f"/api/days/{date}/events", json=wind("w")).status_code
        log = server.http.get(f"/api/days/{date}/events").json()
    finally:
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, limits)

    assert (answer["type"], answer["retry"], status, log) == ("rejected", True, 503, [])
    assert socket.report(wind("w"))["seq"] == 1
    assert socket.plan(1)["seq"] == 1


def test_sigterm_refuses_new_events_and_delivers_the_repair_under_way(server, socket, tmp_path):
    socket.report(call("SLOW", tmp_path / "go"))
    solver = server.solver()

    for process in (server.process, solver):
        process.send_signal(signal.SIGTERM)
    eventually(lambda: server.logged("draining"))

    assert socket.report(wind("too late"))["retry"]
    assert server.http.get("/readyz").status_code == 503
    (tmp_path / "go").touch()
    assert socket.plan(1)["seq"] == 1
    with pytest.raises(ConnectionClosed, match="1012"):
        socket.receive()
    assert (server.process.wait(), solver.is_running()) == (0, False)
