"""Gathers the endpoints into one blueprint, with what all of them share."""

from typing import cast

from flask import Blueprint, Flask, Response

from indexer.errors import BadInput
from portal.api import answers, collections, cors, records, searching
from portal.api.arguments import UnknownParameter
from portal.api.endpoints import PREFIX, Answer, Endpoints
from portal.api.openapi import describe
from portal.api.rate_limit import init_rate_limit
from portal.problems import problem
from portal.search.parameters import BadParameter

ENDPOINTS = Endpoints([*searching.endpoints, *records.endpoints, *collections.endpoints])


@ENDPOINTS.get("/openapi.json", "Get this description", answers.Description)
def openapi() -> Answer:
    """OpenAPI 3.1, with this portal's address and collections."""
    return describe(ENDPOINTS)


blueprint = Blueprint("api", __name__, url_prefix=PREFIX)
blueprint.record_once(lambda setup: init_rate_limit(cast(Flask, setup.app), blueprint.name))
blueprint.before_app_request(cors.answer_preflight)
blueprint.after_app_request(cors.allow_reading)
ENDPOINTS.route(blueprint)


@blueprint.errorhandler(BadParameter)
def _name_the_wrong(error: BadParameter) -> Response:
    return problem(400, error.message, parameter=error.parameter)


@blueprint.errorhandler(BadInput)
def _name_the_query(error: BadInput) -> Response:
    """Once the parameters are read, only a query past a limit is refused."""
    return problem(400, error.message, parameter="q")


@blueprint.errorhandler(UnknownParameter)
def _name_the_unknown(error: UnknownParameter) -> Response:
    return problem(400, error.message, parameter=error.parameter, nearest=error.nearest)
