"""The catalogue: the one true copy of every record, in SQL."""

from indexer.catalogue.catalogue import Catalogue
from indexer.catalogue.database import Database
from indexer.catalogue.record import Record, Revision
from indexer.catalogue.writer import DuplicateIdentifier, StaleRevision, Writer

__all__ = ["Catalogue", "Database", "DuplicateIdentifier", "Record", "Revision", "StaleRevision", "Writer"]
