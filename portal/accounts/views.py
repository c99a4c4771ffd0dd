"""Signing in and out, changing one's own password, and telling every request who is looking."""

from contextlib import suppress

from flask import (
    Blueprint,
    Flask,
    abort,
    flash,
    g,
    redirect,
    render_template,
    request,
    session,
    url_for,
)
from flask.blueprints import BlueprintSetupState
from flask.typing import ResponseReturnValue
from flask_login import LoginManager, current_user, login_user, logout_user
from werkzeug.exceptions import HTTPException

from indexer.errors import BadInput, Unavailable
from indexer.messages import Message
from portal.accounts import request_views
from portal.accounts.account import ROLES
from portal.accounts.forms import form_page
from portal.accounts.passwords import SHORTEST_PASSWORD, confirmed
from portal.accounts.register import Register
from portal.accounts.returning import return_address, sign_in_url
from portal.accounts.sessions import Sessions
from portal.accounts.sign_ins import SignIn, end_sign_in, find_sign_in, start_sign_in
from portal.accounts.throttle import Throttled
from portal.context import current_archive
from portal.language import _
from portal.problems import problem

blueprint = Blueprint("accounts", __name__)
blueprint.register_blueprint(request_views.blueprint)


@blueprint.record_once
def _set_up(state: BlueprintSetupState) -> None:
    assert isinstance(state.app, Flask)
    state.app.session_interface = Sessions()
    logins = LoginManager(state.app, add_context_processor=False)
    # It would tie a sign-in to one address, which a phone changes all day.
    logins.session_protection = None
    logins.user_loader(lambda token: find_sign_in(current_archive().database, token))
    state.app.jinja_env.globals.update(ROLES=ROLES, SHORTEST_PASSWORD=SHORTEST_PASSWORD)


@blueprint.before_app_request
def _recognise() -> None:
    if session and request.endpoint != "static" and current_user.is_authenticated:
        g.viewer = current_user.account.viewer


@blueprint.app_errorhandler(401)
def _ask_to_sign_in(error: HTTPException) -> ResponseReturnValue:
    if request.path.startswith("/api/"):
        return problem(401, Message("Please sign in first."))
    if request.method == "POST":
        # A redirect would throw away what was typed; from this page the browser can send it again.
        return render_template("accounts/signed_out.html"), 401
    return redirect(sign_in_url())


@blueprint.route("/sign-in", methods=["GET", "POST"])
def sign_in() -> ResponseReturnValue:
    destination = return_address()
    if request.method != "POST":
        return form_page("accounts/sign_in.html", destination=destination)
    try:
        started = _start(request.form.get("name", ""), request.form.get("password", ""))
    except (BadInput, Throttled, Unavailable) as error:
        return form_page("accounts/sign_in.html", error, destination=destination)
    _adopt(started)
    first_page = "staff.home" if started.account.viewer.is_staff else "home.show"
    return redirect(destination or url_for(first_page), 303)


@blueprint.post("/sign-out")
def sign_out() -> ResponseReturnValue:
    _leave()
    flash(_("You have signed out."))
    return redirect(url_for("home.show"), 303)


@blueprint.route("/account", methods=["GET", "POST"])
def own() -> ResponseReturnValue:
    if not current_user.is_authenticated:
        abort(401)
    if request.method != "POST":
        return form_page("accounts/own.html")
    name, form = current_user.account.name, request.form
    try:
        password = confirmed(form.get("password", ""), form.get("again", ""))
        end_sign_in(current_archive().database, _start(name, form.get("current", "")).token)
        Register(current_archive()).set_password(name, password)
    except (BadInput, Throttled, Unavailable) as error:
        return form_page("accounts/own.html", error)
    # The password is changed by now, so a busy catalogue only means signing in with it later.
    with suppress(Unavailable, Throttled):
        _adopt(_start(name, password))
    flash(_("Your password is changed, and you are signed out everywhere else."))
    return redirect(url_for(".own"), 303)


def _start(name: str, password: str) -> SignIn:
    return start_sign_in(current_archive().database, name, password, request.remote_addr or "")


def _adopt(started: SignIn) -> None:
    _leave()
    login_user(started)


def _leave() -> None:
    token = current_user.get_id()
    logout_user()
    session.clear()
    if token:
        # The browser has lost the token, even if the catalogue is too busy to forget it.
        with suppress(Unavailable):
            end_sign_in(current_archive().database, token)
