"""The way to Elasticsearch, whether it is the operator's cluster or the node that we run ourselves."""

from indexer.engine.connection import Engine

__all__ = ["Engine"]
