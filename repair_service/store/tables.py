"""The schema. A change here needs a migration in `migrations/versions`.

Backup, restore and purge go through `metadata`, and would miss a table that is defined elsewhere.
"""

import datetime as dt

from sqlalchemy import (
    Boolean,
    Column,
    Date,
    DateTime,
    Dialect,
    Double,
    ForeignKey,
    Integer,
    MetaData,
    Table,
    Text,
    TypeDecorator,
    UniqueConstraint,
)


class Instant(TypeDecorator[dt.datetime]):
    """A moment kept as plain UTC, since SQLite drops offsets."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: dt.datetime | None, _: Dialect) -> dt.datetime | None:
        return value and value.astimezone(dt.UTC).replace(tzinfo=None)

    def process_result_value(self, value: dt.datetime | None, _: Dialect) -> dt.datetime | None:
        return value and value.replace(tzinfo=dt.UTC)


metadata = MetaData()

days = Table(
    "days",
    metadata,
    Column("date", Date, primary_key=True),
    Column("document", Text, nullable=False),
    Column("seeded_by", Text, nullable=False),
    Column("seeded_at", Instant, nullable=False),
    # The rest are described by `days.Head`.
    Column("seeding", Text, nullable=False),
    Column("seq", Integer, nullable=False),
    Column("version", Integer, nullable=False),
    Column("first_version", Integer, nullable=False),
    Column("repaired_seq", Integer, nullable=False),
    Column("failed_seq", Integer),
)

events = Table(
    "events",
    metadata,
    Column("date", Date, ForeignKey("days.date"), primary_key=True),
    Column("seq", Integer, primary_key=True),
    Column("id", Text, nullable=False),
    Column("logged", Text, nullable=False),
    Column("sender", Text, nullable=False),
    Column("received_at", Instant, nullable=False),
    UniqueConstraint("date", "id", name="events_date_id"),
)

plans = Table(
    "plans",
    metadata,
    Column("date", Date, ForeignKey("days.date"), primary_key=True),
    Column("version", Integer, primary_key=True),
    Column("seq", Integer, nullable=False),
    Column("as_of", Instant, nullable=False),
    Column("final", Boolean, nullable=False),
    Column("status", Text, nullable=False),
    Column("objective", Double, nullable=False),
    Column("bound", Double, nullable=False),
    Column("cost", Double, nullable=False),
    Column("unserved", Integer, nullable=False),
    Column("published_at", Instant, nullable=False),
    Column("document", Text, nullable=False),
)

tokens = Table(
    "tokens",
    metadata,
    Column("name", Text, primary_key=True),
    Column("role", Text, nullable=False),
    Column("digest", Text, nullable=False),
    Column("created_at", Instant, nullable=False),
    Column("revoked_at", Instant),
    UniqueConstraint("digest", name="tokens_digest"),
)

crew_links = Table(
    "crew_links",
    metadata,
    Column("name", Text, ForeignKey("tokens.name"), primary_key=True),
    Column("aircraft", Text, nullable=False),
)

standing = Table(
    "standing",
    metadata,
    Column("name", Text, primary_key=True),
    Column("document", Text, nullable=False),
    Column("updated_by", Text, nullable=False),
    Column("updated_at", Instant, nullable=False),
)

bookings = Table(
    "bookings",
    metadata,
    Column("date", Date, primary_key=True),
    Column("id", Text, primary_key=True),
    Column("document", Text, nullable=False),
    Column("source", Text, nullable=False),
    Column("booked_by", Text, nullable=False),
    Column("booked_at", Instant, nullable=False),
)

nightly_runs = Table(
    "nightly_runs",
    metadata,
    Column("date", Date, primary_key=True),
    Column("status", Text, nullable=False),
    Column("attempts", Integer, nullable=False),
    Column("detail", Text, nullable=False),
    Column("updated_at", Instant, nullable=False),
)

carry_overs = Table(
    "carry_overs",
    metadata,
    Column("date", Date, primary_key=True),
    Column("request", Text, primary_key=True),
    Column("document", Text, nullable=False),
    Column("reason", Text, nullable=False),
    Column("decision", Text),
    Column("decided_by", Text),
    Column("decided_at", Instant),
)

carried = Table(
    "carried",
    metadata,
    Column("date", Date, primary_key=True),
    Column("request", Text, primary_key=True),
    Column("to_date", Date, primary_key=True),
    Column("to_request", Text, nullable=False),
    Column("airports", Text, nullable=False),
)

early_events = Table(
    "early_events",
    metadata,
    Column("date", Date, primary_key=True),
    Column("id", Text, primary_key=True),
)

webhooks = Table(
    "webhooks",
    metadata,
    Column("name", Text, primary_key=True),
    # The `sequence` of its last message. The rest are described by `outbox.WebhookState`.
    Column("queued", Integer, nullable=False, default=0),
    Column("delivered", Integer, nullable=False, default=0),
    Column("failures", Integer, nullable=False, default=0),
    Column("error", Text),
    Column("retry_at", Instant),
)

outbox = Table(
    "outbox",
    metadata,
    Column("webhook", Text, primary_key=True),
    Column("sequence", Integer, primary_key=True),
    Column("id", Text, nullable=False),
    Column("date", Date, nullable=False),
    Column("queued_at", Instant, nullable=False),
    Column("body", Text, nullable=False),
)

weather_reports = Table(
    "weather_reports",
    metadata,
    # The date in UTC on which it runs out, by which it is purged.
    Column("date", Date, primary_key=True),
    Column("id", Text, primary_key=True),
    # The revision that it made, which gives the order of arrival.
    Column("revision", Integer, nullable=False),
    Column("kind", Text, nullable=False),
    # Minutes since 1970.
    Column("issued", Integer, nullable=False),
    Column("until", Integer, nullable=False),
    # The text of a METAR or a TAF, or winds as JSON.
    Column("document", Text, nullable=False),
    Column("sender", Text, nullable=False),
    Column("received_at", Instant, nullable=False),
)

weather_proposals = Table(
    "weather_proposals",
    metadata,
    Column("date", Date, primary_key=True),
    Column("id", Text, primary_key=True),
    Column("outcome", Text, primary_key=True),
    Column("noted_by", Text, nullable=False),
    Column("noted_at", Instant, nullable=False),
)

weather_state = Table(
    "weather_state",
    metadata,
    Column("id", Integer, primary_key=True, autoincrement=False),
    Column("revision", Integer, nullable=False),
    # The rest are described by `weather.FeedRecord`.
    Column("next_at", Instant),
    Column("checked_at", Instant),
    Column("succeeded_at", Instant),
    Column("error", Text),
    Column("slow", Boolean, nullable=False, default=False),
)
