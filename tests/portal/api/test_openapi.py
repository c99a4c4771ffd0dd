import os
import re
import subprocess
import sys

import jsonschema
import pytest
import schemathesis

from portal.search.parameters import PARAMETER_NAMES
from tests.support.api import answer
from tests.support.browser import served


@pytest.fixture(scope="module")
def spec(sample_site):
    return answer(sample_site, "/openapi.json")


def test_schemathesis_finds_no_failure(sample_site, spec, tmp_path, pytestconfig):
    hooks = pytestconfig.rootpath / "tests" / "support" / "schemathesis_hooks.py"
    options = "--checks all --mode all --seed 1 --max-examples 15 --generation-database none --no-color"
    with served(sample_site.app) as address:
        run = subprocess.run(
            [
                *(sys.executable, "-c", "from schemathesis.cli import schemathesis; schemathesis()"),
                *("run", f"{address}/api/v1/openapi.json", "--url", address, *options.split()),
            ],
            env=os.environ | {"SCHEMATHESIS_HOOKS": str(hooks), "no_proxy": "*", "PYTHONUTF8": "1"},
            cwd=tmp_path,
            capture_output=True,
            encoding="utf-8",
        )
    assert run.returncode == 0, run.stdout + run.stderr
    # It leaves out the address of the description itself.
    assert f"Tested: {len(spec['paths']) - 1}" in run.stdout, run.stdout


def test_the_description_is_valid_openapi_3_1(spec):
    assert spec["openapi"] == "3.1.0"
    schemathesis.openapi.from_dict(spec).validate()


def test_the_description_lists_exactly_the_routes(sample_site, spec):
    rules = [rule.rule for rule in sample_site.app.url_map.iter_rules() if rule.endpoint.startswith("api.")]
    assert set(spec["paths"]) == {re.sub(r"<(?:\w+:)?(\w+)>", r"{\1}", rule) for rule in rules}
    described = {parameter["name"] for parameter in spec["paths"]["/api/v1/search"]["get"]["parameters"]}
    assert described == PARAMETER_NAMES | {"lang"}


def test_every_record_of_the_sample_fits_the_description(sample_site, spec):
    def check(name, body):
        jsonschema.validate(body, {"$ref": f"#/components/schemas/{name}", "components": spec["components"]})

    found = answer(sample_site, "/search", per_page=100)
    check("SearchAnswer", found)
    assert len(found["results"]) > 15
    for result in found["results"]:
        check("Record", answer(sample_site, result["api_url"]))
    with pytest.raises(jsonschema.ValidationError):
        check("SearchAnswer", found | {"total": "many"})


def test_the_readable_page_has_every_endpoint_and_object_and_no_outside_host(sample_site, spec):
    page = sample_site.page("/api/v1/docs")
    operations = [item["get"]["operationId"] for item in spec["paths"].values()]
    anchors = set(page.xpath("//@id"))
    assert anchors >= {*operations, *spec["components"]["schemas"]}
    assert {link[1:] for link in page.xpath("//@href[starts-with(., '#')]")} <= anchors
    assert [link for _, _, link, _ in page.iterlinks() if "//" in link] == []
    assert sample_site.client().get("/api/v1", follow_redirects=True).request.path == "/api/v1/docs"
