"""Calls the JSON API, and holds every answer to the marshmallow schema that describes it."""

from urllib.parse import unquote, urlsplit

from portal.api import answers
from portal.api.views import ENDPOINTS

_SCHEMAS = {f"api.{endpoint.view.__name__}": endpoint.answer for endpoint in ENDPOINTS}


def answer(site, path, viewer=None, **parameters):
    """``path`` is below /api/v1, or a whole address from an earlier answer."""
    url = path if "://" in path else f"/api/v1{path}"
    response = site.client(viewer).get(url, query_string=parameters or None)
    assert (response.status_code, response.mimetype) == (200, "application/json"), response.text
    endpoint, _ = site.app.url_map.bind("").match(unquote(urlsplit(response.request.path).path))
    assert _SCHEMAS[endpoint]().validate(response.json) == {}
    return response.json


def refusal(site, path, status=400, viewer=None):
    response = site.client(viewer).get(f"/api/v1{path}")
    assert (response.status_code, response.mimetype) == (status, "application/problem+json"), response.text
    assert answers.Problem().validate(response.json) == {}
    assert response.json["status"] == status
    return response.json


def identifiers(results):
    return [result["identifier"] for result in results]
