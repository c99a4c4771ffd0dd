"""A collection's manifests as a IIIF Collection, read from the catalogue."""

import sqlalchemy as sa

from indexer.access import Viewer
from indexer.archive_parts import HasCatalogue
from indexer.catalogue.record import ALL_RECORDS, read_records, visible_to
from indexer.catalogue.tables import records
from indexer.errors import NotFound
from indexer.media.holdings import Holdings, holdings_of
from indexer.media.tables import State, attachments, originals
from indexer.profiles import Label, Profile, title_of
from portal.iiif.describing import Json, address, both, nav_date, provider
from portal.iiif.documents import PRESENTATION_CONTEXT, collection_reference, manifest_url
from portal.iiif.recordings import thumbnail
from portal.media.opening import NO_SUCH_PAGE

#: Presentation 3 has no paging, so a larger collection is a Collection of Collections of this many.
PART_SIZE = 500


def collection_of(archive: HasCatalogue, viewer: Viewer, profile: Profile, page: int | None) -> Json:
    whole = collection_reference(profile)
    shown = sa.or_(
        originals.c.page_count > 0, (originals.c.state == State.READY) & (originals.c.duration > 0)
    )
    with_files = sa.select(attachments.c.record_id).join_from(attachments, originals).where(shown)
    is_open = records.c.files_audience <= int(viewer.clearance(profile.key))
    chosen = (visible_to(viewer, [profile.key]), is_open, records.c.id.in_(with_files))
    with archive.database.reading() as connection:
        total = connection.scalar(sa.select(sa.func.count()).select_from(records).where(*chosen)) or 0
        parts = max(1, -(-total // PART_SIZE))
        if page is not None and not 1 <= page <= parts:
            raise NotFound(NO_SUCH_PAGE)
        if page is None and parts > 1:
            return _described(profile, whole) | {"items": [_part(profile, n) for n in range(1, parts + 1)]}
        listed = ALL_RECORDS.where(*chosen).order_by(records.c.id).offset(((page or 1) - 1) * PART_SIZE)
        found = read_records(connection.execute(listed.limit(PART_SIZE)))
    manifests = (_manifest(profile, holdings, viewer) for holdings in holdings_of(archive, found).values())
    head = _part(profile, page) | {"partOf": [whole]} if page else whole
    return _described(profile, head) | {"items": list(filter(None, manifests))}


def _described(profile: Profile, head: Json) -> Json:
    page = {"id": address(f"/collections/{profile.key}"), "type": "Text", "format": "text/html"}
    return {
        "@context": PRESENTATION_CONTEXT,
        **head,
        **({"summary": both(profile.description)} if profile.description else {}),
        "provider": provider(profile.holder),
        "homepage": [page | {"label": both(profile.name)}],
    }


def _part(profile: Profile, number: int) -> Json:
    whole = collection_reference(profile)
    label = Label(f"{profile.name.zh}（{number}）", f"{profile.name.en} ({number})")
    return whole | {"id": f"{whole['id']}?page={number}", "label": both(label)}


def _manifest(profile: Profile, holdings: Holdings, viewer: Viewer) -> Json | None:
    """None for a record that no longer names the files that it once had."""
    record = holdings.record
    files = [file for file in holdings.open_to(viewer) if file.has_pages or file.is_playable]
    if not files:
        return None
    reference = {
        "id": manifest_url(record),
        "type": "Manifest",
        "label": {"none": [title_of(profile, record.values)]},
        "navDate": nav_date(profile, record),
        "thumbnail": next((thumbnail(record, file) for file in files if file.page_count), None),
    }
    return {name: value for name, value in reference.items() if value}
