"""The manual's links and paths lead somewhere, and its maps of the pages and the packages are whole."""

import re
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
README = CHECKOUT / "README.md"
PAGES = {page: page.read_text(encoding="utf-8") for page in [README, *(CHECKOUT / "docs").glob("*.md")]}


def anchors(page):
    headings = re.findall(r"^#+ (.+)", PAGES[page], re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def links(page):
    """Those in code are examples."""
    for address in re.findall(r"\]\(([^):]+)\)", re.sub(r"`[^`\n]*`", "", PAGES[page])):
        path, _, anchor = address.partition("#")
        yield (page.parent / path).resolve() if path else page, anchor


def test_every_link_leads_to_its_page_and_heading():
    found = [(page.name, *link) for page in PAGES for link in links(page)]
    assert len(found) > 100
    assert [
        (name, to, at) for name, to, at in found if not to.exists() or (at and at not in anchors(to))
    ] == []


def test_every_path_in_the_tree_exists():
    paths = re.findall(r"`((?:indexer|portal|mappings|tests|benchmarks)/[\w./*-]*)`", "".join(PAGES.values()))
    assert paths
    assert [path for path in paths if not any(CHECKOUT.glob(path))] == []


def test_the_readme_leads_to_every_english_page():
    listed = {README, *(to for to, _ in links(README))}
    assert [page.name for page in PAGES if page not in listed and "zh-TW" not in page.name] == []


def test_the_architecture_places_every_package_once():
    table = PAGES[CHECKOUT / "docs" / "architecture.md"].partition("| Subject |")[2].partition("\n\n")[0]
    rows = [row.split("|")[2:4] for row in table.splitlines()[2:]]
    for column, folder in enumerate(("indexer", "portal")):
        placed = [name for row in rows for name in re.findall(r"`(\w+)`", row[column])]
        assert sorted(placed) == sorted(one.parent.name for one in (CHECKOUT / folder).glob("*/__init__.py"))
