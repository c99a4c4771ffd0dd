"""The endpoints about one record: its full description, its children and the records related to it."""

from indexer.catalogue import Record
from indexer.crosswalk import dublin_core
from indexer.media.addresses import file_path, image_path
from indexer.media.holdings import HeldFile, holdings_of_one
from indexer.media.sizes import Size
from portal.api import answers
from portal.api.briefs import briefs, dates, reference
from portal.api.endpoints import Answer, Endpoints
from portal.context import current_archive, current_viewer
from portal.discovery.related import related
from portal.links import absolute

endpoints = Endpoints()

# An identifier may hold slashes, so nothing can follow it in a path.
_RECORD = "<collection>/<identifier:identifier>"


@endpoints.get(f"/records/{_RECORD}", "Read a record", answers.Record)
def record(collection: str, identifier: str) -> Answer:
    """A closed record gets the same 404 as one that never existed."""
    archive, viewer = current_archive(), current_viewer()
    found = archive.catalogue.get(viewer, collection, identifier)
    profile, values = archive.profiles[collection], found.values
    holdings = holdings_of_one(archive, found)
    parent = archive.catalogue.find(viewer, collection, found.parent) if found.parent else None
    base = absolute("")
    return reference(found, profile, base) | {
        "fields": {
            field.column: values[field.column]
            for field in profile.fields
            if field.full and field.column in values
        },
        "dates": dates(found, profile),
        "dublin_core": dublin_core(profile, values, holdings.facts()),
        "parent": parent and reference(parent, profile, base),
        "files": [_file(found, file, base) for file in holdings.open_to(viewer)],
        "files_restricted": not found.files_are_open_to(viewer),
    }


@endpoints.get(f"/children/{_RECORD}", "List a record's children", answers.RecordList)
def children(collection: str, identifier: str) -> Answer:
    """All of them in order of identifier, such as the articles of a magazine's issue."""
    catalogue, viewer = current_archive().catalogue, current_viewer()
    return {"results": briefs(catalogue.children(viewer, catalogue.get(viewer, collection, identifier)))}


@endpoints.get(f"/related/{_RECORD}", "List related records", answers.RecordList)
def related_records(collection: str, identifier: str) -> Answer:
    """Up to six, from any collection, by the people, subjects, places and words that they share with it."""
    archive, viewer = current_archive(), current_viewer()
    return {
        "results": briefs(related(archive, viewer, archive.catalogue.get(viewer, collection, identifier)))
    }


def _file(record: Record, file: HeldFile, base: str) -> Answer:
    thumbnail = image_path(record, file, 1, Size.THUMBNAIL)
    return {
        "name": file.name,
        "caption": file.caption,
        "media_type": file.media_type,
        "size": file.size,
        "pages": file.page_count if file.has_pages else None,
        "duration": file.duration,
        "url": base + file_path("files", record, file) if file.has_original else None,
        "thumbnail_url": base + thumbnail if file.page_count else None,
        "stream_url": base + file_path("streams", record, file) if file.is_playable else None,
    }
