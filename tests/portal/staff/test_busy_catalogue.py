"""A large import holds the write lock for longer than anyone else waits."""

import io

import pytest

from indexer.catalogue import database
from portal.accounts.register import Register
from tests.support.cataloguing import REPORT, TYPED_LETTER, save, staff_form
from tests.support.forms import Form
from tests.support.office import PASSWORD, open_office, sign_in
from tests.support.processes import eventually
from tests.support.site import ADMIN

pytestmark = pytest.mark.usefixtures("quick_hashes")

BUSY = "large import is being saved"


@pytest.fixture
def office(tmp_path, monkeypatch):
    monkeypatch.setattr(database, "WRITE_WAIT_SECONDS", 0.05)
    with open_office(tmp_path / "home") as opened:
        Register(opened.archive).add("Mei", PASSWORD, "cataloguer")
        yield opened


def refused(office, form, **button):
    with office.archive.database.writing():
        back = form.again(503, **button)
    assert BUSY in back.alerts
    return back


def test_a_record_comes_back_with_its_text_and_files_and_is_saved_later(office):
    form = staff_form(office, "new/waishengren").fill(TYPED_LETTER).choose({"a.txt": b"letter"})
    save(refused(office, form))
    values = office.record("waishengren", "000001").values
    assert (values["標題"], values["數位檔連結-檔案名稱"]) == (["另一封"], ["000001_A_001.txt"])


def test_signing_in_keeps_the_name_and_the_way_back(office):
    form = Form.at(office.client(), "/sign-in?lang=en&next=/staff/imports")
    back = refused(office, form.fill({"name": "Mei", "password": PASSWORD}))
    assert back.fill({"password": PASSWORD}).send().location == "/staff/imports"


def test_a_password_is_not_changed_but_signing_out_works(office):
    client = office.client()
    sign_in(client, "Mei")
    form = Form.at(client, "/account?lang=en")
    refused(office, form.fill({"current": PASSWORD, "password": "new password", "again": "new password"}))
    with office.archive.database.writing():
        assert client.post("/sign-out", data={"csrf_token": form.data["csrf_token"]}).status_code == 303
    assert client.get("/account").status_code == 302


def test_an_accounts_new_rights_stay_in_the_form(office):
    form = staff_form(office, "accounts/Mei", ADMIN).fill({"collection": ["tahr"]})
    assert refused(office, form).data.getlist("collection") == ["tahr"]


def test_deleting_and_withholding_say_that_they_were_not_done(office):
    office.add("tahr", REPORT, index=False)
    back = refused(office, staff_form(office, "delete/tahr/A001"))
    with office.archive.database.writing():
        assert BUSY in back.client.post("/staff/withhold/tahr/A001", data=back.data).text


def test_an_upload_keeps_its_matched_columns_until_it_can_be_imported(office):
    form = staff_form(office, "imports")
    client, sheet = form.client, (io.BytesIO("ref,name\na,甲\n".encode()), "list.csv")
    url = client.post("/staff/imports", data={**form.data, "collection": "dc", "files": sheet}).location

    def settled(holding):
        eventually(lambda: "Refresh" not in client.get(url).headers)
        return Form.at(client, url, holding)

    with office.archive.database.writing():
        settled("encoding").fill({"column-0": "識別碼", "column-1": "題名"}).send()
        settled("digest").send()
        failed = settled("encoding")
    assert BUSY in failed.response.text
    failed.send()
    settled("digest").send()
    eventually(lambda: "The records are saved" in client.get(url).text)
