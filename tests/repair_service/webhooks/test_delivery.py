"""Webhooks, on receivers that fail and stall, checked by the specification's own library."""

import asyncio
import datetime as dt
from contextlib import ExitStack

import pytest
from standardwebhooks import Webhook as Verifier
from standardwebhooks import WebhookVerificationError

from repair_service.clock import utc_now
from repair_service.live.notifier import ChangeNotifier
from repair_service.operations import upkeep
from repair_service.settings import Settings, Webhook
from repair_service.store import outbox, plans
from repair_service.store.opening import open_database
from repair_service.webhooks.queueing import queue_news
from repair_service.webhooks.sender import Sender
from tests import stores, worlds
from tests.receivers import OLD_SECRET, SECRET, STALL, Receiver
from tests.servers import eventually
from tests.set_clock import ServerWithClock


def at(time):
    return dt.datetime.fromisoformat(f"{worlds.DATE}T{time}-05:00")


def test_every_message_arrives_signed_and_in_order_through_failures_a_stall_and_a_kill(tmp_path):
    private = {"note": "PRIVATE", "sending": {"name": "PRIVATE", "phone": "PRIVATE"}}
    day = worlds.day([worlds.request(**private)], [worlds.aircraft(phone="PRIVATE")])
    with ExitStack() as stack:
        desk = stack.enter_context(Receiver(500, 307, 204, STALL, location="/elsewhere"))
        dead = stack.enter_context(Receiver(otherwise=STALL))
        settings = {
            "webhook_timeout_s": 300,
            "webhooks__desk__url": desk.url.replace("//", "//user:PASSWORD@") + "?key=PASSWORD",
            "webhooks__desk__secret": f"{SECRET} {OLD_SECRET}",
            "webhooks__dead__url": dead.url,
            "webhooks__dead__secret": OLD_SECRET,
            "webhooks__dead__types": "plan.published",
        }
        server = stack.enter_context(ServerWithClock(tmp_path, at("07:00"), **settings))
        leg = server.seed(day)["routes"][0]["legs"][0]["id"]
        socket = server.connect(worlds.DATE)
        server.set_clock(at("08:00"))
        socket.report(worlds.event("leg_departed", "08:00", leg=leg))
        socket.plan(1)
        eventually(lambda: len(desk.attempts) == 4)

        # It dies with a message on the wire, and the aircraft falls overdue while it is down.
        server.kill()
        server.set_clock(at("09:10"))
        server.start()
        raised = eventually(lambda: [m for m in desk.taken if m["type"] == "alarm.raised"])
        alarm, socket = raised[0]["data"]["alarm"], server.connect(worlds.DATE)
        socket.report(worlds.event("alarm_acknowledged", "09:10", alarm=alarm["key"]))
        socket.plan(2)
        socket.report(worlds.event("leg_arrived", "09:10", leg=leg))
        last = socket.plan(3)

        def states():
            return {state["name"]: state for state in server.http.get("/api/webhooks").json()}

        eventually(lambda: not states()["desk"]["waiting"])
        assert states()["desk"]["delivered"] == len(desk.taken)
        assert server.metric('skymend_webhook_waiting{webhook="dead"}') == last["version"]
        assert not any(word in server.log for word in ("PASSWORD", SECRET[6:], OLD_SECRET[6:]))
        assert [line["error"] for line in server.logged("webhook failed")] == [
            "HTTP 500",
            "HTTP 307",
        ]

    for attempt in desk.attempts:
        assert Verifier(SECRET).verify(attempt.body, attempt.headers) == attempt.message
        assert Verifier(OLD_SECRET).verify(attempt.body, attempt.headers) == attempt.message
        assert attempt.path == "/hook?key=PASSWORD"
        assert b"PRIVATE" not in attempt.body
    with pytest.raises(WebhookVerificationError):
        Verifier(SECRET).verify(dead.attempts[0].body, dead.attempts[0].headers)
    sequences = [attempt.message["sequence"] for attempt in desk.attempts]
    assert sequences == [1, 1, 1, 2, *range(2, len(desk.taken) + 1)]
    assert len({(a.headers["webhook-id"], a.body) for a in desk.attempts}) == len(desk.taken)
    assert len({a.headers["webhook-id"] for a in desk.attempts}) == len(desk.taken)

    def data_of(type):
        return [message["data"] for message in desk.taken if message["type"] == type]

    assert [d["version"] for d in data_of("plan.published")] == [*range(1, last["version"] + 1)]
    assert data_of("to_tell.changed")[-1]["to_tell"] == last["to_tell"] != []
    overdue = [m["type"] for m in desk.taken if m["data"].get("alarm", {}).get("kind") == "overdue"]
    assert overdue == ["alarm.raised", "alarm.acknowledged", "alarm.cleared"]


def queue_plans(database, count, url="http://127.0.0.1/", backlog=99, **changes):
    settings = Settings(webhooks={"desk": Webhook(url=url, secret=SECRET)}, webhook_backlog=backlog)
    for _ in range(count):
        stores.publish(database, stores.head(database), **changes)
        head = stores.head(database)
        with database.write() as connection:
            plan = plans.numbered(connection, head.date, head.version).plan
            queue_news(database, settings, connection, plan)
    return settings.webhooks["desk"]


def state(database):
    with database.read() as connection:
        return outbox.state(connection, "desk")


def oldest(database):
    with database.read() as connection:
        return outbox.due(connection, "desk", utc_now())[0]


def send_until(reached, webhook, *databases, timeout_s=60):
    async def run():
        senders = [Sender("desk", webhook, timeout_s, db, ChangeNotifier()) for db in databases]
        tasks = [asyncio.create_task(sender.run()) for sender in senders]
        await asyncio.to_thread(eventually, reached, 60)
        for task in tasks:
            task.cancel()
        await asyncio.wait(tasks)

    asyncio.run(run())


def test_two_replicas_send_each_message_once_and_in_order(postgres):
    url = postgres.new_database()
    with open_database(url) as one, open_database(url) as other, Receiver() as desk:
        stores.seed(one)
        webhook = queue_plans(one, 12, desk.url)
        send_until(lambda: not state(one).waiting, webhook, one, other)
    assert [message["sequence"] for message in desk.taken] == [*range(1, 13)]


@pytest.mark.parametrize(
    ("answer", "error", "least_wait_s"),
    [(STALL, "no answer in 0.5 s", 0), (429, "HTTP 429", 600), (410, "HTTP 410: stopped", 10**8)],
)
def test_a_failure_is_shown_and_waited_out_until_a_restart(tmp_path, answer, error, least_wait_s):
    with (
        open_database(f"sqlite:///{tmp_path / 'db'}") as database,
        Receiver(otherwise=answer, retry_after="600") as desk,
    ):
        stores.seed(database)
        webhook, began = queue_plans(database, 1, desk.url), utc_now()
        send_until(lambda: state(database).failures, webhook, database, timeout_s=0.5)
        failed = state(database)
        assert (failed.waiting, failed.error[: len(error)]) == (1, error)
        assert failed.retry_at > began + dt.timedelta(seconds=least_wait_s)

        desk.otherwise = 200
        send_until(lambda: state(database).delivered, webhook, database)
        assert state(database) == outbox.WebhookState(name="desk", delivered=1)


def test_what_a_full_backlog_or_a_purge_drops_is_counted_and_a_restore_drops_none(
    database, tmp_path
):
    stores.seed(database)
    queue_plans(database, 1)
    upkeep.backup(database, tmp_path / "backup")
    queue_plans(database, 4, backlog=3)
    upkeep.restore(database, tmp_path / "backup", replace=True)
    assert (state(database).waiting, state(database).dropped) == (3, 2)
    assert oldest(database).sequence == 3

    upkeep.purge(database, dt.date.max)
    assert (state(database).waiting, state(database).dropped) == (0, 5)


def test_no_remedy_is_sent_since_it_may_hold_what_a_person_typed(tmp_path):
    remedy = worlds.event("request_changed", None, request="R1", changes={"note": "PRIVATE"})
    entry = {"request": "R1", "message": "R1 has no flight.", "remedy": remedy}
    with open_database(f"sqlite:///{tmp_path / 'db'}") as database:
        stores.seed(database)
        lists = {"unserved": [entry | {"reason": "duty"}], "alerts": [entry | {"kind": "late"}]}
        queue_plans(database, 1, **lists)
        body = oldest(database).body
    assert (body.count("R1 has no flight."), body.count("PRIVATE")) == (2, 0)
