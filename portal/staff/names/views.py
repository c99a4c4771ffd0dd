"""The pages on which staff list names, see likely doubles, correct names, and declare them to be one."""

from urllib.parse import urlencode

from flask import Blueprint, flash, jsonify, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from indexer.catalogue.batch import BatchKind
from indexer.catalogue.spellings import LONGEST_HEADING
from indexer.editing import Edit
from indexer.errors import BadInput, NotAllowed, NotFound
from indexer.messages import Message
from indexer.names import links
from indexer.names.links import NAME_FACETS
from indexer.profiles import FACETS, Field
from portal.context import asked_page, current_archive, require_staff
from portal.language import _
from portal.problems import status_of
from portal.search.scope import Scope, open_scope
from portal.staff.batches.jobs import preview_edit
from portal.staff.batches.selections import select
from portal.staff.names import listing

blueprint = Blueprint("names", __name__, url_prefix="/staff/names")

_MOST_SUGGESTED = 10
_LONGEST_NEEDLE = 50


@blueprint.app_template_global()
def names_in(field: Field) -> str | None:
    """The kind of name that a field of a form takes, under any of its qualifiers."""
    return next((one.facet for one in field.vocabularies if one.facet in NAME_FACETS), None)


@blueprint.get("")
def index() -> str:
    scope, facet, needle, page = _scope(), _facet(), _given("containing")[:_LONGEST_NEEDLE], _page()
    names, has_more = listing.listed_names(scope, facet, needle, page)
    return _page_of(
        "index", facet, names=names, needle=needle, page=page, has_more=has_more and page < listing.MOST_PAGES
    )


@blueprint.get("/doubles")
def doubles() -> str:
    scope, facet, page = _scope(), _facet(), _page()
    pairs, end = listing.doubles_in(scope, facet), page * listing.PER_PAGE
    shown = pairs[end - listing.PER_PAGE : end]
    return _page_of("doubles", facet, pairs=shown, total=len(pairs), page=page, has_more=len(pairs) > end)


@blueprint.get("/one")
def show(error: BadInput | None = None) -> str:
    scope, facet = _scope(), _facet()
    if not (name := listing.name_in(scope, facet, _given("name"))):
        raise NotFound(Message("None of your records has this name. It may have been corrected."))
    return _page_of("show", facet, name=name, other=_given("other"), error=error)


@blueprint.get("/suggest")
def suggest() -> ResponseReturnValue:
    """For the boxes of a form: the names that hold what is being typed."""
    scope, facet, typed = _scope(), _facet(), _given("q")[:_LONGEST_NEEDLE]
    names, _more = listing.listed_names(scope, facet, typed, 1) if typed else ([], False)
    return jsonify(suggestions=[{"text": name.text, "count": name.count} for name in names[:_MOST_SUGGESTED]])


@blueprint.post("/one")
def declare() -> ResponseReturnValue:
    """``same``: the name is another name of ``other``. ``apart`` takes it out of its set. ``different``
    says that the two are no doubles."""
    if require_staff().collections:
        raise NotAllowed(
            Message("Other names hold in every collection, so only staff of them all may declare them.")
        )
    facet, name, other, said = _facet(), _given("name"), _given("other"), _given("said")
    try:
        with current_archive().database.writing() as connection:
            if said == "apart":
                links.unlink(connection, name)
                done = _("%(name)s stands by itself again.", name=name)
            elif not (name and other and said in ("same", "different")):
                raise BadInput(Message("Give the other name."))
            elif said == "same":
                links.link(connection, name, other)
                done = _(
                    "%(name)s is another name of %(other)s. A search for one finds both.",
                    name=name,
                    other=other,
                )
            else:
                links.keep_apart(connection, name, other)
                done = _("%(name)s and %(other)s will not be pointed out again.", name=name, other=other)
    except BadInput as error:
        return show(error), status_of(error)
    flash(done)
    if _given("from") == "doubles":
        return redirect(url_for(".doubles", facet=facet, page=_page()), 303)
    return redirect(url_for(".show", facet=facet, name=name), 303)


@blueprint.post("/correct")
def correct() -> ResponseReturnValue:
    """Goes on to the preview of a batch, over the records that the viewer is staff of."""
    archive, viewer, facet, name = current_archive(), require_staff(), _facet(), _given("name")
    try:
        selection = select(archive, viewer, "staff", urlencode({facet: name}))
        job = preview_edit(
            archive, viewer, selection, Edit(BatchKind.REPLACE, facet=facet, old=name, new=_given("other"))
        )
    except BadInput as error:
        return show(error), status_of(error)
    return redirect(url_for("batches.show", token=job.token), 303)


def _scope() -> Scope:
    return open_scope(current_archive(), require_staff())


def _given(parameter: str) -> str:
    return " ".join(request.values.get(parameter, "").replace("\0", " ").split())[:LONGEST_HEADING]


def _facet() -> str:
    if (facet := request.values.get("facet", NAME_FACETS[0])) not in NAME_FACETS:
        raise NotFound(Message("There is no such facet."))
    return facet


def _page() -> int:
    return asked_page(listing.MOST_PAGES)


def _page_of(template: str, facet: str, **context: object) -> str:
    kinds = {name: FACETS[name].label for name in NAME_FACETS}
    may_declare = not require_staff().collections
    return render_template(
        f"staff/names/{template}.html", facet=facet, kinds=kinds, may_declare=may_declare, **context
    )
