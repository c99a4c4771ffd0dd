"""Declares each endpoint once, so that its route, its parameter checks and its OpenAPI entry agree."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import orjson
from flask import Blueprint, Response, request
from marshmallow import Schema

from portal.api.arguments import Parameters, read_arguments

PREFIX = "/api/v1"

Answer = dict[str, Any]
View = Callable[..., Answer]


@dataclass(frozen=True, slots=True)
class Endpoint:
    rule: str
    #: Its name is the operation's id, and its docstring the operation's description.
    view: View
    summary: str
    parameters: Parameters
    answer: type[Schema]

    def respond(self, **path: str) -> Response:
        """The schema of the answer is not run: it would cost more than the search. Tests hold views to it."""
        answer = self.view(**path, **read_arguments(request.args, self.parameters))
        response = Response(orjson.dumps(answer), mimetype="application/json")
        response.add_etag()
        if "HTTP_IF_NONE_MATCH" in request.environ or "HTTP_IF_MATCH" in request.environ:
            response.make_conditional(request)
        return response


class Endpoints(list[Endpoint]):
    """The endpoints of one module."""

    def get(
        self, rule: str, summary: str, answer: type[Schema], parameters: Parameters | None = None
    ) -> Callable[[View], View]:
        def declare(view: View) -> View:
            self.append(Endpoint(rule, view, summary, parameters or Parameters(), answer))
            return view

        return declare

    def route(self, blueprint: Blueprint) -> None:
        for endpoint in self:
            blueprint.add_url_rule(endpoint.rule, endpoint.view.__name__, endpoint.respond)
