"""Flask's session cookie, under the portal's prefix and with less work for each request."""

from flask import Flask, Response, request
from flask.sessions import SecureCookieSessionInterface, SessionMixin
from itsdangerous import URLSafeTimedSerializer


class Sessions(SecureCookieSessionInterface):
    """For one application."""

    _serializer: URLSafeTimedSerializer | None = None

    def get_cookie_path(self, app: Flask) -> str:
        """Under a prefix, the host's other sites and portals must not get the cookie."""
        return request.script_root or "/"

    def get_signing_serializer(self, app: Flask) -> URLSafeTimedSerializer | None:
        self._serializer = self._serializer or super().get_signing_serializer(app)
        return self._serializer

    def save_session(self, app: Flask, session: SessionMixin, response: Response) -> None:
        """Flask would also have static files vary by cookie. ``add_headers`` says so of all other answers."""
        if session.modified:
            super().save_session(app, session, response)
