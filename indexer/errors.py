"""Faults that a person can act on. Commands print them and the portal turns them into responses."""

from indexer.messages import Message


class DiancangError(Exception):
    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message


class BadInput(DiancangError):
    """A file, form, parameter or setting is wrong."""


class NotFound(DiancangError):
    """The thing does not exist, or the viewer may not know that it does."""


class NotAllowed(DiancangError):
    """The viewer may know of the thing but not open or change it."""


class Conflict(DiancangError):
    """Someone else got there first."""


class Unavailable(DiancangError):
    """The engine or the catalogue cannot answer now; trying later may work."""
