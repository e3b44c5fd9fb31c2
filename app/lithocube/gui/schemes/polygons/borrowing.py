"""Taking a polygon scheme, with its classes, from another project."""

from collections.abc import Callable
from typing import NamedTuple

from PyQt6.QtWidgets import QWidget

from lithocube.base.errors import LithocubeError, about_file
from lithocube.gui.schemes.carrying import apply_asking
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.file_choosers import choose_file
from lithocube.gui.widgets.forms import Field, edit_fields
from lithocube.project import edits
from lithocube.project.files import load_project
from lithocube.project.model import Project
from lithocube.schemes.polygons.scheme import PolygonScheme, as_polygons


class _Choice(NamedTuple):
    scheme: PolygonScheme


def take_polygons(parent: QWidget, session: Session, then: Callable[[], None]) -> None:
    """Ask for a project and, if it has several, a scheme. `then` runs once it has been added."""
    path = choose_file(parent, "Take polygons from", "Lithocube projects (*.lithocube)")
    if path is None:
        return
    other = load_project(path)
    schemes = _schemes_with_polygons(other)
    if not schemes:
        raise LithocubeError("It has no polygons.", "Choose another project.", path)

    def take(choice: _Choice) -> None:
        def add(project: Project) -> Project:
            with about_file(path):
                return edits.take_polygons(project, other, choice.scheme)

        apply_asking(parent, session, "Take polygons", add, then)

    first = _Choice(schemes[0])
    if len(schemes) == 1:
        take(first)
    else:
        field = Field("scheme", "Scheme", [(scheme, scheme.name) for scheme in schemes])
        edit_fields(parent, "Take polygons", [field], first, take)


def _schemes_with_polygons(project: Project) -> list[PolygonScheme]:
    candidates = map(as_polygons, project.schemes)
    return [scheme for scheme in candidates if scheme is not None and scheme.rules]
