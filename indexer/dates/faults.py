"""The two ways in which a date fails. `read_date` turns both into a status and a cause."""

from indexer.errors import BadInput


class Unclear(BadInput):
    """The date has a known form, but more than one meaning."""


class Impossible(BadInput):
    """The date has one meaning, and there never was such a day."""
