"""Answers each of the protocol's six verbs."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import UTC, datetime

from indexer.catalogue.stamps import earliest_stamp
from indexer.crosswalk.xml_text import Element, add_element
from portal.oai.arguments import ProtocolError
from portal.oai.formats import FORMATS, SCHEMA_LOCATION, Format, oai_dc_of
from portal.oai.repository import Item, Repository
from portal.oai.tokens import Position

OAI = "http://www.openarchives.org/OAI/2.0/"
Arguments = Mapping[str, str]

_EMAIL = re.compile(r"[^\s:/]+@(\S+\.)+\S+")


def add(parent: Element, name: str, text: str | None = None, namespace: str = OAI) -> Element:
    return add_element(parent, f"{{{namespace}}}{name}", text)


def datestamp(moment: datetime) -> str:
    return f"{moment:%Y-%m-%dT%H:%M:%SZ}"


def _identify(answer: Element, repository: Repository, arguments: Arguments) -> None:
    contact = (repository.archive.settings.contact or "").removeprefix("mailto:")
    with repository.archive.database.reading() as connection:
        earliest = earliest_stamp(connection) or datetime.now(UTC)
    add(answer, "repositoryName", "典藏 diancang")
    add(answer, "baseURL", f"{repository.base_url}/oai")
    add(answer, "protocolVersion", "2.0")
    add(answer, "adminEmail", contact if _EMAIL.fullmatch(contact) else f"postmaster@{repository.domain}")
    add(answer, "earliestDatestamp", datestamp(earliest))
    add(answer, "deletedRecord", "persistent")
    add(answer, "granularity", "YYYY-MM-DDThh:mm:ssZ")
    namespace = f"{OAI}oai-identifier"
    scheme = add(add(answer, "description"), "oai-identifier", None, namespace)
    scheme.set(SCHEMA_LOCATION, f"{namespace} {namespace}.xsd")
    add(scheme, "scheme", "oai", namespace)
    add(scheme, "repositoryIdentifier", repository.domain, namespace)
    add(scheme, "delimiter", ":", namespace)
    add(scheme, "sampleIdentifier", f"oai:{repository.domain}:collection:0001", namespace)


def _list_formats(answer: Element, repository: Repository, arguments: Arguments) -> None:
    entry = repository.find(arguments["identifier"]) if "identifier" in arguments else None
    for prefix, offered in FORMATS.items():
        if entry is None or offered.offers(entry):
            listed = add(answer, "metadataFormat")
            add(listed, "metadataPrefix", prefix)
            host = repository.base_url if offered.schema.startswith("/") else ""
            add(listed, "schema", host + offered.schema)
            add(listed, "metadataNamespace", offered.namespace)


def _list_sets(answer: Element, repository: Repository, arguments: Arguments) -> None:
    if "resumptionToken" in arguments:
        raise ProtocolError("badResumptionToken", "The list of sets has one page only.")
    for key, profile in repository.profiles.items():
        listed = add(answer, "set")
        add(listed, "setSpec", key)
        add(listed, "setName", profile.name.zh)
        if profile.description:
            texts = dict.fromkeys((profile.description.zh, profile.description.en))
            add(listed, "setDescription").append(oai_dc_of({"description": list(texts)}))


def _get_record(answer: Element, repository: Repository, arguments: Arguments) -> None:
    offered = _format(arguments)
    (item,) = repository.items([repository.record(arguments["identifier"])], offered)
    if item is None:
        raise ProtocolError("cannotDisseminateFormat", "This item lacks an element that the format requires.")
    _record(answer, repository, item, offered)


def _list(answer: Element, repository: Repository, arguments: Arguments) -> None:
    token = arguments.get("resumptionToken")
    position = Position.start(arguments) if token is None else Position.from_token(token)
    offered = _format(position.filters)
    items, has_more = repository.page(position, offered)
    if not items:
        raise ProtocolError("noRecordsMatch", "No record meets these arguments.")
    for item in items:
        if arguments["verb"] == "ListRecords":
            _record(answer, repository, item, offered)
        else:
            _header(answer, repository, item)
    if has_more and token is None and not offered.is_selective:
        position = replace(position, total=repository.count(position))
    if has_more or token:
        following = replace(position, after=items[-1].record.id, sent=position.sent + len(items))
        resumption = add(answer, "resumptionToken", following.token() if has_more else None)
        resumption.set("cursor", str(position.sent))
        if position.total:
            resumption.set("completeListSize", str(max(position.total, following.sent + has_more)))


def _format(arguments: Arguments) -> Format:
    if arguments["metadataPrefix"] not in FORMATS:
        raise ProtocolError("cannotDisseminateFormat", f"The formats are: {', '.join(FORMATS)}.")
    return FORMATS[arguments["metadataPrefix"]]


def _record(parent: Element, repository: Repository, item: Item, offered: Format) -> None:
    record = add(parent, "record")
    _header(record, repository, item)
    if item.entry:
        add(record, "metadata").append(offered.write(item.entry))


def _header(parent: Element, repository: Repository, item: Item) -> None:
    header = add(parent, "header")
    if item.entry is None:
        header.set("status", "deleted")
    add(header, "identifier", repository.identifier(item.record))
    add(header, "datestamp", datestamp(item.record.stamped_at))
    add(header, "setSpec", item.record.collection)


VERBS: dict[str, Callable[[Element, Repository, Arguments], None]] = {
    "Identify": _identify,
    "ListMetadataFormats": _list_formats,
    "ListSets": _list_sets,
    "GetRecord": _get_record,
    "ListIdentifiers": _list,
    "ListRecords": _list,
}
