"""Checks the page that a browser shows against WCAG 2.2 AA."""

from axe_playwright_python.sync_playwright import Axe

_RULES = {
    "runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"],
    "resultTypes": ["violations"],
}


def barriers(page):
    """What axe-core finds, and sideways scrolling, which it does not look for."""
    found = [
        f"{violation['id']}: {[node['target'] for node in violation['nodes']]}"
        for violation in Axe().run(page, options=_RULES).response["violations"]
    ]
    if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
        found.append("the page scrolls sideways")
    return found
