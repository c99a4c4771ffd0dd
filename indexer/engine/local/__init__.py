"""The one Elasticsearch node that we run for a data folder when the operator names no cluster."""

from indexer.engine.local.node import LocalNode

__all__ = ["LocalNode"]
