"""What adding a file of logs, or changing how it is read, does to the project."""

from collections.abc import Collection
from typing import NamedTuple

from lithocube.base.values import replace, replace_at
from lithocube.formats.wells.reader import WellFile, WellReading
from lithocube.project import edits
from lithocube.project.model import Project, WellEntry
from lithocube.project.placing import Subject, combined
from lithocube.survey.placement import Placement
from lithocube.survey.well import Well
from lithocube.workflows.loading.labels import labels_from_curve

# The fields of a placement that stand or fall together.
_PARTS = (("x", "y"), ("datum",), ("stations", "track"), ("anchor",), ("time_depth",), ("tops",))


class FileOfWell(NamedTuple):
    """A file that is in the project: its well, and its position in that well's `files`."""

    well: str
    position: int


def is_in_project(project: Project, source: WellFile) -> bool:
    files = [file for well in project.wells for file in well.files]
    return any((file.path, file.well) == (source.path, source.well) for file in files)


def with_file_added(
    project: Project, reading: WellReading, name: str, taken: Collection[Subject]
) -> Project:
    """As a new well, or as one more file of the well that has this name.

    That well keeps its own head and datum, unless they are `taken` from the file.
    """
    given = reading.placement

    def joined(well: WellEntry) -> WellEntry:
        well = edits.join_file(well, reading.source, given)
        stated = Placement(given.x, given.y, given.datum)
        return replace(well, placement=combined(well.placement or Placement(), stated, taken))

    if any(well.name == name for well in project.wells):
        return edits.change_wells(project, [name], joined)
    entry = replace(WellEntry.of(reading.source), name=name, placement=given)
    return replace(project, wells=(*project.wells, entry))


def with_labels(project: Project, logs: Well, name: str, curve: str) -> Project:
    """Label the named well by one of its curves, whose values become classes."""
    project, classes = labels_from_curve(project, curve, logs.curves[curve])

    def labelled(well: WellEntry) -> WellEntry:
        return replace(well, labels=replace(well.labels, curve=curve, classes=classes))

    return edits.change_wells(project, [name], labelled)


def with_file_replaced(
    project: Project, file: FileOfWell, source: WellFile, name: str, placement: Placement | None
) -> Project:
    def edited(well: WellEntry) -> WellEntry:
        well = replace(well, name=name, placement=placement)
        if file.position == 0:
            return well.with_first_file(source)
        return replace(well, more_files=replace_at(well.more_files, file.position - 1, source))

    return edits.change_wells(project, [file.well], edited)


def following_file(held: Placement, before: Placement, after: Placement) -> Placement:
    """What the well had from this file follows the file's new reading. All else stays."""
    for names in _PARTS:
        if all(getattr(held, name) == getattr(before, name) for name in names):
            held = replace(held, **{name: getattr(after, name) for name in names})
    return held


def retaken(held: Placement, given: Placement) -> Placement:
    """All that the file gives. Its anchor would count for nothing beside a head or a datum."""
    anchor = given.anchor
    if anchor and anchor.x is not None:
        held = replace(held, x=None, y=None)
    if anchor and anchor.tvdss is not None:
        held = replace(held, datum=None)
    return combined(held, given, taken=("head", "datum"))
