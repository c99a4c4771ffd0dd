"""Renders a PDF's pages and takes their text layer."""

import math
import re
from collections.abc import Iterator
from contextlib import closing

import pypdfium2 as pdfium
from pypdfium2.raw import (
    FPDF_ERR_PASSWORD,
    FPDF_PAGEOBJ_IMAGE,
    FPDF_PAGEOBJ_PATH,
    FPDF_PAGEOBJ_TEXT,
    FPDFText_HasUnicodeMapError,
)

from indexer.media.decoding.job import Converted, Job, Page, collect_pages
from indexer.media.decoding.page_images import write_page, written_page
from indexer.media.faults import MOST_PAGES, Fault, FileFault

#: A4 at about 200 dots to the inch, whatever size the page claims: scans often claim a wrong one.
_PIXELS = 4_000_000
#: A scan is drawn with as many pixels as it has, up to this.
_MOST_PIXELS = 24_000_000
_LONGEST_SIDE = 20_000
#: A scan's text layer may hold no more than a page number or a library's stamp.
_FEWEST_CHARACTERS = 40
#: PDFium marks a hyphen at a line's end with U+0002 or U+FFFE.
_NOT_TEXT = re.compile("[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


def convert_document(job: Job) -> Converted:
    try:
        document = pdfium.PdfDocument(job.original)
    except pdfium.PdfiumError as error:
        raise FileFault(Fault.LOCKED if error.err_code == FPDF_ERR_PASSWORD else Fault.DAMAGED) from error
    with closing(document):
        if len(document) > MOST_PAGES:
            raise FileFault(Fault.TOO_MANY_PAGES)
        return collect_pages(job, _pages(job, document))


def _pages(job: Job, document: pdfium.PdfDocument) -> Iterator[Page]:
    for number, page in enumerate(document, 1):
        with closing(page):
            width, height = written_page(job, number) or write_page(
                job, number, page.render(scale=_scale(page)).to_pil().convert("RGB")
            )
            text = _text_layer(page.get_textpage())
            yield Page(number, width, height, _needs_ocr(page, text), text)


def _text_layer(layer: pdfium.PdfTextPage) -> str:
    """Where the fonts do not say which character a glyph is, as in many older PDFs, the text is noise."""
    count = layer.count_chars()
    unknown = sum(FPDFText_HasUnicodeMapError(layer, index) == 1 for index in range(count))
    return "" if unknown > count / 2 else _NOT_TEXT.sub("", layer.get_text_range()).strip()


def _scale(page: pdfium.PdfPage) -> float:
    width, height = page.get_size()
    scanned = max(
        (math.prod(image.get_px_size()) for image in page.get_objects([FPDF_PAGEOBJ_IMAGE])), default=0
    )
    pixels = min(max(_PIXELS, scanned), _MOST_PIXELS)
    return float(min(math.sqrt(pixels / (width * height)), _LONGEST_SIDE / max(width, height)))


def _needs_ocr(page: pdfium.PdfPage, text: str) -> bool:
    if sum(map(str.isalnum, text)) >= _FEWEST_CHARACTERS:
        return False
    # Letters may have been turned into outlines, but a rule under a heading is no reason for OCR.
    drawn = [FPDF_PAGEOBJ_IMAGE] if text else [FPDF_PAGEOBJ_IMAGE, FPDF_PAGEOBJ_PATH, FPDF_PAGEOBJ_TEXT]
    return any(True for _ in page.get_objects(drawn))
