"""Two replicas on a real PostgreSQL, behind the real proxy with the file in deploy/."""

import httpx
import pytest
from websockets import InvalidStatus

from repair_service.blocking_socket import open_socket
from tests.postgres import free_port
from tests.proxies import caddy
from tests.servers import Server, Socket, bearer, wind


@pytest.fixture(scope="module")
def replicas(tmp_path_factory, postgres):
    folder, url = tmp_path_factory.mktemp("replicas"), postgres.new_database()
    with Server(folder / "a", ready=False, db=url) as a, Server(folder / "b", db=url) as b:
        a.wait_until_ready()
        yield a, b


def test_any_replica_takes_events_and_all_send_the_same_plans(replicas, day, date):
    sockets = [replica.connect(date) for replica in replicas]
    seeded = replicas[0].seed(day)
    assert [socket.plan() for socket in sockets] == [seeded, seeded]

    for seq, sender in enumerate(sockets * 3, 1):
        sender.send({"type": "event", "event": wind(f"w{seq}", seq)})
        assert sockets[0].plan(seq) == sockets[1].plan(seq)

    assert sockets[1].report(wind("w1", 1))["seq"] == 1
    assert not any(replica.logged("repair overtaken") for replica in replicas)


def test_events_are_refused_while_the_database_is_lost(replicas, postgres, day, date):
    replicas[0].seed(day)
    sender, watcher = (replica.connect(date) for replica in replicas)
    sender.plan(), watcher.plan()

    postgres.crash()
    try:
        answer, ready = sender.report(wind("w")), replicas[0].http.get("/readyz")
        assert replicas[0].metric("skymend_database_up") == 0
    finally:
        postgres.start()

    assert (answer["type"], answer["retry"], ready.status_code) == ("rejected", True, 503)
    assert sender.report(wind("w"))["seq"] == 1
    assert watcher.plan(1)["seq"] == 1


@pytest.fixture
def proxy(replicas, tmp_path):
    """The site's address, and a TLS context that trusts the proxy's own authority."""
    port, urls = free_port(), " ".join(replica.url for replica in replicas)
    with caddy(tmp_path, "localhost", port, SITE=f"localhost:{port}", REPLICAS=urls) as tls:
        yield f"localhost:{port}", tls


def test_the_proxy_carries_websockets_over_tls_and_outlives_a_replica(replicas, proxy, day, date):
    site, tls = proxy
    url, token = f"wss://{site}/api/days/{date}/live", replicas[0].token

    def report(key):
        with open_socket(url, ssl=tls, origin=f"https://{site}", proxy=None) as connection:
            socket = Socket(connection)
            socket.send({"type": "hello", "token": token})
            return socket.plan(socket.report(wind(key))["seq"])["seq"]

    with httpx.Client(verify=tls, headers=bearer(token), trust_env=False, timeout=60) as http:
        assert http.put(f"https://{site}/api/days/{date}", json=day).is_success
    with (
        pytest.raises(InvalidStatus, match="403"),
        open_socket(url, ssl=tls, origin="https://example.org", proxy=None),
    ):
        pass
    assert report("before") == 1

    replicas[0].kill()

    assert [report(f"after {number}") for number in range(4)] == [2, 3, 4, 5]
