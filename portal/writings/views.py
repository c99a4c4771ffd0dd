"""The staff's list of writings, and their editor."""

from flask import Blueprint, flash, redirect, render_template, request
from werkzeug import Response

from indexer.access import VISITOR
from indexer.catalogue.spellings import LONGEST_HEADING
from indexer.errors import DiancangError, NotFound
from indexer.messages import Message
from indexer.profiles import preferred_heading
from portal.context import current_archive, profile_or_404, require_staff
from portal.language import LANGUAGES, _, say
from portal.problems import status_of
from portal.staff.tokens import check_tokens_in_views, require_valid_token
from portal.writings.rendering import rendered
from portal.writings.store import Writings
from portal.writings.topic import Kind, Topic

blueprint = Blueprint("writings", __name__, url_prefix="/staff/writings")
check_tokens_in_views(blueprint)

#: The parameters that name a topic of each kind.
_PARTS = {
    Kind.COLLECTION: ("collection",),
    Kind.SERIES: ("collection", "series"),
    Kind.CONTRIBUTOR: ("collection", "series", "name"),
    Kind.ISSUE: ("name",),
    Kind.PERSON: ("name",),
}
_NO_TOPIC = Message("There is no such page to write for.")


@blueprint.get("")
def index() -> str:
    viewer, archive = require_staff(), current_archive()
    written = [
        writing for writing in Writings(archive.database).all() if writing.topic.is_editable_by(viewer)
    ]
    topics = [
        Topic(Kind.SERIES if name else Kind.COLLECTION, profile.key, name)
        for profile in viewer.own(archive.profiles).values()
        for name in ("", *(series.name for series in profile.series))
    ]
    return render_template("writings/index.html", written=written, topics=topics)


@blueprint.get("/edit")
def edit() -> str:
    topic, language = _asked_for()
    history = Writings(current_archive().database).history(topic, language)
    if not history:
        return _editor(topic, language, text="", published=True, over=0)
    return _editor(topic, language, history[0].text, history[0].published, history[0].revision)


@blueprint.post("/edit")
def save() -> Response | str | tuple[str, int]:
    topic, language = _asked_for()
    text = request.form["text"].replace("\r\n", "\n").replace("\0", "").strip("\n").rstrip()
    published, over = "published" in request.form, request.form.get("revision", 0, type=int)
    try:
        require_valid_token()
        if "preview" in request.form:
            return _editor(topic, language, text, published, over)
        Writings(current_archive().database).save(
            topic, language, text, published=published, over=over, author=require_staff().name
        )
    except DiancangError as error:
        return _editor(topic, language, text, published, over, error), status_of(error)
    flash(_("The text is saved."))
    return redirect(topic.editor_url(language), 303)


@blueprint.app_template_filter()
def topic_title(topic: Topic) -> str:
    profile = current_archive().profiles.get(topic.collection)
    collection = say(profile.name) if profile else topic.collection
    return " › ".join(filter(None, (collection, topic.series, topic.name)))


def _asked_for() -> tuple[Topic, str]:
    require_staff()
    kind, language = request.args.get("kind", ""), request.args.get("language", "zh")
    if kind not in _PARTS or language not in LANGUAGES:
        raise NotFound(_NO_TOPIC)
    parts = {name: request.args.get(name, "").strip() for name in _PARTS[Kind(kind)]}
    if not all(0 < len(text) <= LONGEST_HEADING and "\0" not in text for text in parts.values()):
        raise NotFound(_NO_TOPIC)
    if "collection" in parts:
        profile = profile_or_404(parts["collection"])
        require_staff(profile.key)
        if "series" in parts and all(series.name != parts["series"] for series in profile.series):
            raise NotFound(_NO_TOPIC)
    if "name" in parts:
        facet = "issue" if kind == Kind.ISSUE else "person"
        parts["name"] = preferred_heading(current_archive().profiles.values(), facet, parts["name"])
    return Topic(Kind(kind), **parts), language


def _editor(
    topic: Topic, language: str, text: str, published: bool, over: int, error: DiancangError | None = None
) -> str:
    archive = current_archive()
    history = Writings(archive.database).history(topic, language)
    newer = history[0] if history and history[0].revision != over else None
    return render_template(
        "writings/edit.html",
        topic=topic,
        written_in=language,
        text=text,
        published=published,
        # The page shows a newer text beside the writer's own, so their next save is an informed one.
        revision=newer.revision if newer else over,
        newer=newer,
        preview=rendered(text, archive, VISITOR, topic),
        history=history,
        error=error,
    )
