"""Builds XML elements from any text: what XML cannot hold is left out here, once for all."""

from dataclasses import dataclass

from lxml import etree

from indexer.crosswalk.xml_text import Element as Element
from indexer.crosswalk.xml_text import xml_text


@dataclass(frozen=True, slots=True)
class Namespace:
    uri: str
    #: None makes it the document's default.
    prefix: str | None = None

    def __call__(self, tag: str, /, *content: Element | str, **attributes: str) -> Element:
        cleaned = {name: xml_text(value) for name, value in attributes.items()}
        # The stubs lack None as a key.
        element = etree.Element(f"{{{self.uri}}}{tag}", cleaned, {self.prefix: self.uri})  # type: ignore[dict-item]
        for part in content:
            if isinstance(part, str):
                element.text = xml_text(part)
            else:
                element.append(part)
        return element
