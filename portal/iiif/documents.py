"""Builds a record's manifest and a page's image information."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

from flask import request

from indexer.access import VISITOR
from indexer.catalogue import Record
from indexer.media.addresses import file_path, record_path
from indexer.media.formats import Kind
from indexer.media.holdings import HeldFile
from indexer.media.sizes import Size, scaled
from indexer.profiles import Label, Profile, title_of
from portal.iiif.image_request import QUALITIES
from portal.links import absolute, record_url
from portal.media.leaves import Leaf
from portal.records.display import Line, full_display

Json = dict[str, Any]

PRESENTATION_CONTEXT = "http://iiif.io/api/presentation/3/context.json"
IMAGE_CONTEXT = "http://iiif.io/api/image/3/context.json"
_SERVICE = {"type": "ImageService3", "profile": "level2"}
_TILE = 1024


def service_url(record: Record, file: HeldFile, page: int) -> str:
    return _url(f"{file_path('iiif-image', record, file)}/{page}")


def image_information(service: str, full: tuple[int, int]) -> Json:
    halvings = ((max(full) - 1) // _TILE).bit_length()
    return {
        "@context": IMAGE_CONTEXT,
        "id": service,
        **_SERVICE,
        "protocol": "http://iiif.io/api/image",
        **_dimensions(full),
        "sizes": [_dimensions(size) for size in sorted({scaled(*full, size) for size in Size})],
        "tiles": [{"width": _TILE, "scaleFactors": [2**power for power in range(halvings + 1)]}],
        "extraQualities": QUALITIES[1:],
        "extraFeatures": ["mirroring"],
    }


def manifest(
    profile: Profile, leaves: Sequence[Leaf], sizes: Mapping[tuple[str, int], tuple[int, int]]
) -> Json:
    """Its metadata is the public's, even for staff: a manifest gets passed on to other tools."""
    record = leaves[0].record
    title = {"none": [title_of(profile, record.values)]}
    canvases = [_canvas(leaf, sizes[leaf.file.checksum, leaf.page]) for leaf in leaves]
    documents = [leaf.file for leaf in leaves if leaf.page == 1 and leaf.file.kind is Kind.PDF]
    return {
        "@context": PRESENTATION_CONTEXT,
        "id": _url(f"{record_path('iiif', record)}/manifest.json"),
        "type": "Manifest",
        "label": title,
        "metadata": [
            {"label": _both(row.label), "value": {"none": [_line(line) for line in row.lines]}}
            for row in full_display(profile, record, VISITOR)
        ],
        "requiredStatement": {"label": _both(Label("典藏", "Collection")), "value": _both(profile.name)},
        "homepage": [
            {"id": absolute(record_url(record)), "type": "Text", "label": title, "format": "text/html"}
        ],
        **({"rendering": [_rendering(record, file) for file in documents]} if documents else {}),
        "thumbnail": canvases[0]["thumbnail"],
        "items": canvases,
    }


def _canvas(leaf: Leaf, full: tuple[int, int]) -> Json:
    service = service_url(leaf.record, leaf.file, leaf.page)
    canvas = _url(f"{file_path('iiif', leaf.record, leaf.file)}/canvas/{leaf.page}")
    small = scaled(*full, Size.THUMBNAIL)
    painting = {
        "id": f"{canvas}/painting",
        "type": "Annotation",
        "motivation": "painting",
        "body": _image(service, "max", full),
        "target": canvas,
    }
    return {
        "id": canvas,
        "type": "Canvas",
        "label": {"none": [leaf.label]},
        **_dimensions(full),
        "thumbnail": [_image(service, f"{small[0]},{small[1]}", small)],
        "items": [{"id": f"{canvas}/page", "type": "AnnotationPage", "items": [painting]}],
    }


def _image(service: str, parameter: str, size: tuple[int, int]) -> Json:
    return {
        "id": f"{service}/full/{parameter}/0/default.jpg",
        "type": "Image",
        "format": "image/jpeg",
        **_dimensions(size),
        "service": [{"id": service, **_SERVICE}],
    }


def _rendering(record: Record, file: HeldFile) -> Json:
    address = _url(file_path("files", record, file))
    return {"id": address, "type": "Text", "label": {"none": [file.name]}, "format": file.media_type}


def _line(line: Line) -> str:
    text = " ".join("、".join(term.text for term in part.terms) for part in line.parts)
    text = f"{line.qualifier}：{text}" if line.qualifier else text
    # Clients take a value with a tag in it for HTML.
    return f"<span>{escape(text)}</span>" if "<" in text else text


def _both(label: Label) -> Json:
    return {"zh-Hant": [label.text("zh")], "en": [label.text("en")]}


def _dimensions(size: tuple[int, int]) -> Json:
    return {"width": size[0], "height": size[1]}


def _url(path: str) -> str:
    return absolute(request.script_root + path)
