"""OAI identifiers, by the guidelines for them: ``oai:DOMAIN:COLLECTION:IDENTIFIER``."""

import logging
import re
from urllib.parse import quote, unquote, urlsplit

from indexer.archive_parts import HasStorage
from indexer.catalogue import Record
from indexer.catalogue.memos import recall, remember
from indexer.settings import Settings

log = logging.getLogger(__name__)

NO_DOMAIN = "diancang.localhost"
_DOMAIN = re.compile(r"[a-z][a-z0-9-]*(\.[a-z][a-z0-9-]*)+")
#: The guidelines forbid escaping these.
_UNESCAPED = "-_.!~*'();/?:@&=+$,"
_MEMO = "oai-domains"


def domain_of(settings: Settings) -> str:
    return settings.oai_domain or _from_host(settings)


def oai_identifier(domain: str, record: Record) -> str:
    return f"oai:{domain}:{record.collection}:{quote(record.identifier, safe=_UNESCAPED)}"


def read_identifier(archive: HasStorage, identifier: str) -> tuple[str, str] | None:
    """The collection and our identifier, under any domain and escaping that was ever given out."""
    found = re.fullmatch(r"oai:([^:]+):([^:]+):(.+)", identifier, re.DOTALL)
    with archive.database.reading() as connection:
        earlier = recall(connection, _MEMO, [])
    ours = {domain_of(archive.settings), _from_host(archive.settings), NO_DOMAIN, *earlier}
    return (found[2], unquote(found[3])) if found and found[1] in ours else None


def announce_domain(archive: HasStorage) -> None:
    """Notes the domain for good, and warns of a public portal that has none of its own."""
    domain = domain_of(archive.settings)
    if domain == NO_DOMAIN:
        if archive.settings.base_url and not archive.settings.oai_domain:
            log.warning(
                "The host of DIANCANG_BASE_URL cannot stand in an OAI identifier, where each part of a "
                "domain starts with a letter. Identifiers use %s, as other portals' may. "
                "Set DIANCANG_OAI_DOMAIN.",
                NO_DOMAIN,
            )
        return
    with archive.database.reading() as connection:
        if domain in recall(connection, _MEMO, []):
            return
    with archive.database.writing() as connection:
        remember(connection, _MEMO, sorted({domain, *recall(connection, _MEMO, [])}))


def _from_host(settings: Settings) -> str:
    # Never the request's host: an identifier must not depend on how the portal was reached.
    host = urlsplit(settings.base_url or "").hostname or ""
    return host if _DOMAIN.fullmatch(host) else NO_DOMAIN
