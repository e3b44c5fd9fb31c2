"""Importing a well file: its curves, units and labels."""

from collections.abc import Sequence
from typing import NamedTuple

from PyQt6.QtWidgets import QTabWidget

from lithocube.base.errors import require
from lithocube.base.values import replace, replace_at
from lithocube.formats.wells.reader import WellFile, WellReading, read_well_file
from lithocube.formats.wells.roles import CurveChoice
from lithocube.gui.dialogs.importing.page import NONE, TEXT_FIELDS, ImportPage
from lithocube.gui.dialogs.importing.well_curves import (
    DEPTH,
    RolesGrid,
    show_crossplot,
    show_values,
)
from lithocube.gui.plotting.sketch import Sketch
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.controls import Scrolled, column, holder, row, same
from lithocube.gui.widgets.forms import Field, Form
from lithocube.gui.widgets.tables import TextTable
from lithocube.project import edits
from lithocube.project.model import Project, WellEntry
from lithocube.survey.well import Well
from lithocube.workflows.loading.labels import MOST_LABEL_VALUES, curve_values, labels_from_curve

_NAMING_FIELDS = (
    Field("name", "Well", str, "Files given the same name become one well"),
    Field("labels", "Labels from", [NONE], "A curve of known lithology; its values become classes"),
)
_JOINS = "This name is taken, so the file joins that well. Rename it to keep them apart."


class FileOfWell(NamedTuple):
    """A file that is in the project: its well, and its position in that well's `files`."""

    well: str
    position: int


class _Naming(NamedTuple):
    name: str
    labels: str | None  # The curve that holds them.


class WellPage(ImportPage):
    """`editing` says where the file is in the project, when it is already added."""

    def __init__(
        self, session: Session, source: WellFile, editing: FileOfWell | None = None
    ) -> None:
        super().__init__(session, source.path, "well")
        self._source = source  # With the user's choices.
        self._editing = editing
        self._reading: WellReading | None = None

        self._naming = Form(_NAMING_FIELDS, _Naming(editing.well if editing else "", None))
        self._naming.show_row("labels", editing is None)
        self.roles = RolesGrid()
        self._crossplot = Sketch("No elastic logs to show.")
        self._values = TextTable(stretch=False)
        self._null = Form([Field("null", "Null value", blank="detect")], source)
        self._text = Form(TEXT_FIELDS, source.text)
        self.setLayout(column(self.header, self._naming, (self._tabs(), 1)))

        self._naming.edited.connect(self.tell_neighbours)
        self.roles.chosen.connect(self._choose_role)
        for form in (self._null, self._text):
            form.edited.connect(lambda: self.attempt(self._choose_format))
        self._reread(source)

    def _tabs(self) -> QTabWidget:
        curves = row((Scrolled(self.roles), 3), (self._crossplot, 2), margin=4)
        file_format = column(self._null, self._text, None, margin=8)
        tabs = QTabWidget()
        tabs.addTab(holder(curves), "Curves")
        tabs.addTab(self._values, "Values")
        tabs.addTab(holder(file_format), "Format")
        return tabs

    # Reading.

    def _choose_role(self, role: str, choice: CurveChoice) -> None:
        if role == DEPTH:
            self._reread(replace(self._source, depth=choice))
        else:
            self._reread(replace(self._source, roles=self._source.roles | {role: choice}))

    def _choose_format(self) -> None:
        self._reread(replace(self._source, text=self._text.value(), null=self._null.value().null))

    def _reread(self, source: WellFile) -> None:
        self._source = source
        self.read(lambda _: read_well_file(source, ask=True), self._show)

    def _show(self, reading: WellReading) -> None:
        is_first_read = self._reading is None
        self._reading = reading
        self.roles.show_reading(reading, asked=self._source)
        if is_first_read and not self._editing:
            self._propose_naming(reading)
        show_crossplot(self._crossplot, self.session, reading.well)
        show_values(self._values, reading.well)
        self.report(_summary(reading.well), reading.warnings, reading.questions)

    def _propose_naming(self, reading: WellReading) -> None:
        well = reading.well
        label_curves = [
            name
            for name in reading.label_curves
            if len(curve_values(well.curves[name])) <= MOST_LABEL_VALUES
        ]
        labels = label_curves[0] if label_curves else None
        self._naming.chooser("labels").offer([NONE, *same(*label_curves)])
        self._naming.show_value(_Naming(well.name or self.path.stem, labels))
        self._naming.show_row("labels", bool(label_curves))

    # Its place in the project.

    def well_name(self) -> str:
        return self._naming.line("name").text().strip()

    def neighbours_changed(self, pages: Sequence[ImportPage]) -> None:
        name = self.well_name()
        arriving = [page.well_name() for page in self.pages_before(pages)]
        present = [well.name for well in self.session.project.wells]
        is_taken = name in arriving or name in present
        if name and is_taken and not self._editing:
            self.remark(_JOINS)
        else:
            self.remark()

    def apply(self, project: Project) -> Project:
        assert self._reading is not None
        naming = self._naming.value()
        if self._editing:
            return _with_file_replaced(project, self._editing, self._reading.source, naming.name)
        project = _with_file_added(project, self._reading, naming.name)
        if naming.labels:
            project = _with_labels(project, self._reading.well, naming.name, naming.labels)
        return project


def _summary(well: Well) -> str:
    depths = f"from {well.md[0]:.1f} to {well.md[-1]:.1f} m"
    return f"{well.md.size:,} samples {depths}, {len(well.curves)} curves."


def _with_file_replaced(project: Project, file: FileOfWell, source: WellFile, name: str) -> Project:
    def edited(well: WellEntry) -> WellEntry:
        if file.position == 0:
            return replace(well.with_first_file(source), name=name)
        more_files = replace_at(well.more_files, file.position - 1, source)
        return replace(well, name=name, more_files=more_files)

    return edits.change_wells(project, [file.well], edited)


def _with_file_added(project: Project, reading: WellReading, name: str) -> Project:
    """As a new well, or as one more file of the well that has this name."""
    source = reading.source
    paths = [other.path for other in project.sources()]
    require(source.path not in paths, "This file is already in the project.", "Untick it.")

    def joined(well: WellEntry) -> WellEntry:
        return edits.join_file(well, source, reading.placement)

    if any(well.name == name for well in project.wells):
        return edits.change_wells(project, [name], joined)
    entry = WellEntry(source.path, name=name, placement=reading.placement)
    entry = entry.with_first_file(source)
    return replace(project, wells=(*project.wells, entry))


def _with_labels(project: Project, logs: Well, name: str, curve: str) -> Project:
    """Label the named well by one of its curves, whose values become classes."""
    project, classes = labels_from_curve(project, curve, logs.curves[curve])

    def labelled(well: WellEntry) -> WellEntry:
        return replace(well, labels=replace(well.labels, curve=curve, classes=classes))

    return edits.change_wells(project, [name], labelled)
