"""Loads the shipped sample, so that a new portal has something to show."""

import logging

from indexer.archive import Archive
from indexer.errors import BadInput
from indexer.importing import ImportOptions, import_files
from indexer.media.placeholders import attach_placeholders
from indexer.messages import Message
from indexer.shipped import MAPPINGS

_log = logging.getLogger(__name__)


def load_sample(archive: Archive) -> None:
    """Does nothing to a catalogue that holds a record, or once did."""
    if not archive.catalogue.is_empty():
        return
    _log.info("Loading the sample into %s.", archive.settings.home)
    for file in sorted((MAPPINGS / "sample").glob("*.csv")):
        if import_files(archive, archive.profile(file.stem), [file], ImportOptions()).refused:
            raise BadInput(
                Message("The sample does not fit your own profile of %(collection)s.", collection=file.stem)
            )
    attach_placeholders(archive)
    archive.index.catch_up()
