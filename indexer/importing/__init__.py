"""Takes staff's files into the catalogue: all of them or nothing, and with a preview of every change."""

from indexer.importing.options import ImportOptions
from indexer.importing.report import Finding, Kind, Report, Stage
from indexer.importing.transaction import StalePreview, import_files

__all__ = ["Finding", "ImportOptions", "Kind", "Report", "Stage", "StalePreview", "import_files"]
