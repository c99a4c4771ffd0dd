"""Words the reason why a sign-in or a change was not taken."""

import logging

from indexer.errors import DiancangError, Unavailable
from indexer.messages import Message

log = logging.getLogger(__name__)

_BUSY = Message(
    "This was not done, because the catalogue takes no changes just now. "
    "Most likely a large import is being saved. Try again in a few minutes."
)


def reason(error: DiancangError) -> Message:
    """No change waits for the engine, so what is unavailable is the catalogue. Its cause may name hosts."""
    if isinstance(error, Unavailable):
        log.warning("%s", error)
        return _BUSY
    return error.message
