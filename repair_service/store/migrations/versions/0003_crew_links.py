"""The aircraft to which a crew's token is confined."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"


def upgrade() -> None:
    op.create_table(
        "crew_links",
        sa.Column("name", sa.Text, sa.ForeignKey("tokens.name"), primary_key=True),
        sa.Column("aircraft", sa.Text, nullable=False),
    )
