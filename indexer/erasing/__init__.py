"""Removes records and files for good: from the catalogue at once, and then from every byte on disk."""

from indexer.erasing.erasing import Erased, erase_file, erase_records
from indexer.erasing.scrubbing import finish_erasing, is_unfinished, scrub, tidy

__all__ = ["Erased", "erase_file", "erase_records", "finish_erasing", "is_unfinished", "scrub", "tidy"]
