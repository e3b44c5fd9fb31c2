"""What the user has picked. It is neither saved nor undone."""

from dataclasses import dataclass, replace
from typing import Literal, TypedDict

from lithocube.project.model import Project
from lithocube.schemes.polygons.scheme import as_polygons
from lithocube.schemes.scheme import Scheme

Tool = Literal["select", "polygon", "lasso", "rectangle", "ellipse", "cut", "pan"]
# What the next shape is drawn for: the class of a code; the class of the labels inside it or,
# failing that, a new one; or the selected rule.
Target = int | Literal["new", "rule"]


@dataclass(frozen=True)
class Selection:
    tool: Tool = "select"
    region: tuple[int, int] | None = None  # A rule's position, and the polygon's within it.
    code: int | None = None  # Of the current row of the Classes panel.
    target: Target = "new"
    confusion: tuple[int, int] | None = None  # A cell of the score: labelled and classified code.

    def within(self, project: Project, scheme: Scheme) -> "Selection":
        """This selection without a polygon or target that an edit has taken away."""
        selection = self
        if selection.region is not None and not _has_region(scheme, *selection.region):
            selection = replace(selection, region=None)
        if not selection._has_target(project):
            selection = replace(selection, target="new")
        return selection

    def _has_target(self, project: Project) -> bool:
        if self.target == "new":
            return True
        if self.target == "rule":
            return self.region is not None
        return self.target in project.class_names()


class SelectionFields(TypedDict, total=False):
    """The fields of `Selection` as keywords, so that mypy checks calls to `Session.select`."""

    tool: Tool
    region: tuple[int, int] | None
    code: int | None
    target: Target
    confusion: tuple[int, int] | None


def _has_region(scheme: Scheme, rule: int, position: int) -> bool:
    polygons = as_polygons(scheme)
    if polygons is None or rule >= len(polygons.rules):
        return False
    return position < len(polygons.rules[rule].regions)
