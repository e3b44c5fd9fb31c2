"""The active scheme as its own type, for the pages and tools that outlive an edit of it."""

from typing import TypeVar

from lithocube.gui.state.session import Session
from lithocube.project import edits
from lithocube.schemes.scheme import Scheme

Kind = TypeVar("Kind", bound=Scheme)


def active_scheme(session: Session, kind: type[Kind]) -> Kind | None:
    """None while a scheme of another kind is active."""
    scheme = session.scheme
    if type(scheme) is kind:
        return scheme
    return None


def preview_scheme(session: Session, scheme: Scheme) -> None:
    """Show `scheme` in place of the active one during a drag, with no undo step."""
    session.preview(lambda project: edits.change_scheme(project, scheme))
