"""What every view needs: the open archive, and who is looking."""

from flask import abort, current_app, g, request

from indexer.access import VISITOR, Role, Viewer
from indexer.archive import Archive
from indexer.errors import NotAllowed, NotFound
from indexer.messages import Message
from indexer.profiles import Profile


def current_archive() -> Archive:
    archive: Archive = current_app.extensions["archive"]
    return archive


def current_viewer() -> Viewer:
    viewer: Viewer = g.get("viewer", VISITOR)
    return viewer


def profile_or_404(collection: str) -> Profile:
    if profile := current_archive().profiles.get(collection):
        return profile
    raise NotFound(Message("There is no such collection."))


def asked_page(last: int, parameter: str = "page") -> int:
    """From 1 to ``last``, whatever was asked for."""
    return min(max(request.values.get(parameter, 1, type=int), 1), last)


def require_staff(collection: str | None = None) -> Viewer:
    """The viewer, if they are staff (of that collection). A visitor is sent to sign in."""
    viewer = _signed_in()
    if not (viewer.is_staff if collection is None else viewer.is_staff_of(collection)):
        raise NotAllowed(Message("This page is for the staff of the collection."))
    return viewer


def require_admin() -> Viewer:
    viewer = _signed_in()
    if viewer.role is not Role.ADMIN:
        raise NotAllowed(Message("This page is for administrators."))
    return viewer


def _signed_in() -> Viewer:
    viewer = current_viewer()
    if viewer.role is Role.VISITOR:
        abort(401)
    return viewer
