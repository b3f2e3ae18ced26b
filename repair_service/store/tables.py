"""The schema. A change here needs a migration in `migrations/versions`."""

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
