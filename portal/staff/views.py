"""The staff home."""

from flask import Blueprint, render_template

from portal.context import require_staff

blueprint = Blueprint("staff", __name__, url_prefix="/staff")


@blueprint.get("")
def home() -> str:
    require_staff()
    return render_template("staff/layout.html")
