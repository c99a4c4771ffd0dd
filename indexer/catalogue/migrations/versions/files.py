"""Original files, their pages, and the records that they are attached to."""

import sqlalchemy as sa
from alembic import op

revision = "files"
down_revision = "records"

NUMBER = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "originals",
        sa.Column("checksum", sa.Text, primary_key=True),
        sa.Column("size", NUMBER, nullable=False),
        sa.Column("media_type", sa.Text, nullable=False),
        sa.Column("state", sa.Text, nullable=False),
        sa.Column("fault", sa.Text),
        sa.Column("is_intact", sa.Boolean, nullable=False),
        sa.Column("page_count", sa.Integer, nullable=False),
        sa.Column("duration", sa.Float),
    )
    op.create_index("originals_by_state", "originals", ["state", "size"])
    op.create_table(
        "file_pages",
        sa.Column("checksum", sa.Text, sa.ForeignKey("originals.checksum"), primary_key=True),
        sa.Column("number", sa.Integer, primary_key=True),
        sa.Column("width", sa.Integer, nullable=False),
        sa.Column("height", sa.Integer, nullable=False),
        sa.Column("awaits_ocr", sa.Boolean, nullable=False),
        sa.Column("text", sa.Text, nullable=False),
        sa.Column("ocr_text", sa.Text, nullable=False),
    )
    op.create_index("file_pages_awaiting_ocr", "file_pages", ["awaits_ocr", "checksum", "number"])
    op.create_table(
        "attachments",
        sa.Column("record_id", NUMBER, sa.ForeignKey("records.id"), primary_key=True),
        sa.Column("name", sa.Text, primary_key=True),
        sa.Column("checksum", sa.Text, sa.ForeignKey("originals.checksum")),
        sa.Column("fault", sa.Text),
    )
    op.create_index("attachments_by_checksum", "attachments", ["checksum"])
