"""A writing as it stands on a page."""

from dataclasses import dataclass

from markupsafe import Markup

from portal.context import current_archive, current_viewer
from portal.language import LANGUAGES, language
from portal.writings.rendering import rendered
from portal.writings.store import Writings
from portal.writings.topic import Topic


@dataclass(frozen=True, slots=True)
class WritingPanel:
    #: Empty if nothing is published.
    html: Markup
    language_tag: str
    #: None for a viewer who may not edit it.
    editor_url: str | None


def writing_panel(topic: Topic) -> WritingPanel:
    archive, viewer = current_archive(), current_viewer()
    writing = Writings(archive.database).published(topic, language())
    written_in = writing.language if writing else language()
    return WritingPanel(
        rendered(writing.text, archive, viewer, topic) if writing else Markup(),
        LANGUAGES[written_in],
        topic.editor_url(written_in) if topic.is_editable_by(viewer) else None,
    )
