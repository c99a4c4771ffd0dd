"""The one table that turns faults into responses: a page for readers, problem+json for programs."""

import logging
from http import HTTPStatus

import orjson
from flask import Flask, Response, make_response, render_template, request
from flask_wtf.csrf import CSRFError
from werkzeug.exceptions import HTTPException

from indexer.errors import BadInput, Conflict, DiancangError, NotAllowed, NotFound, Unavailable
from indexer.messages import Message
from portal.language import say

log = logging.getLogger(__name__)

_STATUS = {BadInput: 400, NotAllowed: 403, NotFound: 404, Conflict: 409, Unavailable: 503}
_DETAILS = {
    401: Message("Please sign in first."),
    403: Message("You may not open this."),
    404: Message("There is nothing at this address."),
    405: Message("This address does not take that kind of request."),
    413: Message("What was sent is too large."),
    429: Message("Too many requests. Please wait a moment and try again."),
    500: Message("Something went wrong on our side. It has been logged."),
    # The cause names hosts and settings, which are for the log.
    503: Message("This is not available just now. Nothing is lost; please try again in a few minutes."),
}
_OTHER = Message("The request could not be understood.")
_EXPIRED = Message("The form has expired. Go back, reload the page and send it again.")


def init_problems(app: Flask) -> None:
    app.register_error_handler(DiancangError, _answer_fault)
    app.register_error_handler(HTTPException, _answer_http)


def status_of(error: DiancangError) -> int:
    return next((status for kind, status in _STATUS.items() if isinstance(error, kind)), 500)


def public_detail(error: DiancangError) -> Message:
    if status_of(error) < 500:
        return error.message
    log.warning("%s", error)
    return _DETAILS[status_of(error)]


def problem(status: int, detail: Message, **members: object) -> Response:
    if request.path.startswith("/api/"):
        body = {
            "type": "about:blank",
            "title": HTTPStatus(status).phrase,
            "status": status,
            "detail": str(detail),
        }
        response = Response(orjson.dumps(body | members), status, mimetype="application/problem+json")
    else:
        response = make_response(render_template("problem.html", status=status, detail=say(detail)), status)
    response.headers["Cache-Control"] = "no-store"
    if status == 503:
        response.headers["Retry-After"] = "30"
    return response


def _answer_fault(error: DiancangError) -> Response:
    return problem(status_of(error), public_detail(error))


def _answer_http(error: HTTPException) -> Response:
    status = error.code or 500
    response = problem(status, _EXPIRED if isinstance(error, CSRFError) else _DETAILS.get(status, _OTHER))
    response.headers.update([(name, value) for name, value in error.get_headers() if name != "Content-Type"])
    return response
