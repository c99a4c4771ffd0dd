"""One zip file that carries a whole archive, to any machine and to either kind of database."""

from indexer.backup.layout import Contents
from indexer.backup.restoring import restore_backup
from indexer.backup.saving import save_backup

__all__ = ["Contents", "restore_backup", "save_backup"]
