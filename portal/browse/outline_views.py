"""A finding aid as a tree, open at one of its records."""

from flask import Blueprint, render_template

from portal.browse.family import Family
from portal.browse.outline import outline
from portal.context import asked_page, current_archive, current_viewer

blueprint = Blueprint("outline", __name__)

#: Ancestors further up are named above the tree, which a narrow screen could not indent for.
_NESTED_LEVELS = 6
_LAST_PAGE = 100_000


@blueprint.get("/outline/<collection>/<identifier:identifier>")
def show(collection: str, identifier: str) -> str:
    archive = current_archive()
    record = archive.catalogue.get(current_viewer(), collection, identifier)
    profile = archive.profiles[collection]
    ancestors = Family(profile, record).ancestors
    page = asked_page(_LAST_PAGE)
    top = outline([*(entry.record for entry in ancestors[-_NESTED_LEVELS:]), record], page)
    return render_template(
        "browse/outline.html",
        profile=profile,
        record=record,
        above=ancestors[:-_NESTED_LEVELS],
        top=top,
        page=page,
    )
