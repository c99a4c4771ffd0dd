"""Turns a record into Simple Dublin Core, by its profile's crosswalk."""

from indexer.crosswalk.conversions import FileFacts
from indexer.crosswalk.rendering import dublin_core
from indexer.profiles.lines import ELEMENTS

__all__ = ["ELEMENTS", "FileFacts", "dublin_core"]
