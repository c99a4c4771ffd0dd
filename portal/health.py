"""Tells a monitor whether catalogue and engine both answer."""

from flask import Blueprint, Response, jsonify

from indexer.errors import Unavailable
from portal.context import current_archive

blueprint = Blueprint("health", __name__)


@blueprint.get("/healthz")
def healthz() -> tuple[Response, int]:
    archive = current_archive()
    try:
        archive.catalogue.is_empty()
        catalogue = True
    except Unavailable:
        catalogue = False
    engine = archive.engine.is_healthy()
    healthy = catalogue and engine
    response = jsonify(status="ok" if healthy else "unavailable", catalogue=catalogue, engine=engine)
    response.headers["Cache-Control"] = "no-store"
    return response, 200 if healthy else 503
