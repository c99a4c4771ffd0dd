"""Makes catalogued text fit for XML, which has no way to write most control characters."""

import re
from typing import TypeAlias

from lxml import etree

Element: TypeAlias = etree._Element

_BREAKS = re.compile("[\x0b\x0c\x1c-\x1f]")
_FORBIDDEN = re.compile("[\x00-\x08\x0e-\x1b\ud800-\udfff\ufffe\uffff]")


def xml_text(text: str) -> str:
    """Controls that part words become spaces; the rest are dropped."""
    return _FORBIDDEN.sub("", _BREAKS.sub(" ", text))


def add_element(parent: Element, tag: str, text: str | None = None) -> Element:
    child = etree.SubElement(parent, tag)
    child.text = text and xml_text(text)
    return child
