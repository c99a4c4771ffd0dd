"""Adds, lists and changes accounts, and never leaves an archive without the administrator it had."""

from collections.abc import Collection, Mapping

import orjson
import sqlalchemy as sa

from indexer.access import Role
from indexer.archive_parts import HasCatalogue
from indexer.errors import BadInput, Conflict, NotFound
from indexer.messages import Message
from portal.accounts.account import ROLES, Account, name_key, read_account, valid_name
from portal.accounts.passwords import hash_password
from portal.accounts.tables import accounts, sign_ins
from portal.accounts.throttle import forget_attempts

_ACTIVE_ADMINS = sa.select(sa.func.count()).where(accounts.c.role == Role.ADMIN, ~accounts.c.disabled)


class Register:
    def __init__(self, archive: HasCatalogue) -> None:
        self._archive = archive
        self._database = archive.database

    def all(self) -> list[Account]:
        with self._database.reading() as connection:
            return list(map(read_account, connection.execute(accounts.select().order_by(accounts.c.key))))

    def get(self, name: str) -> Account:
        with self._database.reading() as connection:
            return _stored(connection, name)

    def add(self, name: str, password: str, role: str, collections: Collection[str] = ()) -> Account:
        name = valid_name(name)
        rights, password_hash = self._rights(role, collections), hash_password(name, password)
        with self._database.writing() as connection:
            insert_account(connection, name, password_hash, rights)
            return _stored(connection, name)

    def set_rights(self, name: str, role: str, collections: Collection[str] = ()) -> Account:
        """Counts from the account's next request."""
        return self._change(name, self._rights(role, collections), signs_out=False)

    def set_disabled(self, name: str, disabled: bool) -> Account:
        return self._change(name, {"disabled": disabled}, signs_out=disabled)

    def set_password(self, name: str, password: str) -> Account:
        return self._change(name, {"password_hash": hash_password(name, password)}, signs_out=True)

    def _rights(self, role: str, collections: Collection[str]) -> dict[str, object]:
        if role not in ROLES:
            raise BadInput(Message("Choose a role from: %(roles)s.", roles=", ".join(ROLES)))
        if collections and role != Role.CATALOGUER:
            raise BadInput(Message("Only a cataloguer can be limited to some collections."))
        keys = sorted({self._archive.profile(key).key for key in collections})
        return {"role": role, "collections": orjson.dumps(keys).decode()}

    def _change(self, name: str, cells: dict[str, object], *, signs_out: bool) -> Account:
        with self._database.writing() as connection:
            key = name_key(_stored(connection, name).name)
            had_admin = connection.scalar(_ACTIVE_ADMINS)
            connection.execute(accounts.update().where(accounts.c.key == key).values(cells))
            if had_admin and not connection.scalar(_ACTIVE_ADMINS):
                raise Conflict(Message("This is the last administrator. Add or enable another one first."))
            if signs_out:
                connection.execute(sign_ins.delete().where(sign_ins.c.account == key))
                forget_attempts(connection, name)
            return _stored(connection, name)


def insert_account(
    connection: sa.Connection, name: str, password_hash: str, rights: Mapping[str, object]
) -> None:
    key = name_key(name)
    if taken := connection.scalar(sa.select(accounts.c.name).where(accounts.c.key == key)):
        raise Conflict(Message("There is already an account named %(name)s.", name=taken))
    connection.execute(
        accounts.insert().values(key=key, name=name, password_hash=password_hash, disabled=False, **rights)
    )


def _stored(connection: sa.Connection, name: str) -> Account:
    if row := connection.execute(accounts.select().where(accounts.c.key == name_key(name))).first():
        return read_account(row)
    raise NotFound(Message("There is no account named %(name)s.", name=name))
