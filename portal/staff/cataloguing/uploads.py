"""Keeps a form's uploads through failed saves, and names them by the collection's rule."""

import mimetypes
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import PureWindowsPath

import sqlalchemy as sa
from flask import current_app
from itsdangerous import BadSignature, URLSafeSerializer
from werkzeug.datastructures import FileStorage

from indexer.archive_parts import HasStorage
from indexer.catalogue import Record
from indexer.crosswalk.conversions import size_text
from indexer.errors import BadInput
from indexer.media.attaching import GONE, store_upload
from indexer.media.formats import promises_recording
from indexer.media.names import is_subtitles_name, name_key, named_like, subtitles_name
from indexer.media.store import Original
from indexer.media.tables import attachments, originals
from indexer.messages import Message
from indexer.profiles import Profile, Values, file_names, upload_name
from indexer.profiles.files import fits_rule
from indexer.profiles.rules import FileRule

_EXTENSION = re.compile(r"\.([a-z][a-z0-9]{1,4}|3gp|7z)")


@dataclass(frozen=True, slots=True)
class Upload:
    """Stored, but attached to no record yet."""

    filename: str
    original: Original

    def ticket(self, profile: Profile) -> str:
        """Signed, or a form could claim any stored file by its checksum."""
        return _signer(profile).dumps(
            [self.filename, self.original.checksum, self.original.size, self.original.media_type]
        )


def receive(
    archive: HasStorage, profile: Profile, tickets: Iterable[str], files: Iterable[FileStorage]
) -> tuple[list[Upload], list[Message]]:
    """The earlier uploads and the new ones, and why any was not taken."""
    uploads, refusals = [], []
    for ticket in tickets:
        try:
            filename, *facts = _signer(profile).loads(ticket)
        except BadSignature:
            refusals.append(GONE)
            continue
        if archive.files.original(facts[0]).exists():
            uploads.append(Upload(filename, replace(Original(*facts), store=archive.files)))
        else:
            refusals.append(GONE)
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
    """An upload supplies a file that the record names but lacks, or gets a new name: it replaces none.

    Subtitles go with the recording that they are named like, whatever that comes to be called.
    """
    if (rule := profile.files) is None:
        return values, {}
    listed = [file.name for file in file_names(profile, values)]
    lacking = {name_key(name): name for name in listed if name not in attached}
    taken = {name_key(name) for name in (*attached, *listed)}
    recordings = {name: name for name in listed if promises_recording(name)}
    named: dict[str, Original] = {}

    def turn(upload: Upload) -> tuple[bool, bool, bool]:
        """Those that come under a listed or fitting name go first, so that no other upload takes it."""
        name = upload.filename
        return name_key(name) not in lacking, is_subtitles_name(name), not fits_rule(profile, values, name)

    new: dict[Upload, str] = {}
    for upload in sorted(uploads, key=turn):
        own = upload.filename
        name = lacking.pop(name_key(own), None) or next(
            (subtitles_name(called) for sent, called in recordings.items() if named_like(sent, [own])), None
        )
        if name is None and fits_rule(profile, values, own) and name_key(own) not in taken:
            name = new[upload] = own
        if name is None:
            name = lacking.pop(name_key(_next_name(profile, rule, values, upload, [*attached, *named])), None)
        if name is None:
            name = new[upload] = _next_name(profile, rule, values, upload, [*attached, *named, *listed])
        named[name] = upload.original
        taken.add(name_key(name))
        if promises_recording(own):
            recordings[own] = name
    for upload in filter(new.__contains__, uploads):
        values = _listing(rule, values, new[upload], upload.original)
    return values, named


def _next_name(profile: Profile, rule: FileRule, values: Values, upload: Upload, taken: list[str]) -> str:
    found = _EXTENSION.fullmatch(PureWindowsPath(upload.filename).suffix.lower())
    extension = found[1] if found else mimetypes.guess_extension(upload.original.media_type) or "bin"
    return upload_name(profile, values | {rule.name.column: taken}, extension)


def _listing(rule: FileRule, values: Values, name: str, original: Original) -> Values:
    names, media_type = values.get(rule.name.column, []), original.media_type
    rows = (
        rule.name.group.repeats_in(values) if rule.name.group and rule.name.in_repeated_group else len(names)
    )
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
