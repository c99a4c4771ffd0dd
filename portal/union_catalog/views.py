"""Lets staff see a record as the Union Catalog will show it, and download a collection's export."""

from datetime import UTC, date, datetime, time
from itertools import islice

from flask import Blueprint, Response, render_template, request

from indexer.access import VISITOR
from indexer.errors import BadInput
from indexer.messages import Message
from indexer.profiles import title_of
from indexer.union_catalog.document import ENCODINGS, dacatalog, serialise
from indexer.union_catalog.entry import ELEMENT_NAMES, MANDATORY, entries_of
from indexer.union_catalog.export import ExportChoices, write_zip
from portal.context import current_archive, profile_or_404, require_staff
from portal.links import absolute
from portal.staff.imports.downloads import download

blueprint = Blueprint("union_catalog", __name__, url_prefix="/staff/union-catalog")

#: The page checks this many records while its reader waits; the export itself checks all.
_CHECKED = 5000
_LISTED = 200


@blueprint.get("")
def index() -> str:
    viewer, archive = require_staff(), current_archive()
    profiles = list(viewer.own(archive.profiles).values())
    return render_template(
        "union_catalog/index.html", profiles=profiles, counts=archive.catalogue.counts(VISITOR)
    )


@blueprint.get("/<collection>")
def overview(collection: str) -> str:
    require_staff(collection)
    profile, archive = profile_or_404(collection), current_archive()
    records = list(islice(archive.catalogue.scan(VISITOR, collection), _CHECKED))
    entries = entries_of(archive, records, _base_url())
    refused = [entry for entry in entries if entry.refusal]
    return render_template(
        "union_catalog/overview.html",
        profile=profile,
        checked=len(entries),
        total=archive.catalogue.counts(VISITOR)[collection],
        refused_count=len(refused),
        refused=refused[:_LISTED],
        ready=list(islice((entry for entry in entries if not entry.refusal), _LISTED)),
        title_of=title_of,
    )


@blueprint.get("/<collection>/export.zip")
def export(collection: str) -> Response:
    require_staff(collection)
    profile, archive = profile_or_404(collection), current_archive()
    encoding = request.args.get("encoding", ENCODINGS[0])
    if encoding not in ENCODINGS:
        raise BadInput(Message("The encoding must be utf-8 or big5."))
    choices = ExportChoices(_base_url(), encoding, _since())
    return download(
        f"{profile.key}-union-catalog", "zip", lambda out: write_zip(archive, profile, choices, out)
    )


@blueprint.get("/<collection>/records/<identifier:identifier>")
def preview(collection: str, identifier: str) -> str:
    viewer, archive = require_staff(collection), current_archive()
    (entry,) = entries_of(archive, [archive.catalogue.get(viewer, collection, identifier)], _base_url())
    return render_template(
        "union_catalog/preview.html",
        entry=entry,
        title=title_of(entry.profile, entry.record.values),
        # By a local address: the page may load images from its own origin only.
        icons=[request.script_root + icon.removeprefix(_base_url()) for icon in entry.icons],
        names=ELEMENT_NAMES,
        mandatory=MANDATORY,
        xml=serialise(dacatalog(entry, datetime.now(UTC)), ENCODINGS[0]).decode(),
    )


def _base_url() -> str:
    return absolute(request.script_root)


def _since() -> datetime | None:
    try:
        day = request.args.get("since")
        return datetime.combine(date.fromisoformat(day), time.min, UTC) if day else None
    except ValueError:
        raise BadInput(Message("Write the date as YYYY-MM-DD.")) from None
