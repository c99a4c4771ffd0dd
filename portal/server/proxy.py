"""Gives the application the client's address and the public path when it stands behind a reverse proxy."""

from collections.abc import Iterable
from urllib.parse import unquote_to_bytes, urlsplit
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.middleware.proxy_fix import ProxyFix

from indexer.settings import Settings


def behind_proxy(application: WSGIApplication, settings: Settings) -> WSGIApplication:
    """Anyone can send X-Forwarded headers, so they count only when the operator says a proxy sets them."""
    prefix = unquote_to_bytes(urlsplit(settings.base_url or "").path).decode("latin-1")
    if prefix:
        application = _under(prefix, application)
    if settings.trusted_proxies:
        application = ProxyFix(application, x_for=settings.trusted_proxies, x_proto=1, x_host=1, x_prefix=1)
    return application


def _under(prefix: str, application: WSGIApplication) -> WSGIApplication:
    """Some proxies pass the prefix on and some strip it; links carry it either way."""

    def prefixed(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path = environ.get("PATH_INFO", "")
        if f"{path}/".startswith(f"{prefix}/"):
            environ["PATH_INFO"] = path.removeprefix(prefix)
        environ["SCRIPT_NAME"] = prefix
        return application(environ, start_response)

    return prefixed
