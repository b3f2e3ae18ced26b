"""Who gets in, and what a stranger or a careless client can cost."""

import re

import pytest
from websockets import ConnectionClosed, InvalidStatus

from repair_service.access import tokens
from repair_service.access.roles import ROLES
from repair_service.api.app import create_app
from repair_service.store.opening import open_database
from tests.servers import Server, bearer, eventually, wind
from tests.worlds import event, request

OPEN = {"GET /healthz", "GET /readyz", "GET /api/schemas/{name}.json"}
CREWS = {"GET /api/crew", "POST /api/crew/days/{date}/events"}
NEEDS = {
    "POST /api/days/{date}/events": "dispatcher",
    "POST /api/days/{date}/preview": "dispatcher",
    "POST /api/days/{date}/options": "dispatcher",
    "POST /api/days/{date}/bookings": "dispatcher",
    "PUT /api/days/{date}/bookings/{id}": "dispatcher",
    "DELETE /api/days/{date}/bookings/{id}": "dispatcher",
    "POST /api/days/{date}/carry-overs/{id}": "dispatcher",
    "POST /api/days/{date}/weather/reports": "dispatcher",
    "POST /api/days/{date}/weather/decisions": "dispatcher",
    "POST /api/options": "dispatcher",
    "POST /api/events": "dispatcher",
    "POST /api/events/days": "dispatcher",
    "PUT /api/days/{date}": "planner",
    "POST /api/days/{date}/sheets/review": "planner",
    "PUT /api/sheet-mapping": "planner",
    "POST /api/days/{date}/sheets": "planner",
    "PUT /api/days/{date}/sheets": "planner",
    "POST /api/days/{date}/nightly": "planner",
    "PUT /api/standing": "planner",
    "PUT /api/standing/sheets": "planner",
    "GET /api/webhooks": "administrator",
    "GET /api/crew-links": "dispatcher",
    "POST /api/crew-links": "dispatcher",
    "DELETE /api/crew-links/{aircraft}": "dispatcher",
    "POST /api/tokens": "administrator",
    "GET /api/tokens": "administrator",
    "DELETE /api/tokens/{name}": "administrator",
}
"""Any other route must be a GET, and needs a viewer."""


@pytest.fixture(scope="module")
def token_of(server):
    with open_database(server.settings["db"]) as database, database.write() as connection:
        made = {role: tokens.create(connection, f"a {role}", role) for role in ROLES}
        made["crew"] = tokens.create_for_crew(connection, "Z9")
        made["revoked crew"] = tokens.create_for_crew(connection, "Z8")
        tokens.revoke_for_crew(connection, "Z8")
        revoked = tokens.create(connection, "gone", "administrator")
        tokens.revoke(connection, "gone")
    return made | {"nobody": "", "stranger": "sky_guess", "revoked": revoked}


def test_every_route_admits_exactly_the_roles_that_it_should(server, token_of):
    paths = create_app(None).openapi()["paths"]
    routes = {f"{method.upper()} {path}" for path in paths for method in paths[path]}
    assert OPEN | CREWS | NEEDS.keys() <= routes
    assert {route for route in routes if not route.startswith("GET")} <= CREWS | NEEDS.keys()

    for route in sorted(routes):
        method, path = re.sub(r"{\w+}", "0", route).split()
        for holder, token in token_of.items():
            attempt = server.http.build_request(method, f"{path}?token={server.token}")
            del attempt.headers["Authorization"]
            attempt.headers.update(bearer(token))
            status = server.http.send(attempt).status_code

            if route in OPEN:
                refusal = None
            elif route in CREWS:
                refusal = None if holder == "crew" else 401
            elif holder in ROLES:
                too_low = ROLES.index(holder) < ROLES.index(NEEDS.get(route, "viewer"))
                refusal = 403 if too_low else None
            else:
                refusal = 401
            assert (status if status in (401, 403) else None) == refusal, (route, holder, status)
            assert status < 500


def test_the_socket_lets_every_role_watch_and_all_but_viewers_send(server, token_of, day, date):
    server.seed(day)
    sockets = {role: server.connect(date, token_of[role]) for role in ROLES}

    assert {socket.receive()["type"] for socket in sockets.values()} == {"plan"}
    answers = [sockets[role].report(wind(role))["type"] for role in ROLES]
    assert answers == ["rejected", "accepted", "accepted", "accepted"]
    for holder in ("nobody", "stranger", "revoked", "crew"):
        with pytest.raises(ConnectionClosed, match="1008"):
            server.connect(date, token_of[holder]).receive()


def test_the_log_holds_no_token_and_no_note(server, day, date):
    server.seed(day)
    socket = server.open_socket(date, query=f"?token={server.token}")
    socket.send({"type": "hello", "token": server.token})
    for origin in ("A", "nowhere"):
        call = request("R2", origin, note="Mrs Example has a fever")
        socket.report(event("request_added", "07:00", id=origin, request=call))
    socket.plan(1)
    server.http.get(f"/api/me?token={server.token}")
    server.http.get(f"/{server.token}")

    assert server.logged("event rejected")
    assert server.token not in server.log
    assert "fever" not in server.log


@pytest.mark.parametrize("path", ["/healthz", "/api/days", "/no-such-page"])
def test_every_answer_carries_a_strict_content_security_policy(server, path):
    policy = server.http.get(path).headers["Content-Security-Policy"]

    assert "default-src 'none'" in policy
    assert "unsafe" not in policy


def test_a_body_past_the_limit_is_refused_whether_or_not_it_declares_its_length(server, date):
    chunks = [bytes(2**20)] * 18
    for content in (b"".join(chunks), iter(chunks)):
        response = server.http.put(f"/api/days/{date}", content=content)

        assert (response.status_code, "16 MiB" in response.text) == (413, True)


@pytest.fixture(scope="module")
def strict(tmp_path_factory):
    limits = {"max_sockets": 2, "max_rate_per_s": 0.5, "hello_timeout_s": 1}
    origins = "https://wall.example.org/"
    folder = tmp_path_factory.mktemp("strict")
    with Server(folder, ready=False, allowed_origins=origins, **limits) as server:
        yield server


def test_a_page_from_another_origin_cannot_open_a_socket(strict, date):
    for origin in (strict.url, "https://wall.example.org"):
        strict.open_socket(date, origin=origin).connection.close()

    for origin in ("https://elsewhere.example.org", "http://127.0.0.1", "null", "http://["):
        with pytest.raises(InvalidStatus, match="403"):
            strict.open_socket(date, origin=origin)


def test_a_socket_that_says_no_hello_is_closed(strict, date):
    with pytest.raises(ConnectionClosed, match="the first message must be"):
        strict.open_socket(date).receive()


def test_sockets_and_messages_past_their_limits_are_refused_in_words(strict, date):
    def greeted():
        socket = strict.connect(date)
        socket.receive()
        return socket

    first, _second = greeted(), greeted()
    with pytest.raises(ConnectionClosed, match="too many connections"):
        greeted()

    answer = eventually(lambda: (answer := first.report(wind("w")))["retry"] and answer)
    assert "more than 0.5 requests a second" in answer["errors"][0]["message"]
    assert eventually(lambda: strict.http.get("/api/me").status_code == 429)
    assert strict.http.get("/healthz").is_success
