"""Checks an OAI-PMH request's verb and arguments, and names the protocol's error for what is wrong."""

import re
from collections.abc import Mapping
from datetime import UTC, datetime, timedelta

from werkzeug.datastructures import MultiDict

from indexer.crosswalk.xml_text import xml_text

_LISTS = (("metadataPrefix",), ("from", "until", "set", "resumptionToken"))
#: Each verb's required and optional arguments.
_VERBS = {
    "Identify": ((), ()),
    "ListMetadataFormats": ((), ("identifier",)),
    "ListSets": ((), ("resumptionToken",)),
    "GetRecord": (("identifier", "metadataPrefix"), ()),
    "ListIdentifiers": _LISTS,
    "ListRecords": _LISTS,
}
_WORD = r"[A-Za-z0-9\-_.!~*'()]+"
_DATESTAMP = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}(T([01][0-9]|2[0-3]):[0-9]{2}:[0-9]{2}Z)?")
_SYNTAX = {
    "metadataPrefix": re.compile(_WORD),
    "set": re.compile(rf"{_WORD}(:{_WORD})*"),
    "from": _DATESTAMP,
    "until": _DATESTAMP,
}


class ProtocolError(Exception):
    """The protocol's messages are for programs and their keepers, so they are in English only."""

    def __init__(self, code: str, text: str) -> None:
        super().__init__(code, text)
        self.code = code
        self.text = text


def read_arguments(given: "MultiDict[str, str]") -> dict[str, str]:
    verbs = given.getlist("verb")
    if len(verbs) != 1 or verbs[0] not in _VERBS:
        raise ProtocolError("badVerb", f"Give one verb: {', '.join(_VERBS)}.")
    required, optional = _VERBS[verbs[0]]
    for name, values in given.lists():
        if name not in ("verb", *required, *optional):
            raise ProtocolError("badArgument", f"{verbs[0]} takes no argument {name[:50]}.")
        if len(values) > 1:
            raise ProtocolError("badArgument", f"The argument {name} is repeated.")
        check_syntax(name, values[0])
    if "resumptionToken" in given:
        if len(given) > 2:
            raise ProtocolError("badArgument", "A resumptionToken takes no other argument.")
    elif missing := [name for name in required if name not in given]:
        raise ProtocolError("badArgument", f"{verbs[0]} needs the argument {missing[0]}.")
    return given.to_dict()


def check_syntax(name: str, value: str) -> None:
    is_blank = not value and name != "resumptionToken"
    if is_blank or xml_text(value) != value or (name in _SYNTAX and not _SYNTAX[name].fullmatch(value)):
        raise ProtocolError("badArgument", f"The value of {name} is not well formed.")


def read_period(arguments: Mapping[str, str]) -> tuple[datetime | None, datetime | None]:
    """The first and last moments asked for. ``until`` takes in the whole of its day or second."""
    start, end = arguments.get("from"), arguments.get("until")
    if start and end and len(start) != len(end):
        raise ProtocolError("badArgument", "from and until must have the same granularity.")
    first, last = _moment(start) if start else None, _moment(end) if end else None
    if first and last and first > last:
        raise ProtocolError("badArgument", "from is later than until.")
    if end and last:
        last += (timedelta(seconds=1) if "T" in end else timedelta(days=1)) - timedelta.resolution
    return first, last


def _moment(datestamp: str) -> datetime:
    try:
        return datetime.fromisoformat(datestamp).replace(tzinfo=UTC)
    except ValueError:
        raise ProtocolError("badArgument", f"There is no such time as {datestamp}.") from None
