"""Where each carried-over patient went."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "carried",
        sa.Column("date", sa.Date, primary_key=True),
        sa.Column("request", sa.Text, primary_key=True),
        sa.Column("to_date", sa.Date, primary_key=True),
        sa.Column("to_request", sa.Text, nullable=False),
        sa.Column("airports", sa.Text, nullable=False),
    )
