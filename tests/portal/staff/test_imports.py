import io
import os
import time
from dataclasses import replace

import lxml.html
import pytest
from flask import g

from indexer.access import Role, Viewer
from indexer.importing import Kind
from indexer.readers import limits
from portal.staff.imports import runner
from portal.staff.imports.job import State
from portal.staff.imports.store import JobFolder
from tests.support.accessibility import barriers
from tests.support.browser import PHONE, served
from tests.support.processes import eventually
from tests.support.sheets import Desk, as_text, letter, table_of
from tests.support.site import CATALOGUER, MEMBER

FOREIGN = "ref,name,shelf\na,戒嚴令,3F\n"
MATCHED = {"column-0": "識別碼", "column-1": "題名", "column-2": ""}


class Clerk:
    """Fills in the forms that the pages offer, in English."""

    def __init__(self, site):
        self.client = site.client(CATALOGUER)
        self.url = None

    def upload(self, text, collection="dc", name="目錄.csv"):
        form = lxml.html.fromstring(self.client.get("/staff/imports?lang=en").text).forms[-1]
        data = {"collection": collection, "files": (io.BytesIO(text.encode()), name)}
        self.url = self.client.post(form.action, data=dict(form.form_values()) | data).location
        return self.settled()

    def settled(self):
        eventually(lambda: "Refresh" not in self.client.get(self.url).headers)
        self.page = lxml.html.fromstring(self.client.get(self.url).text)
        return " ".join(self.page.text_content().split())

    def offers(self, action):
        return [form for form in self.page.forms if form.action.endswith(action)]

    def send(self, action, **fields):
        (form,) = self.offers(action)
        assert self.client.post(form.action, data=dict(form.form_values()) | fields).status_code == 303
        return self.settled()


@pytest.fixture
def clerk(site):
    return Clerk(site)


def test_an_upload_is_previewed_field_by_field_and_written_only_when_confirmed(site, clerk):
    site.add("dc", {"識別碼": "a", "題名": "舊題"})
    preview = clerk.upload("識別碼,題名\na,<b>戒嚴</b>\nb,解嚴\nc,\n")
    assert all(words in preview for words in ("舊題<b>戒嚴</b>", "b 解嚴", "目錄.csv, row 4"))
    assert site.record("dc", "a").values["題名"] == ["舊題"]
    assert "Nothing was imported" in clerk.send("confirm")
    assert "can be searched" in clerk.send("confirm", skip_invalid="on")
    assert sorted(site.found({"q": "嚴"})) == ["a", "b"]
    assert site.record("dc", "b").created_by == CATALOGUER.name
    assert not list(site.archive.settings.home.glob("imports/*/uploads"))


def test_matched_columns_are_remembered_for_the_next_file(site, clerk):
    clerk.upload(FOREIGN)
    assert not clerk.offers("confirm")
    clerk.send("check", **MATCHED)
    clerk.send("confirm")
    assert "as they were last time" in clerk.upload(FOREIGN.replace("\na,", "\nb,"))
    clerk.send("confirm")
    assert site.found({"q": "戒嚴"}) == ["a", "b"]


def test_opening_a_record_needs_its_own_tick(site, clerk):
    site.add("waishengren", letter("000001", access="不開放"))
    assert "visible to everyone" in clerk.upload(as_text(table_of(letter("000001"))), "waishengren")
    clerk.send("confirm")
    assert site.found() == []
    clerk.send("confirm", allow_opening="on")
    assert site.found() == ["000001"]


def test_an_edit_made_after_the_preview_brings_a_new_preview(site, clerk):
    site.add("dc", {"識別碼": "a", "題名": "舊題"})
    clerk.upload("識別碼,題名\na,新題\n")
    site.change("dc", "a", {"題名": "同事所改"})
    page = clerk.send("confirm")
    assert "changed after the preview" in page
    assert "同事所改新題" in page
    assert site.record("dc", "a").values["題名"] == ["同事所改"]


def test_a_long_import_shows_its_progress_to_any_worker(site, clerk, monkeypatch):
    clerk.upload("識別碼,題名\na,戒嚴令\n")
    monkeypatch.setattr(runner, "_WAIT_SECONDS", 0)
    (form,) = clerk.offers("confirm")
    with site.archive.database.writing():
        for _ in range(2):
            clerk.client.post(form.action, data=dict(form.form_values()))
        del site.app
        other = site.client(CATALOGUER)
        eventually(lambda: "Records so far: 1" in other.get(f"{clerk.url}?lang=en").text)
        assert other.get(clerk.url).headers["Refresh"]
    assert "can be searched" in clerk.settled()


def test_work_that_died_with_its_server_says_so_and_can_be_taken_up_again(site, clerk):
    clerk.upload("識別碼,題名\na,戒嚴令\n")
    folder = JobFolder(site.archive.settings.home, clerk.url.rpartition("/")[2])
    folder.save(replace(folder.load(), state=State.RUNNING))
    assert "The server stopped" in clerk.settled()
    assert "a 戒嚴令" in clerk.send("check")


def test_every_row_of_a_long_preview_can_be_reached(clerk):
    assert "n249" not in clerk.upload("識別碼,題名\n" + "".join(f"n{number},甲\n" for number in range(250)))
    for _ in range(2):
        (clerk.url,) = clerk.page.xpath("//a[.='Show more rows']/@href")
        page = clerk.settled()
    assert "n249" in page


def test_an_uploads_name_cannot_leave_its_folder_and_discarding_removes_it(site, clerk):
    home = site.archive.settings.home
    clerk.upload(FOREIGN, name="../../../../list.csv")
    assert [path.parent.parent.name for path in home.parent.rglob("list.csv")] == ["uploads"]
    clerk.send("discard")
    assert list(home.glob("imports/*")) == []


def test_an_upload_left_for_a_week_is_removed_though_no_staff_come_back(site, clerk):
    clerk.upload(FOREIGN)
    (abandoned,) = site.archive.settings.home.glob("imports/*")
    clerk.upload(FOREIGN)
    os.utime(abandoned, (time.time() - 8 * 24 * 3600,) * 2)
    del site.app
    site.client().get("/healthz")
    assert not abandoned.exists()
    assert "ref" in clerk.settled()


@pytest.mark.parametrize("viewer", [None, MEMBER, Viewer("other", Role.CATALOGUER, frozenset({"tahr"}))])
def test_only_the_collections_staff_see_uploads_and_exports(site, clerk, viewer):
    clerk.upload("識別碼,題名\na,戒嚴令\n")
    site.app.config["WTF_CSRF_ENABLED"] = False
    client = site.client(viewer)
    answers = [client.get(url) for url in (clerk.url, "/staff/exports/dc.csv", "/staff/templates/dc.xlsx")]
    answers += [client.post(f"{clerk.url}/{action}") for action in ("check", "confirm", "discard")]
    answers.append(client.post("/staff/imports", data={"collection": "dc"}))
    assert {answer.status_code for answer in answers} <= ({403} if viewer else {302, 303, 401})
    assert "目錄.csv" not in client.get("/staff/imports").text


def test_an_upload_with_no_token_or_past_the_limit_is_not_kept(site, clerk, monkeypatch):
    def status():
        data = {"collection": "dc", "files": (io.BytesIO(FOREIGN.encode()), "list.csv")}
        return clerk.client.post("/staff/imports", data=data).status_code

    assert status() == 400
    monkeypatch.setattr(limits, "FILE_BYTES", 10)
    assert status() == 413
    assert list(site.archive.settings.home.glob("imports/*")) == []


def test_every_download_on_the_page_imports_again(site, clerk, tmp_path):
    site.add("dc", {"識別碼": "a", "題名": "甲"}, index=False)
    links = site.page("/staff/imports", CATALOGUER).xpath("//a[contains(@href, '/dc.')]/@href")
    reports = [Desk(site.archive, tmp_path).run(clerk.client.get(link).data) for link in links]
    assert [(r.refused, r.counts[Kind.UNCHANGED]) for r in reports] == [(False, 0), *[(False, 1)] * 3]


def test_staff_match_columns_and_import_in_a_browser(site, page, tmp_path):
    site.app.before_request(lambda: setattr(g, "viewer", CATALOGUER))
    (tmp_path / "list.csv").write_text(FOREIGN, encoding="utf-8")
    page.set_viewport_size(PHONE)
    with served(site.app) as address:
        page.goto(f"{address}/staff/imports?lang=en")
        page.get_by_label("Import into").select_option("dc")
        page.get_by_label("Files to import").set_input_files(tmp_path / "list.csv")
        page.get_by_role("button", name="Upload and preview").click()
        for name, column in {"ref": "識別碼", "name": "題名", "shelf": ""}.items():
            page.get_by_label(name, exact=True).select_option(value=column)
        page.get_by_role("button", name="Check again").click()
        page.get_by_role("button", name="Import 1 record").wait_for()
        assert barriers(page) == []
        page.get_by_role("button", name="Import 1 record").click()
        page.get_by_text("The records are saved and can be searched.").wait_for()
    assert site.found({"q": "戒嚴"}) == ["a"]
