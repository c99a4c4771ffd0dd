"""Says why a sign-in or a change was not taken."""

import logging

from flask import render_template

from indexer.errors import DiancangError, Unavailable
from indexer.messages import Message
from portal.problems import status_of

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


def form_answer(template: str, error: DiancangError | None, **context: object) -> tuple[str, int]:
    """A form's page, with the status of its refusal if there was one."""
    return render_template(template, error=error, **context), status_of(error) if error else 200
