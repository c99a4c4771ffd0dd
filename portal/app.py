"""Puts the portal together around one open archive."""

import secrets
from collections.abc import Callable, MutableMapping
from typing import Any

from flask import Flask, request
from flask.templating import Environment
from flask.typing import ResponseReturnValue
from flask_wtf import CSRFProtect

from indexer.archive import Archive
from indexer.catalogue.memos import remembered
from indexer.shipped import TEMPLATES
from portal import health, home, links
from portal.accounts import admin_views as account_admin_views
from portal.accounts import views as account_views
from portal.api import pages as api_pages
from portal.api import views as api_views
from portal.browse import collection_views, heading_views, outline_views
from portal.citing import reading_list
from portal.citing import views as citing_views
from portal.compression import compress
from portal.context import current_viewer
from portal.discovery import panels
from portal.headers import add_headers
from portal.iiif import views as iiif_views
from portal.language import init_language
from portal.media import downloads, viewer
from portal.oai import views as oai_views
from portal.problems import init_problems
from portal.publishing import views as publishing_views
from portal.records import views as record_views
from portal.search import advanced_views
from portal.search import views as search_views
from portal.staff import synonyms
from portal.staff import views as staff_views
from portal.staff.batches import views as batch_views
from portal.staff.cataloguing import editing, history
from portal.staff.drafting import views as drafting_views
from portal.staff.files import arranging, correcting, erasing
from portal.staff.imports import downloads as import_downloads
from portal.staff.imports import views as import_views
from portal.staff.names import views as name_views
from portal.staff.searching import views as staff_search_views
from portal.static_files import init_static_files
from portal.union_catalog import views as union_catalog_views
from portal.writings import views as writing_views

_BLUEPRINTS = (
    account_views.blueprint,
    account_admin_views.blueprint,
    staff_views.blueprint,
    editing.blueprint,
    history.blueprint,
    arranging.blueprint,
    correcting.blueprint,
    erasing.blueprint,
    synonyms.blueprint,
    name_views.blueprint,
    staff_search_views.blueprint,
    home.blueprint,
    search_views.blueprint,
    advanced_views.blueprint,
    record_views.blueprint,
    collection_views.blueprint,
    heading_views.blueprint,
    outline_views.blueprint,
    writing_views.blueprint,
    citing_views.blueprint,
    reading_list.blueprint,
    import_views.blueprint,
    drafting_views.blueprint,
    import_downloads.blueprint,
    batch_views.blueprint,
    downloads.blueprint,
    viewer.blueprint,
    iiif_views.blueprint,
    oai_views.blueprint,
    union_catalog_views.blueprint,
    panels.blueprint,
    health.blueprint,
    api_views.blueprint,
    api_pages.blueprint,
    publishing_views.blueprint,
)


class _Pages(Environment):
    def make_globals(self, d: MutableMapping[str, Any] | None) -> MutableMapping[str, Any]:
        # Jinja would chain the two, and walk the chain for each include: a tenth of a record page's time.
        return super().make_globals(d) if d else self.globals


class _Portal(Flask):
    jinja_environment = _Pages
    # The templates are few, and a cache with a limit takes a lock for each include.
    jinja_options = {"cache_size": -1, "trim_blocks": True, "lstrip_blocks": True}  # noqa: RUF012

    def dispatch_request(self) -> ResponseReturnValue:
        if request.method != "GET":
            return super().dispatch_request()
        with self.extensions["archive"].looking_once():
            return super().dispatch_request()

    def ensure_sync(self, func: Callable[..., Any]) -> Callable[..., Any]:
        """Nothing here is async, which Flask would ask of each hook in each request."""
        return func


def create_app(archive: Archive) -> Flask:
    app = _Portal(__name__, template_folder=TEMPLATES)
    app.extensions["archive"] = archive
    app.config.update(
        # In the catalogue, so that workers on any machine share it.
        SECRET_KEY=remembered(archive.database, "secret-key", lambda: secrets.token_hex(32)),
        SESSION_COOKIE_NAME="diancang",
        SESSION_COOKIE_SAMESITE="Lax",
        SESSION_COOKIE_SECURE=(archive.settings.base_url or "").startswith("https:"),
        # Cataloguing one record can take hours; the token still ends with its session.
        WTF_CSRF_TIME_LIMIT=None,
        # The views that take uploads raise this, once they know that the sender is staff.
        MAX_CONTENT_LENGTH=4_000_000,
        MAX_FORM_MEMORY_SIZE=4_000_000,
    )
    # An identifier may be a URL, with // in it.
    app.url_map.merge_slashes = False
    app.url_map.converters["identifier"] = links.IdentifierConverter
    app.jinja_env.globals.update(
        current_viewer=current_viewer,
        url_for=links.page_url,
        record_url=links.record_url,
        absolute=links.absolute,
        in_language=links.in_language,
        contact_url=links.contact_url,
    )
    app.add_template_filter(lambda count: f"{count:,}", "number")
    # These run last to first, so compression sees each answer as it will go out.
    app.after_request(compress)
    app.after_request(add_headers)
    init_static_files(app)
    init_language(app)
    init_problems(app)
    CSRFProtect(app)
    for blueprint in _BLUEPRINTS:
        app.register_blueprint(blueprint)
    return app
