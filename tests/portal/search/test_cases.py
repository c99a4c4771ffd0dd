"""The reference searches over the reports' example records."""

import csv
from urllib.parse import parse_qsl

from tests.support.shared import shared_file


def test_every_reference_search_finds_exactly_its_records(examples_site):
    with shared_file("cases/search.tsv").open(encoding="utf-8", newline="") as file:
        _, *cases = csv.reader(file, delimiter="\t", quoting=csv.QUOTE_NONE)
    assert len(cases) > 40
    client = examples_site.client()
    found, expected = {}, {}
    for why, parameters, identifiers in cases:
        answer = client.get("/api/v1/search", query_string=parse_qsl(parameters)).json
        found[why] = sorted(result["identifier"] for result in answer["results"])
        expected[why] = sorted(identifiers.split())
        page = examples_site.page(f"/search?{parameters}")
        assert len(page.find_class("hit")) == answer["total"] + len(answer["closest"]), why
    assert found == expected
