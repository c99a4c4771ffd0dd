"""The endpoints that describe the collections: their fields, marks and code tables."""

from flask import url_for

from indexer.profiles import CodeTable, Field, Label, Profile, english_of
from portal.api import answers
from portal.api.endpoints import Answer, Endpoints
from portal.context import current_archive, current_viewer, profile_or_404
from portal.links import absolute

endpoints = Endpoints()


@endpoints.get("/collections", "List the collections", answers.CollectionList)
def collections() -> Answer:
    """In display order, each with its fields and code tables."""
    archive = current_archive()
    counts = archive.catalogue.counts(current_viewer())
    return {
        "collections": [_described(profile, counts.get(key, 0)) for key, profile in archive.profiles.items()]
    }


@endpoints.get("/collections/<collection>", "Describe a collection", answers.Collection)
def collection(collection: str) -> Answer:
    """Its `fields` give the label, the group and the code table behind each key of a record's `fields`."""
    profile = profile_or_404(collection)
    return _described(profile, current_archive().catalogue.counts(current_viewer()).get(collection, 0))


def _described(profile: Profile, total: int) -> Answer:
    return {
        "key": profile.key,
        "name": _label(profile.name),
        "description": _label(profile.description),
        "institution": profile.institution,
        "total": total,
        "search_url": absolute(url_for("api.search", collection=profile.key)),
        "title_field": profile.title_field.column,
        "fields": [_field(field) for field in profile.fields if field.public],
    }


def _field(field: Field) -> Answer:
    group = field.group
    return {
        "name": field.column,
        "label": _label(field.label),
        "group": group and {"name": group.name, "label": _label(group.label), "repeatable": group.repeatable},
        "required": field.required,
        "repeatable": field.takes_several,
        "simple_search": field.simple,
        "advanced_search": field.advanced,
        "brief_display": field.brief,
        "full_display": field.full,
        "query_field": field.search if field.advanced else None,
        "facet": field.facet,
        "codes": _codes(field.codes),
        "english": _english(field),
        "by_qualifier": {
            qualifier: {"facet": vocabulary.facet, "codes": _codes(vocabulary.codes)}
            for qualifier, vocabulary in field.by_qualifier.items()
        },
    }


def _english(field: Field) -> dict[str, str]:
    profiles = current_archive().profiles.values()
    tables = (vocabulary.codes for vocabulary in field.vocabularies)
    listed = (value for codes in tables if codes for value in codes.values)
    return {value: english for value in listed if (english := english_of(profiles, field, value))}


def _codes(codes: CodeTable | None) -> Answer | None:
    if codes is None:
        return None
    return {"values": codes.values, "closed": codes.closed, "spellings": dict(codes.spellings)}


def _label(label: Label) -> Answer:
    return {"zh": label.zh, "en": label.en}
