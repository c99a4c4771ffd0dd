"""Writes one record's DACatalog document, in UTF-8 or Big5."""

from datetime import datetime
from functools import cache
from typing import Any

from lxml import etree

from indexer.crosswalk import ELEMENTS
from indexer.crosswalk.xml_text import Element, add_element, xml_text
from indexer.union_catalog.entry import Entry

ENCODINGS = ("utf-8", "big5")
#: Writes xmlns="", which keeps the elements out of the namespace of a document around them.
_NO_NAMESPACE: Any = {None: ""}
#: Symbols, then the common and the rarer characters. Vendors fill the rest of Big5 each in their own way.
_BIG5_CORE = ((0xA140, 0xA3BF), (0xA440, 0xC67E), (0xC940, 0xF9D5))
#: Symbols that Python writes and libxml2 cannot read.
_BIG5_GAPS = (b"\xa1\x5a", b"\xa1\xc3", b"\xa1\xc5")


def dacatalog(entry: Entry, made_at: datetime, *, embedded: bool = False) -> Element:
    profile = entry.profile
    root = etree.Element("DACatalog", nsmap=_NO_NAMESPACE if embedded else None)
    admin = etree.SubElement(root, "AdminDesc")
    project = add_element(admin, "Project", profile.project)
    project.set("Creator", xml_text(profile.institution))
    project.set("GenDate", f"{made_at.astimezone():%Y-%m-%d %H:%M:%S}")
    catalog = etree.SubElement(admin, "Catalog")
    for path in profile.union_catalog_paths:
        add_element(catalog, "Record", path)
    add_element(admin, "DigiArchiveID", f"{profile.key}:{entry.record.identifier}")
    add_element(admin, "Hyperlink", entry.link)
    for icon in entry.icons:
        add_element(admin, "ICON", icon)
    description = etree.SubElement(root, "MetaDesc")
    for name in ELEMENTS:
        if name in entry.elements:
            add_element(description, name.capitalize(), "\n".join(entry.elements[name]))
    return root


def serialise(document: Element, encoding: str) -> bytes:
    text = etree.tostring(document, encoding="unicode", pretty_print=True)
    if encoding == "big5":
        return b'<?xml version="1.0" encoding="Big5"?>\n' + b"".join(map(_in_big5, text))
    return b'<?xml version="1.0" encoding="UTF-8"?>\n' + text.encode()


@cache
def _in_big5(character: str) -> bytes:
    """A numeric reference for each character that some reader of Big5 would take for another."""
    if character.isascii():
        return character.encode()
    code = character.encode("big5", "ignore")
    is_core = any(first <= int.from_bytes(code) <= last for first, last in _BIG5_CORE)
    if (
        is_core
        and code not in _BIG5_GAPS
        and code.decode("big5") == code.decode("cp950", "ignore") == character
    ):
        return code
    return f"&#{ord(character)};".encode()
