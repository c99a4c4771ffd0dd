"""The metadata formats that records are offered in."""

from collections.abc import Callable
from dataclasses import dataclass

from lxml import etree

from indexer.crosswalk.xml_text import Element, add_element
from indexer.union_catalog.document import dacatalog
from indexer.union_catalog.entry import Entry

XSI = "http://www.w3.org/2001/XMLSchema-instance"
SCHEMA_LOCATION = f"{{{XSI}}}schemaLocation"
_DC = "http://purl.org/dc/elements/1.1/"
_OAI_DC = "http://www.openarchives.org/OAI/2.0/oai_dc/"
_OAI_DC_SCHEMA = "http://www.openarchives.org/OAI/2.0/oai_dc.xsd"


@dataclass(frozen=True, slots=True)
class Format:
    namespace: str
    #: An address of ours if it starts with a slash.
    schema: str
    write: Callable[[Entry], Element]
    #: Whether only the records that the Union Catalog would take are offered.
    is_selective: bool = False

    def offers(self, entry: Entry) -> bool:
        return not (self.is_selective and entry.refusal)


def oai_dc_of(elements: dict[str, list[str]]) -> Element:
    root = etree.Element(f"{{{_OAI_DC}}}dc", nsmap={"oai_dc": _OAI_DC, "dc": _DC, "xsi": XSI})
    root.set(SCHEMA_LOCATION, f"{_OAI_DC} {_OAI_DC_SCHEMA}")
    for name, lines in elements.items():
        for line in lines:
            add_element(root, f"{{{_DC}}}{name}", line)
    return root


def _oai_dc(entry: Entry) -> Element:
    return oai_dc_of(entry.elements | {"identifier": [*entry.elements.get("identifier", ()), entry.link]})


def _dacatalog(entry: Entry) -> Element:
    return dacatalog(entry, entry.record.stamped_at, embedded=True)


FORMATS = {
    "oai_dc": Format(_OAI_DC, _OAI_DC_SCHEMA, _oai_dc),
    "dacatalog": Format("", "/static/dacatalog.xsd", _dacatalog, is_selective=True),
}
