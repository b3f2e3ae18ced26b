"""Starting and restarting the real process."""

import re
import signal

import psutil

from tests.servers import PATIENCE_S, Server, bearer, eventually, wind
from tests.worlds import request

CALL = {"id": "call", "type": "request_added", "request": request("R2", "C", "D")}


def test_a_restart_keeps_the_token_and_plan_and_repairs_what_was_left_and_ctrl_c_stops_it(
    tmp_path, day, date
):
    with Server(tmp_path, token="", clock="real", solver_grace_s=3600) as server:
        [token] = re.findall(r"sky_\S+", (tmp_path / "out").read_text())
        server.http.headers.update(bearer(token))
        seeded = server.seed(day)
        solver = server.solver()
        solver.suspend()
        accepted = server.connect(date, token).report(CALL)
        server.kill()
        solver.resume()
        eventually(lambda: not solver.is_running() or solver.status() == psutil.STATUS_ZOMBIE)

        server.settings["warm_advice"] = True
        server.start(ready=False)
        socket = server.connect(date, token)

        assert socket.plan() == seeded
        assert server.http.get("/readyz").status_code == 503
        repaired = socket.plan(1)
        assert (repaired["version"], repaired["unserved"]) == (seeded["version"] + 1, [])
        assert socket.report(CALL) == accepted
        assert socket.report(wind("from the future"))["errors"][0]["field"] == "at"
        assert (tmp_path / "out").read_text().count("sky_") == 1
        assert token not in server.log
        # Nobody has asked a question, and yet the process that answers them is made ready.
        eventually(lambda: "advice" in [line["solver"] for line in server.logged("solver ready")])

        # However often Ctrl-C is pressed, and though a repair can never finish, all of it stops.
        solver = server.solver()
        solver.suspend()
        socket.report({"id": "undo", "type": "event_retracted", "event": "call"})
        eventually(lambda: server.process.send_signal(signal.SIGINT) or server.logged("stopped"))
        assert (server.process.wait(PATIENCE_S), solver.is_running()) == (0, False)
