"""The API's description of itself, held against what it really does."""

import jsonschema_rs

from tests.worlds import sample_day, sample_events


def test_the_samples_and_the_sockets_messages_fit_the_published_schemas(server, day, date):
    def fits(name, document):
        schema = server.http.get(f"/api/schemas/{name}.json").json()
        return jsonschema_rs.validator_for(schema).is_valid(document)

    plan = server.seed(day)
    socket = server.connect(date, heartbeat=True)
    messages = [socket.receive(), socket.receive(), socket.report({})]

    assert fits("day", sample_day("small-1"))
    assert not fits("day", day | {"colour": "red"})
    assert all(fits("event", event) for event in sample_events("small-1"))
    assert fits("client-message", {"type": "event", "event": sample_events("small-1")[0]})
    assert fits("plan", plan)
    assert all(fits("service-message", message) for message in messages)
