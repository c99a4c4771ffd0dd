"""Brings a catalogue of any earlier release up to this one."""

from pathlib import Path

import sqlalchemy as sa
from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory

from indexer.errors import BadInput
from indexer.messages import Message

_FOLDER = str(Path(__file__).parent)


def stored_revision(connection: sa.Connection) -> str | None:
    return MigrationContext.configure(connection).get_current_revision()


def require_known(stored: str | None) -> None:
    if stored and stored not in {script.revision for script in ScriptDirectory(_FOLDER).walk_revisions()}:
        raise BadInput(
            Message(
                "The catalogue was written by a newer diancang (format %(format)s). "
                "Upgrade diancang to open it.",
                format=stored,
            )
        )


def is_current(connection: sa.Connection) -> bool:
    stored = stored_revision(connection)
    require_known(stored)
    return stored == ScriptDirectory(_FOLDER).get_current_head()


def upgrade(connection: sa.Connection, revision: str = "head") -> None:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", _FOLDER.replace("%", "%%"))
    command.upgrade(config, revision)
