"""Saves a table in the ways that people do, and imports it with no engine."""

import csv
import io
import zipfile
from datetime import date
from itertools import count
from xml.sax.saxutils import escape

import openpyxl
import pytest
import xlwt

from indexer.access import OPERATOR
from indexer.archive import Archive
from indexer.importing import ImportOptions, import_files
from indexer.settings import Settings

_ODF = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table", "text")
)


def as_text(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **({"lineterminator": "\n"} | dialect)).writerows(rows)
    return text.getvalue()


def as_xlsx(rows, prepare=lambda sheet: None):
    book, out = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    prepare(book.active)
    book.save(out)
    return out.getvalue()


def as_xls(rows):
    book, out = xlwt.Workbook(), io.BytesIO()
    sheet, day = book.add_sheet("目錄"), xlwt.easyxf(num_format_str="yyyy/m/d")
    for at, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(at, column, cell, *([day] if isinstance(cell, date) else []))
    book.save(out)
    return out.getvalue()


def as_ods(rows):
    return ods_of(
        "".join(f"<table:table-row>{''.join(map(_ods_cell, row))}</table:table-row>" for row in rows)
    )


def ods_of(markup):
    body = f'<office:spreadsheet><table:table table:name="目錄">{markup}</table:table></office:spreadsheet>'
    content = f"<office:document-content {_ODF}><office:body>{body}</office:body></office:document-content>"
    return zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content})


def _ods_cell(cell):
    if isinstance(cell, date):
        kind, shown = f'"date" office:date-value="{cell}"', f"{cell:%m/%d/%y}"
    elif isinstance(cell, str):
        kind, shown = '"string"', cell
    else:
        kind, shown = f'"float" office:value="{cell}"', str(cell)
    lines = "".join(f"<text:p>{escape(line)}</text:p>" for line in shown.split("\n"))
    return f"<table:table-cell office:value-type={kind}>{lines}</table:table-cell>"


def zipped(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as package:
        for name, content in members.items():
            package.writestr(name, content)
    return out.getvalue()


def letter(identifier, title="家書", access="完全開放", **more):
    """A row with all that the collection of letters and interviews requires."""
    return {
        "識別碼": identifier,
        "標題": title,
        "創作者": "測試計畫",
        "主題-內容類別": "家書",
        "描述-摘要": "一封信",
        "貢獻者-角色": "提供者",
        "貢獻者-名稱": "測試者",
        "日期": "2009-04-16",
        "型式": "文字",
        "數位檔連結-檔案名稱": "letter.jpg",
        "涵蓋範圍-地點": "台北",
        "權限-所有權人": "測試者",
        "權限-授權狀況": access,
    } | more


def table_of(*records):
    header = list(dict.fromkeys(column for record in records for column in record))
    return [header, *([record.get(column, "") for column in header] for record in records)]


class Desk:
    """An archive with no engine, and a folder to save files in."""

    def __init__(self, archive, folder):
        self.archive, self.folder = archive, folder
        self._numbers = count(1)

    def save(self, content):
        """Bytes, text, or rows. The extension never tells the format."""
        content = as_text(content) if isinstance(content, list) else content
        path = self.folder / f"file{next(self._numbers)}.dat"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def run(self, *contents, collection="dc", **options):
        paths = [self.save(content) for content in contents]
        return import_files(self.archive, self.archive.profile(collection), paths, ImportOptions(**options))

    def read(self, content, collection="dc", **options):
        """The records that a file would bring, with nothing written."""
        taken, profile = [], self.archive.profile(collection)
        options = ImportOptions(dry_run=True, **options)
        report = import_files(self.archive, profile, [self.save(content)], options, on_accepted=taken.extend)
        assert not report.refused, said(report)
        return taken

    def records(self):
        return {record.identifier: record for record in self.archive.catalogue.scan(OPERATOR)}

    def change(self, identifier, **changes):
        record = self.records()[identifier]
        with self.archive.catalogue.writing("test") as writer:
            writer.update(record, **changes)


def said(report):
    return "\n".join(
        f"{found.kind} {found.place.describe()} {found.column} {found.value} {found.cause}"
        for found in report.findings
    )


@pytest.fixture
def desk(tmp_path):
    with Archive(Settings(home=tmp_path / "home")) as archive:
        yield Desk(archive, tmp_path)


@pytest.fixture(scope="module")
def empty_desk(tmp_path_factory):
    """Shared by a module's tests: for dry runs and refusals."""
    folder = tmp_path_factory.mktemp("desk")
    with Archive(Settings(home=folder / "home")) as archive:
        yield Desk(archive, folder)
