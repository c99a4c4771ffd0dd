"""Where a reader goes after signing in: back to their page, and never to another site."""

import re
from urllib.parse import quote, urlsplit, urlunsplit

from flask import request, url_for

#: Browsers read a backslash as a slash, and drop tabs and line breaks.
_LOCAL = re.compile(r"/(?!/)[^\\\x00-\x20\x7f]*")


def sign_in_url() -> str:
    """For a visitor who was stopped at this page."""
    here = quote(request.script_root + request.path)
    query = request.query_string.decode(errors="replace")
    return url_for("accounts.sign_in", next=f"{here}?{query}" if query else here)


def return_address() -> str | None:
    """``next``, or else the page whose link led to the form."""
    address = request.values.get("next", _referring_page())
    is_ours = _LOCAL.fullmatch(address) and address.startswith(f"{request.script_root}/")
    return address if is_ours and not address.startswith(url_for("accounts.sign_in")) else None


def _referring_page() -> str:
    try:
        parts = urlsplit(request.referrer or "")
    except ValueError:
        return ""
    is_inner_page = parts.netloc == request.host and parts.path != url_for("home.show")
    return urlunsplit(("", "", parts.path, parts.query, "")) if is_inner_page else ""
