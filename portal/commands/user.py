"""`diancang user`: manages accounts, the first administrator's above all."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

import click

from indexer.archive import Archive
from indexer.settings import Settings
from portal.accounts.account import ROLES, valid_name
from portal.accounts.register import Register

_password_stdin = click.option(
    "--password-stdin", is_flag=True, help="Read the password from the first line of standard input."
)


@click.group()
def user() -> None:
    """Add, list and change accounts."""


@user.command()
@click.argument("name")
@click.option("--role", required=True, type=click.Choice([role.value for role in ROLES]))
@click.option(
    "--collection", "keys", multiple=True, metavar="KEY", help="Limit a cataloguer to it. May be repeated."
)
@_password_stdin
def add(name: str, role: str, keys: tuple[str, ...], password_stdin: bool) -> None:
    """Add an account."""
    with _register() as register:
        account = register.add(valid_name(name), _password(password_stdin), role, keys)
    click.echo(f"Added {account.name} as {account.role}.")


@user.command("list")
def list_() -> None:
    """List the accounts: name, role, state and any collections, with tabs between."""
    with _register() as register:
        for account in register.all():
            state = "disabled" if account.disabled else "enabled"
            click.echo("\t".join([account.name, account.role, state, *sorted(account.collections)]))


@user.command()
@click.argument("name")
def disable(name: str) -> None:
    """Disable an account, and end its sign-ins."""
    with _register() as register:
        click.echo(f"Disabled {register.set_disabled(name, True).name}.")


@user.command()
@click.argument("name")
def enable(name: str) -> None:
    """Enable a disabled account."""
    with _register() as register:
        click.echo(f"Enabled {register.set_disabled(name, False).name}.")


@user.command()
@click.argument("name")
@_password_stdin
def password(name: str, password_stdin: bool) -> None:
    """Set an account's password, end its sign-ins, and forget its failed attempts."""
    with _register() as register:
        account = register.set_password(register.get(name).name, _password(password_stdin))
    click.echo(f"Changed the password of {account.name}.")


@contextmanager
def _register() -> Iterator[Register]:
    with Archive(Settings.from_environment()) as archive:
        yield Register(archive)


def _password(from_stdin: bool) -> str:
    if from_stdin:
        return sys.stdin.readline().rstrip("\r\n")
    if not sys.stdin.isatty():
        raise click.UsageError("There is no terminal to ask for a password on. Use --password-stdin.")
    return str(click.prompt("Password", hide_input=True, confirmation_prompt=True))
