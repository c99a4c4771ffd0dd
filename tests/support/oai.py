"""Asks a portal's OAI-PMH endpoint, and backdates its catalogue."""

from functools import cache

import sqlalchemy as sa
from lxml import etree

from indexer.catalogue.tables import commits
from tests.support.shared import shared_file

NAMESPACES = {"o": "http://www.openarchives.org/OAI/2.0/", "dc": "http://purl.org/dc/elements/1.1/"}


class Answer:
    def __init__(self, response):
        assert (response.status_code, response.mimetype) == (200, "text/xml")
        self.root = etree.fromstring(response.data)

    def all(self, path):
        return self.root.xpath(path, namespaces=NAMESPACES)

    @property
    def error(self):
        return "".join(self.all("o:error/@code"))

    @property
    def names(self):
        """The records' own identifiers."""
        return [text.split(":", 3)[3] for text in self.all("//o:header/o:identifier/text()")]

    @property
    def token(self):
        return "".join(self.all("//o:resumptionToken/text()"))


def ask(site, verb, viewer=None, **arguments):
    arguments = {name.rstrip("_"): value for name, value in arguments.items()}
    return Answer(site.client(viewer).get("/oai", query_string={"verb": verb} | arguments))


def backdate(site, moment):
    """Makes all that was written after ``moment`` look as if it was written then."""
    with site.archive.database.writing() as connection:
        connection.execute(sa.update(commits).where(commits.c.at > moment).values(at=moment))


class _LocalSchemas(etree.Resolver):
    def resolve(self, url, public_id, context):
        return self.resolve_filename(str(shared_file(f"schemas/{url.rpartition('/')[2]}")), context)


@cache
def official_schema():
    shared_file("schemas/OAI-PMH.xsd")
    parser = etree.XMLParser()
    parser.resolvers.add(_LocalSchemas())
    imports = "".join(
        f'<import namespace="{NAMESPACES["o"]}{suffix}" schemaLocation="{name}.xsd"/>'
        for suffix, name in (("", "OAI-PMH"), ("oai_dc/", "oai_dc"), ("oai-identifier", "oai-identifier"))
    )
    return etree.XMLSchema(
        etree.XML(f'<schema xmlns="http://www.w3.org/2001/XMLSchema">{imports}</schema>', parser)
    )
