"""Turns a writing's Markdown into HTML that holds no script, and no word of a closed record."""

import re
from collections.abc import Callable, Iterator

from markdown_it import MarkdownIt
from markdown_it.token import Token
from markupsafe import Markup

from indexer.access import Viewer
from indexer.archive import Archive
from portal.language import _
from portal.writings.targets import Link, Target, Targets
from portal.writings.topic import Topic

_ALLOWED_ADDRESS = re.compile(r"(?:https?|mailto|person|event|record):|[^:]*(?:[/?#]|$)", re.IGNORECASE)


class _Markdown(MarkdownIt):
    def validateLink(self, url: str) -> bool:
        return bool(_ALLOWED_ADDRESS.match(url))


# A page loads nothing from other hosts, so there are no images.
_MARKDOWN = _Markdown("commonmark", {"html": False, "breaks": True}).disable("image")

#: Text, or a link from its opening token to its closing one.
_Run = list[Token]


def rendered(text: str, archive: Archive, viewer: Viewer, topic: Topic) -> Markup:
    blocks = _MARKDOWN.parse(text)
    _lower_headings(blocks)
    lines = [(block, list(_runs(block.children))) for block in blocks if block.children]
    links = [_link(run) for _block, runs in lines for run in runs if run[0].type == "link_open"]
    targets = Targets(archive, viewer, topic, links)
    for block, runs in lines:
        block.children = [token for run in runs for token in _resolved(run, targets.of)]
    return Markup(_MARKDOWN.renderer.render(blocks, _MARKDOWN.options, {}))


def _lower_headings(blocks: list[Token]) -> None:
    """The page has the only h1, and the writing's top level follows it with no gap."""
    headings = [block for block in blocks if block.type.startswith("heading_")]
    levels = sorted({heading.tag for heading in headings})
    for heading in headings:
        heading.tag = f"h{min(levels.index(heading.tag) + 2, 6)}"


def _runs(tokens: list[Token]) -> Iterator[_Run]:
    run: _Run = []
    depth = 0
    for token in tokens:
        depth += (token.type == "link_open") - (token.type == "link_close")
        # An address in angle brackets may stand inside another link; it is left as text.
        if not token.type.startswith("link_") or depth == (token.type == "link_open"):
            run.append(token)
        if not depth:
            yield run
            run = []


def _link(run: _Run) -> Link:
    words = "" if run[0].markup == "autolink" else "".join(token.content for token in run).strip()
    return Link(str(run[0].attrs["href"]), words)


def _resolved(run: _Run, target_of: Callable[[Link], Target | None]) -> _Run:
    if run[0].type != "link_open":
        return run
    link = _link(run)
    target = target_of(link)
    if target is None:
        # The link's own words go too: they are often the record's title.
        return [_text(_("[record not available]"))]
    words = run[1:-1] if link.words else [_text(target.title)]
    if target.url is None:
        return words
    run[0].attrs["href"] = target.url
    return [run[0], *words, run[-1]]


def _text(content: str) -> Token:
    return Token("text", "", 0, content=content)
