"""Keeps a form's uploads through failed saves, and names them by the collection's rule."""

import mimetypes
import re
from collections.abc import Iterable
from dataclasses import astuple, dataclass
from pathlib import PureWindowsPath

import sqlalchemy as sa
from flask import current_app
from itsdangerous import BadSignature, URLSafeSerializer
from werkzeug.datastructures import FileStorage

from indexer.archive import Archive
from indexer.catalogue import Record
from indexer.crosswalk.conversions import size_text
from indexer.errors import BadInput
from indexer.media.attaching import store_upload
from indexer.media.store import Original
from indexer.media.tables import attachments, originals
from indexer.messages import Message
from indexer.profiles import Profile, Values, file_names, upload_name
from indexer.profiles.rules import FileRule

_EXTENSION = re.compile(r"\.([a-z][a-z0-9]{1,4}|3gp|7z)")


@dataclass(frozen=True, slots=True)
class Upload:
    """Stored, but attached to no record yet."""

    filename: str
    original: Original

    def ticket(self, profile: Profile) -> str:
        """Signed, or a form could claim any stored file by its checksum."""
        return _signer(profile).dumps([self.filename, *astuple(self.original)])


def receive(
    archive: Archive, profile: Profile, tickets: Iterable[str], files: Iterable[FileStorage]
) -> tuple[list[Upload], list[Message]]:
    """The earlier uploads and the new ones, and why any was not taken."""
    uploads, refusals = [], []
    for ticket in tickets:
        try:
            filename, *facts = _signer(profile).loads(ticket)
            uploads.append(Upload(filename, Original(*facts)))
        except BadSignature:
            refusals.append(Message("A file that was sent earlier is no longer known. Choose it again."))
    for file in filter(None, files):
        filename = PureWindowsPath(file.filename or "").name
        try:
            uploads.append(Upload(filename, store_upload(archive, file.stream, filename)))
        except BadInput as error:
            refusals.append(error.message)
        except OSError as error:
            refusals.append(
                Message("%(name)s was not attached. %(cause)s", name=filename, cause=error.strerror)
            )
    return list(dict.fromkeys(uploads)), refusals


def attached_names(connection: sa.Connection, record: Record) -> set[str]:
    """Names that hold a sound file, those that only an earlier revision lists included."""
    held = sa.select(attachments.c.name).join_from(attachments, originals)
    return set(connection.scalars(held.where(attachments.c.record_id == record.id, originals.c.is_intact)))


def name_uploads(
    profile: Profile, values: Values, uploads: list[Upload], attached: set[str]
) -> tuple[Values, dict[str, Original]]:
    """An upload supplies a file that the record names but lacks, or gets a new name: it replaces none."""
    if profile.files is None:
        return values, {}
    listed = [file.name for file in file_names(profile, values)]
    lacking = {name.casefold(): name for name in listed if name not in attached}
    named: dict[str, Original] = {}
    # Those that come under a listed name go first, so that no other upload takes it.
    for upload in sorted(uploads, key=lambda upload: upload.filename.casefold() not in lacking):
        name = lacking.pop(upload.filename.casefold(), None) or lacking.pop(
            _next_name(profile, profile.files, values, upload, [*attached, *named]).casefold(), None
        )
        if name is None:
            name = _next_name(profile, profile.files, values, upload, [*attached, *named, *listed])
            values = _listing(profile.files, values, name, upload.original)
        named[name] = upload.original
    return values, named


def _next_name(profile: Profile, rule: FileRule, values: Values, upload: Upload, taken: list[str]) -> str:
    found = _EXTENSION.fullmatch(PureWindowsPath(upload.filename).suffix.lower())
    extension = found[1] if found else mimetypes.guess_extension(upload.original.media_type) or "bin"
    return upload_name(profile, values | {rule.name.column: taken}, extension)


def _listing(rule: FileRule, values: Values, name: str, original: Original) -> Values:
    names, media_type = values.get(rule.name.column, []), original.media_type
    if rule.name.group and rule.name.in_repeated_group:
        rows = max(len(values.get(field.column, ())) for field in rule.name.group.fields)
    else:
        rows = len(names)
    added = {rule.name.column: [*_padded(names, rows), name]}
    if field := rule.media_type:
        # With no file yet, a format is only the form's default.
        types = values.get(field.column, []) if rows else []
        if field.in_repeated_group:
            added[field.column] = [*_padded(types, rows), media_type]
        elif media_type not in types and (field.takes_several or not types):
            added[field.column] = [*types, media_type]
    if rule.size and rule.size.in_repeated_group:
        added[rule.size.column] = [*_padded(values.get(rule.size.column, []), rows), size_text(original.size)]
    return values | added


def _padded(entries: list[str], length: int) -> list[str]:
    return entries + [""] * (length - len(entries))


def _signer(profile: Profile) -> URLSafeSerializer:
    return URLSafeSerializer(current_app.config["SECRET_KEY"], salt=f"upload:{profile.key}")
