"""Lets a long form check its own CSRF token, and so come back as typed if that has expired."""

from flask import Blueprint, current_app
from flask_wtf.csrf import CSRFError

from indexer.errors import BadInput
from indexer.messages import Message

_EXPIRED = Message("The form had expired, so nothing was saved. Check it and save again.")


def check_tokens_in_views(blueprint: Blueprint) -> None:
    """Each of the blueprint's views must then check the token before it changes anything."""
    blueprint.record_once(lambda setup: setup.app.extensions["csrf"].exempt(blueprint))


def has_valid_token() -> bool:
    try:
        current_app.extensions["csrf"].protect()
    except CSRFError:
        return False
    return True


def require_valid_token() -> None:
    if not has_valid_token():
        raise BadInput(_EXPIRED)
