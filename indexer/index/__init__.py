"""The search index: derived from the catalogue, and always able to be built again."""

from indexer.index.search_index import IndexStatus, SearchIndex

__all__ = ["IndexStatus", "SearchIndex"]
