"""The catalogue's tables for files."""

from enum import StrEnum

import sqlalchemy as sa

from indexer.catalogue.tables import Number, metadata


class State(StrEnum):
    WAITING = "waiting"
    READY = "ready"
    FAILED = "failed"
    #: Of a format that we keep and hand out but do not show.
    KEPT = "kept"


#: One row per distinct content, however many records use it.
originals = sa.Table(
    "originals",
    metadata,
    sa.Column("checksum", sa.Text, primary_key=True),
    sa.Column("size", Number, nullable=False),
    sa.Column("media_type", sa.Text, nullable=False),
    sa.Column("state", sa.Text, nullable=False),
    sa.Column("fault", sa.Text),
    # What the last verification found.
    sa.Column("is_intact", sa.Boolean, nullable=False),
    sa.Column("page_count", sa.Integer, nullable=False),
    sa.Column("duration", sa.Float),
    sa.Index("originals_by_state", "state", "size"),
)

#: A film has one page: its poster.
file_pages = sa.Table(
    "file_pages",
    metadata,
    sa.Column("checksum", sa.Text, sa.ForeignKey("originals.checksum"), primary_key=True),
    sa.Column("number", sa.Integer, primary_key=True),
    sa.Column("width", sa.Integer, nullable=False),
    sa.Column("height", sa.Integer, nullable=False),
    sa.Column("awaits_ocr", sa.Boolean, nullable=False),
    sa.Column("text", sa.Text, nullable=False),
    sa.Column("ocr_text", sa.Text, nullable=False),
    sa.Index("file_pages_awaiting_ocr", "awaits_ocr", "checksum", "number"),
)

#: A row counts only while its record names it. It outlives the name, so that restoring an earlier
#: revision brings the file back. The fault says why a file was not taken in, or marks a placeholder.
attachments = sa.Table(
    "attachments",
    metadata,
    sa.Column("record_id", Number, sa.ForeignKey("records.id"), primary_key=True),
    sa.Column("name", sa.Text, primary_key=True),
    sa.Column("checksum", sa.Text, sa.ForeignKey("originals.checksum")),
    sa.Column("fault", sa.Text),
    sa.Index("attachments_by_checksum", "checksum"),
)
