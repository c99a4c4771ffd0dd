import pytest
import sqlalchemy as sa
from click.testing import CliRunner

from indexer.access import Role
from indexer.errors import BadInput, Conflict
from portal.accounts.account import Account
from portal.accounts.register import Register
from portal.accounts.tables import accounts
from portal.commands.main import main
from tests.support.forms import Form
from tests.support.office import PASSWORD, sign_in
from tests.support.site import ADMIN, CATALOGUER, MEMBER


@pytest.fixture
def register(office, quick_hashes):
    return Register(office.archive)


@pytest.fixture
def user(office):
    def run(*words, typed=PASSWORD):
        environment = {"DIANCANG_HOME": str(office.archive.settings.home)}
        return CliRunner().invoke(main, ["user", *words], input=f"{typed}\r\n", env=environment)

    return run


def test_the_first_admin_is_added_by_command_with_an_argon2_hash(office, user):
    assert user("add", "館長", "--role", "admin", "--password-stdin").exit_code == 0
    with office.archive.database.reading() as connection:
        assert connection.scalar(sa.select(accounts.c.password_hash)).startswith("$argon2id$v=19$m=65536")
    assert sign_in(office.client(), "館長").location == "/staff"


def test_commands_list_disable_enable_and_set_a_password(office, register, user):
    user("add", "mei", "--role", "cataloguer", "--collection", "tahr", "--password-stdin")
    user("disable", "mei")
    assert user("list").output == "mei\tcataloguer\tdisabled\ttahr\n"
    user("enable", "mei")
    for _ in range(5):
        sign_in(office.client(), "mei", "forgotten")
    user("password", "mei", "--password-stdin", typed="battery staple")
    assert sign_in(office.client(), "mei", "battery staple").status_code == 303


@pytest.mark.parametrize(
    ("words", "typed", "cause"),
    [
        ("add mei --role member --password-stdin", "short", "from 8 to"),
        ("add meimeimei --role member --password-stdin", "MeiMeiMei", "differ from the name"),
        ("add mei --role member", PASSWORD, "--password-stdin"),
        ("add mei --role admin --collection tahr --password-stdin", PASSWORD, "Only a cataloguer"),
        ("add mei --role cataloguer --collection tar --password-stdin", PASSWORD, "no collection tar"),
        ("disable mei", "", "no account named mei"),
    ],
)
def test_a_wrong_command_says_why_and_adds_nobody(register, user, words, typed, cause):
    result = user(*words.split(), typed=typed)
    assert result.exit_code != 0
    assert cause in result.output
    assert register.all() == []


@pytest.mark.parametrize("name", ["", "..", "a/b", "(OAI-PMH harvest)", "Operator", "a\u202eb", "x" * 65])
def test_a_name_that_could_mislead_is_refused(register, name):
    with pytest.raises(BadInput):
        register.add(name, PASSWORD, "member")


def test_names_that_differ_only_in_case_or_width_are_one(register):
    register.add("Mei", PASSWORD, "member")
    with pytest.raises(Conflict):
        register.add("ｍｅｉ", PASSWORD, "admin")


def test_an_admin_adds_and_changes_an_account_in_the_browser(office, register):
    client = office.client(ADMIN)
    typed = {"name": "小美", "role": "cataloguer", "collection": ["tahr", "dc"], "password": PASSWORD}
    refused = Form.at(client, "/staff/accounts").fill(typed).again(400)
    assert refused.fill({"password": PASSWORD, "again": PASSWORD}).send().status_code == 303
    assert register.all() == [Account("小美", Role.CATALOGUER, frozenset({"tahr", "dc"}), False)]
    Form.at(client, "/staff/accounts/小美").fill({"role": "member"}).send()
    assert register.all() == [Account("小美", Role.MEMBER, frozenset(), False)]


def test_the_last_admin_can_be_neither_demoted_nor_disabled(office, register):
    register.add("first", PASSWORD, "admin")
    register.add("second", PASSWORD, "admin")
    register.set_disabled("second", True)
    form = Form.at(office.client(ADMIN), "/staff/accounts/first")
    assert form.fill({"role": "member"}).send().status_code == 409
    with pytest.raises(Conflict):
        register.set_disabled("first", True)
    assert register.get("first") == Account("first", Role.ADMIN, frozenset(), False)


@pytest.mark.parametrize("viewer", [MEMBER, CATALOGUER])
def test_only_admins_manage_accounts(office, register, viewer):
    register.add("mei", PASSWORD, "member")
    client = office.client(viewer)
    data = {"csrf_token": Form.at(client, "/sign-in").data["csrf_token"], "role": "admin"}
    for url in ("/staff/accounts", "/staff/accounts/mei"):
        assert (client.get(url).status_code, client.post(url, data=data).status_code) == (403, 403)
