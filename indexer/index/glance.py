"""The one read that a search makes before it asks the engine. It also vouches for what is kept in memory."""

from dataclasses import dataclass

from indexer.catalogue.database import Database
from indexer.catalogue.lookups import Lookup
from indexer.catalogue.memos import version_of
from indexer.catalogue.spellings import SPELLINGS_VERSION
from indexer.catalogue.usage import Headings
from indexer.index.ledger import SERVING, IndexState, read_state
from indexer.names.links import LINKS_VERSION, Links, links_at

_GLANCE = Lookup(SERVING.add_columns(version_of(SPELLINGS_VERSION), version_of(LINKS_VERSION)))


@dataclass(frozen=True, slots=True)
class Glance:
    index: IndexState
    #: Whether the catalogue has changes that the index lacks.
    is_behind: bool
    headings: Headings
    links: Links


def glance(database: Database, alias: str) -> Glance | None:
    """None while no index serves."""
    for *state, last_change, spellings, links in _GLANCE.rows(database, [alias]):
        index = read_state(*state)
        # A process of an earlier release changes the spellings and renews nothing.
        headings = Headings(database, (spellings, last_change))
        return Glance(index, (last_change or 0) > index.through, headings, links_at(database, links))
    return None
