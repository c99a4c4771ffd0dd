"""The manual names every setting, command and flag, and no setting that does not exist."""

import re
from dataclasses import fields
from pathlib import Path

import click
import pytest

from indexer.settings import Settings
from portal.commands.main import main

CHECKOUT = Path(__file__).resolve().parents[1]
PAGES = [page.read_text(encoding="utf-8") for page in sorted((CHECKOUT / "docs").rglob("*.md"))]
SETTINGS = {f"DIANCANG_{field.name.upper()}" for field in fields(Settings)}


def commands(command=main, words="diancang"):
    if not isinstance(command, click.Group):
        yield pytest.param(words, command, id=words)
        return
    context = click.Context(command)
    for name in command.list_commands(context):
        yield from commands(command.get_command(context, name), f"{words} {name}")


def mentions(text, words):
    return re.search(rf"{re.escape(words)}(?![\w-])", text)


def test_the_table_of_settings_lists_exactly_those_that_exist():
    page = (CHECKOUT / "docs" / "operating.md").read_text(encoding="utf-8")
    assert set(re.findall(r"^\| `(DIANCANG_\w+)`", page, re.MULTILINE)) == SETTINGS


def test_no_page_names_a_setting_that_does_not_exist():
    text = "\n".join([*PAGES, (CHECKOUT / "README.md").read_text(encoding="utf-8")])
    assert set(re.findall(r"DIANCANG_(?!TEST_)[A-Z_]+", text)) <= SETTINGS


@pytest.mark.parametrize(("words", "command"), list(commands()))
def test_a_command_is_documented_with_all_its_flags(words, command):
    pages = "\n".join(page for page in PAGES if mentions(page, words))
    assert pages, f"no page under docs/ mentions {words}"
    flags = [max(option.opts, key=len) for option in command.params if isinstance(option, click.Option)]
    assert [flag for flag in flags if not mentions(pages, flag)] == []
