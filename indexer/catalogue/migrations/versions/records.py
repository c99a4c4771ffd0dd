"""Records, their revisions, and what is derived from them."""

import sqlalchemy as sa
from alembic import op

revision = "records"
down_revision = None

NUMBER = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "records",
        sa.Column("id", NUMBER, primary_key=True, autoincrement=False),
        sa.Column("collection", sa.Text, nullable=False),
        sa.Column("identifier", sa.Text, nullable=False),
        sa.Column("parent", sa.Text),
        sa.Column("content", sa.Text, nullable=False),
        sa.Column("withheld", sa.Boolean, nullable=False),
        sa.Column("deleted", sa.Boolean, nullable=False),
        sa.Column("audience", sa.SmallInteger, nullable=False),
        sa.Column("files_audience", sa.SmallInteger, nullable=False),
        sa.Column("was_public", sa.Boolean, nullable=False),
        sa.Column("change", NUMBER, nullable=False),
        sa.Column("revision", sa.Integer, nullable=False),
        sa.Column("created_by", sa.Text, nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("changed_by", sa.Text, nullable=False),
        sa.Column("changed_at", sa.DateTime, nullable=False),
    )
    narrowed = sa.text("files_audience > 0 AND change <> id")
    op.create_index("records_by_identifier", "records", ["collection", "identifier"], unique=True)
    op.create_index("records_by_change", "records", ["change"], unique=True)
    op.create_index("records_by_parent", "records", ["collection", "parent", "audience", "was_public"])
    op.create_index(
        "records_narrowed", "records", ["change"], sqlite_where=narrowed, postgresql_where=narrowed
    )
    op.create_table(
        "revisions",
        sa.Column("record_id", NUMBER, sa.ForeignKey("records.id"), primary_key=True),
        sa.Column("revision", sa.Integer, primary_key=True),
        sa.Column("content", sa.Text, nullable=False),
        sa.Column("withheld", sa.Boolean, nullable=False),
        sa.Column("deleted", sa.Boolean, nullable=False),
        sa.Column("changed_by", sa.Text, nullable=False),
        sa.Column("changed_at", sa.DateTime, nullable=False),
    )
    op.create_table(
        "commits",
        sa.Column("last_change", NUMBER, primary_key=True, autoincrement=False),
        sa.Column("at", sa.DateTime, nullable=False),
    )
    op.create_table(
        "spellings",
        sa.Column("key", sa.Text, primary_key=True),
        sa.Column("facet", sa.Text, primary_key=True),
        sa.Column("spelling", sa.Text, primary_key=True),
        sa.Column("public", NUMBER, nullable=False),
        sa.Column("total", NUMBER, nullable=False),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "search_indexes",
        sa.Column("name", sa.Text, primary_key=True),
        sa.Column("alias", sa.Text, nullable=False),
        sa.Column("through", NUMBER, nullable=False),
        sa.Column("serving", sa.Boolean, nullable=False),
        sa.Column("fingerprints", sa.Text, nullable=False),
        sa.Column("slots", sa.Text, nullable=False),
    )
    op.create_table(
        "memos",
        sa.Column("name", sa.Text, primary_key=True),
        sa.Column("content", sa.Text, nullable=False),
    )
