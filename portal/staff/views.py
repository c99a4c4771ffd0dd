"""The staff home, the lists of records, and what staff see beside a record."""

from datetime import datetime

from flask import Blueprint, render_template, request

from indexer.catalogue import Record
from indexer.profiles import title_of
from portal.context import current_archive, profile_or_404, require_staff
from portal.staff.attention import CONCERNS, Note, notes_on, survey
from portal.staff.cataloguing.completion import may_have_parts
from portal.staff.cataloguing.finding import staff_url
from portal.staff.refusals import reason
from portal.staff.shelves import SHELVES, recently_changed, shelved, tallies

blueprint = Blueprint("staff", __name__, url_prefix="/staff")
blueprint.add_app_template_global(staff_url)
blueprint.add_app_template_global(may_have_parts)
blueprint.add_app_template_filter(reason)

PAGE_SIZE = 50


@blueprint.get("", strict_slashes=False)
def home() -> str:
    viewer, archive = require_staff(), current_archive()
    keys = list(viewer.own(archive.profiles))
    return render_template(
        "staff/home.html",
        profiles=archive.profiles,
        tallies=tallies(archive.database, keys),
        recent=recently_changed(archive.database, keys),
        serves_all=not viewer.collections,
        is_behind=archive.index.waiting() > 0,
        reasons=archive.index.reasons_to_reindex(),
        SHELVES=SHELVES,
    )


@blueprint.get("/records/<collection>")
def records(collection: str) -> str:
    require_staff(collection)
    profile, start = profile_or_404(collection), request.args.get("from", "").strip()
    show = request.args["show"] if request.args.get("show") in SHELVES else "all"
    found = shelved(current_archive().database, collection, SHELVES[show], start, PAGE_SIZE + 1)
    return render_template(
        "staff/records.html",
        profile=profile,
        records=found[:PAGE_SIZE],
        rest=found[PAGE_SIZE].identifier if len(found) > PAGE_SIZE else None,
        show=show,
        start=start,
        SHELVES=SHELVES,
    )


@blueprint.get("/attention/<collection>")
def attention(collection: str) -> str:
    require_staff(collection)
    profile, start = profile_or_404(collection), request.args.get("from", "")
    show = request.args["show"] if request.args.get("show") in CONCERNS else None
    stretch = survey(current_archive(), profile, [CONCERNS[show]] if show else CONCERNS.values(), start)
    return render_template(
        "staff/attention.html", profile=profile, stretch=stretch, show=show, start=start, CONCERNS=CONCERNS
    )


@blueprint.app_template_global()
def attention_notes(record: Record) -> list[Note]:
    archive = current_archive()
    return next(notes_on(archive, archive.profiles[record.collection], [record], CONCERNS.values()))


@blueprint.app_template_filter()
def record_title(record: Record) -> str:
    return title_of(current_archive().profiles[record.collection], record.values)


@blueprint.app_template_filter()
def local_time(moment: datetime) -> str:
    return moment.astimezone().strftime("%Y-%m-%d %H:%M %Z")
