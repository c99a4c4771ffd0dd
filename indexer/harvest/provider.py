"""Speaks OAI-PMH to a provider, and reads its list of records page by page."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime

from indexer.errors import BadInput
from indexer.harvest.transport import Transport
from indexer.messages import Message
from indexer.readers.oai_dc import DublinCoreRecord, read_oai_record
from indexer.readers.safe_xml import Element, finished_elements, local_name, text_of

_OAI = "{http://www.openarchives.org/OAI/2.0/}"
_TAGS = [_OAI + name for name in ("responseDate", "granularity", "record", "resumptionToken", "error")]
#: Not XML, but common; one of them would otherwise cost the whole page at every harvest.
_CONTROLS = re.compile(
    rb"[\x01-\x08\x0b\x0c\x0e-\x1f]|&#0*(?:[0-8]|1[124-9]|2[0-9]|3[01]);|&#x0*(?:[0-8bcef]|1[0-9a-f]);",
    re.IGNORECASE,
)


@dataclass
class Page:
    #: By the provider's clock, which is the one that its datestamps follow.
    answered_at: datetime | None = None
    granularity: str = ""
    records: list[DublinCoreRecord] = field(default_factory=list)
    token: str = ""
    error: str = ""


def pages(transport: Transport, since: datetime | None, set_spec: str | None) -> Iterator[Page]:
    arguments = {"metadataPrefix": "oai_dc"} | ({"set": set_spec} if set_spec else {})
    if since:
        knows_seconds = "T" in _ask(transport, {"verb": "Identify"}).granularity
        arguments["from"] = f"{since:%Y-%m-%dT%H:%M:%SZ}" if knows_seconds else f"{since:%Y-%m-%d}"
    # Some providers keep one token for a whole list, so only the same records under it prove a loop.
    seen = set()
    while True:
        page = _ask(transport, {"verb": "ListRecords"} | arguments)
        yield page
        if not page.token:
            return
        mark = hash((page.token, *(record.identifier for record in page.records)))
        if mark in seen:
            raise transport.no_provider(Message("It sends the same page again and again."))
        seen.add(mark)
        arguments = {"resumptionToken": page.token}


def _ask(transport: Transport, arguments: Mapping[str, str]) -> Page:
    body = transport.get(arguments)
    if not body.startswith((b"\xff\xfe", b"\xfe\xff")):
        body = _CONTROLS.sub(b" ", body)
    page = Page()
    try:
        for element in finished_elements([body], _TAGS):
            _take(page, element)
    except BadInput as error:
        raise transport.no_provider(error.message) from None
    if page.error:
        raise BadInput(
            Message("%(url)s refused the request: %(cause)s", url=transport.address, cause=page.error)
        )
    if page.answered_at is None:
        raise transport.no_provider(Message("The answer has no responseDate."))
    return page


def _take(page: Page, element: Element) -> None:
    match local_name(element):
        case "record":
            page.records.append(read_oai_record(element))
        case "resumptionToken":
            page.token = text_of(element)
        case "granularity":
            page.granularity = text_of(element)
        case "responseDate":
            with suppress(ValueError, OverflowError):
                moment = datetime.fromisoformat(text_of(element))
                page.answered_at = moment.replace(tzinfo=moment.tzinfo or UTC).astimezone(UTC)
        case "error" if element.get("code") != "noRecordsMatch":
            page.error = " ".join(f"{element.get('code')}: {text_of(element)}".split())[:500]
