"""A program written against a release keeps working.

``surface.py`` printed each list at the commit in its name. Lines that an earlier list holds are left out.
"""

import importlib
from functools import reduce
from pathlib import Path

from tests.promises.surface import flags, parameters, routes

LISTS = sorted(Path(__file__).parent.glob("names-*.txt"))
LINES = [line for path in LISTS for line in path.read_text("utf-8").splitlines()]


def by_position(words):
    return [word.rstrip("=") for word in words[: words.index("*") if "*" in words else None]]


def breaks(before, now):
    if by_position(now)[: len(by_position(before))] != by_position(before):
        return "its positional parameters have changed"
    if lost := {word.rstrip("=") for word in before} - {word.rstrip("=") for word in now} - {"*"}:
        return f"it has lost {lost}"
    if required := {word for word in now if not word.endswith("=")} - {*before, "*"}:
        return f"it requires {required}"
    return None


def faults(module_name, *entries):
    module = importlib.import_module(module_name)
    for entry in entries:
        name, bracket, listed = entry.removesuffix(")").partition("(")
        try:
            thing = reduce(getattr, name.split("."), module)
        except AttributeError:
            yield f"{module_name}.{name} is gone"
            continue
        if bracket and (fault := breaks(list(filter(None, listed.split(","))), parameters(thing) or [])):
            yield f"{module_name}.{name}: {fault}"


def test_every_function_class_and_parameter_is_still_there():
    modules = [line.split() for line in LINES if line.startswith(("indexer", "portal"))]
    assert len(modules) > 600
    assert [fault for words in modules for fault in faults(*words)] == []


def test_every_command_flag_and_route_is_still_there():
    listed = {line for line in LINES if not line.startswith(("indexer", "portal"))}
    assert "diancang import --dry-run" in listed
    assert listed - {*flags(), *routes()} == set()


def test_the_check_notices_each_kind_of_break():
    assert breaks(["a", "b="], ["a", "b=", "c=", "*", "d="]) is None
    for now in (["b", "a"], ["a"], ["a", "b"], ["a", "b=", "*", "c"], ["a", "*", "b="]):
        assert breaks(["a", "b="], now)
    assert list(faults("indexer.errors", "Gone")) == ["indexer.errors.Gone is gone"]
