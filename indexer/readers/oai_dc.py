"""Reads one Dublin Core record: from an OAI-PMH response, bare, or in the Union Catalog's DACatalog."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from indexer.readers.safe_xml import Element, local_name, text_of

#: The DCMI terms that refine each element. Providers mix them into ``oai_dc``.
_REFINEMENTS = {
    "title": "alternative",
    "description": "abstract tableOfContents",
    "date": "available created dateAccepted dateCopyrighted dateSubmitted issued modified valid",
    "format": "extent medium",
    "identifier": "bibliographicCitation",
    "relation": "conformsTo hasFormat hasPart hasVersion isFormatOf isPartOf isReferencedBy isReplacedBy "
    "isRequiredBy isVersionOf references replaces requires",
    "coverage": "spatial temporal",
    "rights": "accessRights license rightsHolder",
}
_ELEMENT_OF = {term.lower(): name for name, terms in _REFINEMENTS.items() for term in terms.split()}
#: The Union Catalog's lines often begin with their field's name: 識別碼：000003.
_LABEL = re.compile(r"^[\u4e00-\u9fff]{2,8}：")


@dataclass(frozen=True, slots=True)
class DublinCoreRecord:
    identifier: str
    #: Values by lower-case element name, each once. ``identifier`` holds the record's other identifiers.
    elements: Mapping[str, list[str]]
    deleted: bool = False


def read_oai_record(record: Element) -> DublinCoreRecord:
    """Named by its header: a ``dc:identifier`` is often an ISSN or a citation that many records share."""
    header = record.find("{*}header")
    deleted = header is not None and header.get("status") == "deleted"
    elements = _elements(record.iterfind("{*}metadata/{*}dc/*"))
    return _named(elements, record.findtext("{*}header/{*}identifier"), deleted)


def read_bare_record(dc: Element) -> DublinCoreRecord:
    return _named(_elements(dc.iterfind("*")))


def read_dacatalog(document: Element) -> DublinCoreRecord:
    """Named by its Identifier, or for want of one by its DigiArchiveID."""
    elements = _elements(document.iterfind("{*}MetaDesc/*"))
    elements["identifier"] = [_LABEL.sub("", text) for text in elements.get("identifier", [])]
    for name in ("DigiArchiveID", "Hyperlink"):
        elements["identifier"].append(document.findtext(f"{{*}}AdminDesc//{{*}}{name}") or "")
    return _named(elements)


def _elements(children: Iterable[Element]) -> dict[str, list[str]]:
    found: dict[str, dict[str, None]] = {}
    for child in children:
        if text := text_of(child):
            name = local_name(child).lower()
            found.setdefault(_ELEMENT_OF.get(name, name), {})[text] = None
    return {name: list(texts) for name, texts in found.items()}


def _named(
    elements: dict[str, list[str]], given: str | None = None, deleted: bool = False
) -> DublinCoreRecord:
    identifiers = [line.strip() for text in elements.pop("identifier", []) for line in text.splitlines()]
    identifier = (given or "").strip() or next(iter(identifiers), "")
    if others := [other for other in dict.fromkeys(identifiers) if other and other != identifier]:
        elements["identifier"] = others
    return DublinCoreRecord(identifier, elements, deleted)
