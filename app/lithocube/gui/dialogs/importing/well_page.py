"""Importing a file of logs: its wells, curves, units, positions and labels."""

from collections.abc import Sequence
from typing import NamedTuple

from PyQt6.QtWidgets import QCheckBox, QTabWidget

from lithocube.base.errors import LithocubeError, require
from lithocube.base.values import replace
from lithocube.formats.findings import listed
from lithocube.formats.tables.well_names import match_well
from lithocube.formats.text.table import sheet_names
from lithocube.formats.wells.reader import WellFile, WellReading, read_every_well
from lithocube.formats.wells.roles import CurveChoice
from lithocube.formats.wells.source import ONE_WELL
from lithocube.gui.dialogs.importing import well_edits
from lithocube.gui.dialogs.importing.conflicts import Conflicts
from lithocube.gui.dialogs.importing.page import DETECTED, NONE, TEXT_FIELDS, ImportPage
from lithocube.gui.dialogs.importing.well_curves import (
    DEPTH,
    RolesGrid,
    show_crossplot,
    show_values,
)
from lithocube.gui.dialogs.importing.well_edits import FileOfWell
from lithocube.gui.dialogs.importing.well_list import WellList
from lithocube.gui.dialogs.importing.well_position import (
    PositionTab,
    with_convention,
    with_index,
    with_position_curve,
)
from lithocube.gui.dialogs.importing.well_words import gathered, label_choices, summary_of
from lithocube.gui.plotting.sketch import Sketch
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.controls import Scrolled, column, holder, row, same
from lithocube.gui.widgets.forms import Field, Form
from lithocube.gui.widgets.tables import TextTable
from lithocube.project.model import Project
from lithocube.project.placing import Conflict, combined, conflicts_between
from lithocube.survey.placement import Placement

_NAMING_FIELDS = (
    Field("shown", "In the file", [], "The well that is shown below. Choices apply to them all"),
    Field("name", "Well", str, "Files given the same name become one well"),
    Field("labels", "Labels from", [NONE], "A curve of known lithology; its values become classes"),
)
_WELL_COLUMNS = [DETECTED, (ONE_WELL, "none: it is one well")]
_FORMAT_FIELDS = (
    Field("null", "Null value", blank="detect"),
    Field("well_column", "Wells are named by", _WELL_COLUMNS),
)
_JOINS = "This name is taken, so the file joins that well. Rename it to keep them apart."


class _Naming(NamedTuple):
    shown: str | None  # By its name in the file.
    name: str
    labels: str | None  # The curve that holds them.


class WellPage(ImportPage):
    """`editing` says where the file is in the project, when it is already added."""

    def __init__(
        self, session: Session, source: WellFile, editing: FileOfWell | None = None
    ) -> None:
        super().__init__(session, source.path, "well")
        self._source = replace(source, well=None)  # With the user's choices.
        self._editing = editing
        self._shown = source.well or ""
        # These two are by the name in the file.
        self._readings: dict[str, WellReading] = {}
        self._names: dict[str, str] = {}
        self._failures: list[str] = []
        self._first_placement: Placement | None = None

        self._naming = Form(_NAMING_FIELDS, _Naming(None, editing.well if editing else "", None))
        self._naming.show_row("shown", False)
        self._naming.show_row("labels", False)
        self._conflicts = Conflicts(session.units)
        self.roles = RolesGrid(session.units)
        self.position = PositionTab(source, session.units)
        self.wells = WellList()
        self._retake = QCheckBox("Replace the well's head, datum, path and times by this file's")
        self._crossplot = Sketch("No elastic logs to show.", units=session.units)
        self._values = TextTable(stretch=False)
        self._format = Form(_FORMAT_FIELDS, source)
        self._text = Form([Field("sheet", "Sheet", [DETECTED]), *TEXT_FIELDS], source.text)
        self._text.show_row("sheet", False)
        self._tabs = self._make_tabs()
        self.setLayout(column(self.header, self._conflicts, self._naming, (self._tabs, 1)))
        self._connect()
        self._reread(self._source)
        session.jobs.run(
            self._text, lambda _: sheet_names(source.path), self._offer_sheets, _ignore
        )

    def _make_tabs(self) -> QTabWidget:
        curves = row((Scrolled(self.roles), 3), (self._crossplot, 2), margin=4)
        position = column((Scrolled(self.position), 1), margin=4)
        if self._editing:
            position.addWidget(self._retake)
        tabs = QTabWidget()
        tabs.addTab(holder(curves), "Curves")
        tabs.addTab(holder(position), "Position")
        tabs.addTab(self._values, "Values")
        tabs.addTab(holder(column(self._format, self._text, None, margin=8)), "Format")
        tabs.setTabVisible(tabs.addTab(self.wells, "Wells"), False)
        return tabs

    def _connect(self) -> None:
        self._naming.chooser("shown").chosen.connect(self._turn_to)
        self._naming.line("name").textChanged.connect(self._rename)
        self._naming.edited.connect(self.tell_neighbours)
        self.wells.edited.connect(self._report)
        self.roles.chosen.connect(self._choose_role)
        self.position.curve_chosen.connect(self._choose_position)
        self.position.convention_chosen.connect(self._choose_convention)
        for form in (self._format, self._text):
            form.edited.connect(lambda: self.attempt(self._choose_format))

    def cancel(self) -> None:
        super().cancel()
        self.session.jobs.cancel(self._text)

    # The user's choices.

    def _found(self) -> WellFile:
        return self._readings[self._shown].source if self._readings else self._source

    def _choose_role(self, role: str, choice: CurveChoice) -> None:
        if role == DEPTH:
            self._reread(with_index(self._source, choice))
        else:
            self._reread(replace(self._source, roles=self._source.roles | {role: choice}))

    def _choose_position(self, role: str, choice: CurveChoice) -> None:
        self._reread(with_position_curve(self._source, self._found(), role, choice))

    def _choose_convention(self, name: str, value: object) -> None:
        self._reread(with_convention(self._source, self._found(), name, value))

    def _choose_format(self) -> None:
        chosen = self._format.value()
        text = self._text.value()
        source = self._source
        if text.sheet != source.text.sheet:  # Nothing that was chosen for one sheet suits another.
            source = WellFile(source.path)
            text = replace(source.text, sheet=text.sheet)
            chosen = source
            self._text.show_value(text)
            self._format.show_value(source)
        self._reread(replace(source, text=text, null=chosen.null, well_column=chosen.well_column))

    def _rename(self, name: str) -> None:
        self._names[self._shown] = name.strip()

    # Reading.

    def _reread(self, source: WellFile) -> None:
        self._source = source
        self.read(lambda _: read_every_well(source), self._show)

    def _offer_sheets(self, sheets: list[str]) -> None:
        self._text.chooser("sheet").offer([DETECTED, *same(*sheets)])
        self._text.show_row("sheet", bool(sheets))
        for name in ("encoding", "separator"):
            self._text.show_row(name, not sheets)

    def _show(self, results: dict[str, WellReading | LithocubeError]) -> None:
        readings = {key: each for key, each in results.items() if isinstance(each, WellReading)}
        offered = label_choices(self._readings.values())
        self._readings = readings
        self._failures = [
            f"{key} is left out: {each.cause}"
            for key, each in results.items()
            if isinstance(each, LithocubeError)
        ]
        for key, reading in readings.items():
            self._names.setdefault(key, self._editing.well if self._editing else reading.well.name)
        self._list_wells(results)
        if not self._editing and label_choices(readings.values()) != offered:
            self._propose_labels()

        shown = self._shown if self._shown in readings else match_well(self._shown, list(readings))
        self._turn_to(next(iter(readings)) if shown is None else shown)
        if self._first_placement is None:
            self._first_placement = readings[self._shown].placement

    def _list_wells(self, results: dict[str, WellReading | LithocubeError]) -> None:
        details = {}
        unusable = set()
        for key, result in results.items():
            if isinstance(result, LithocubeError):
                details[key] = self.session.units.reworded(result.cause)
            elif well_edits.is_in_project(self.session.project, result.source):
                details[key] = "It is already in the project."
            else:
                details[key] = summary_of(result.well, self.session.units)
                continue
            unusable.add(key)
        self.wells.show_wells(details, unusable)
        has_several = len(results) > 1
        self._tabs.setTabVisible(self._tabs.indexOf(self.wells), has_several and not self._editing)
        self._naming.chooser("shown").offer(same(*self._readings))
        self._naming.show_row("shown", has_several)

    def _propose_labels(self) -> None:
        curves = label_choices(self._readings.values())
        chooser = self._naming.chooser("labels")
        chooser.offer([NONE, *same(*curves)])
        chooser.set_value(curves[0] if curves else None)
        self._naming.show_row("labels", bool(curves))

    def _turn_to(self, key: object) -> None:
        assert isinstance(key, str)
        self._shown = key
        reading = self._readings[key]
        self._naming.chooser("shown").set_value(key)
        if self._naming.line("name").text().strip() != self._names[key]:
            self._naming.line("name").setText(self._names[key])
        self._format.chooser("well_column").offer([*_WELL_COLUMNS, *same(*reading.well.curves)])
        self.roles.show_reading(reading, asked=self._source)
        self.position.show_reading(reading)
        show_crossplot(self._crossplot, self.session, reading.well)
        show_values(self._values, reading.well)
        self._report()

    def _report(self) -> None:
        chosen = self._chosen()
        summary = summary_of(self._readings[self._shown].well, self.session.units)
        count = len(self._readings) + len(self._failures)
        if count > 1 and not self._editing:
            summary = f"{count} wells, of which {len(chosen)} will be added. This one has {summary}"
        warnings = gathered({key: reading.warnings for key, reading in chosen.items()})
        questions = gathered({key: reading.questions for key, reading in chosen.items()})
        self.report(summary, [*self._failures, *warnings], questions)

    # Its place in the project.

    def _chosen(self) -> dict[str, WellReading]:
        """A lone well counts even if it is in the project, so that adding it can say so."""
        if self._editing or len(self._readings) + len(self._failures) == 1:
            return {key: each for key, each in self._readings.items() if key == self._shown}
        return {key: self._readings[key] for key in self.wells.ticked()}

    def wells_brought(self) -> dict[str, Placement]:
        return {self._names[key]: reading.placement for key, reading in self._chosen().items()}

    def neighbours_changed(self, pages: Sequence[ImportPage]) -> None:
        if self._editing:
            return
        held = _placements_in(self.session.project)
        for page in self.pages_before(pages):
            for name, given in page.wells_brought().items():
                held[name] = combined(held.get(name, Placement()), given)
        brought = self.wells_brought()
        joining = [name for name in brought if name and name in held]
        if len(brought) > 1 and joining:
            self.remark(f"The logs of {listed(joining)} join the wells that have those names.")
        else:
            self.remark(*[_JOINS] * len(joining))
        self._conflicts.show_conflicts(self._conflicts_with(held))

    def _conflicts_with(self, held: dict[str, Placement]) -> list[Conflict]:
        conflicts = []
        for name, given in self.wells_brought().items():
            conflicts += conflicts_between(name, held.get(name, Placement()), given)
        return conflicts

    def apply(self, project: Project) -> Project:
        naming = self._naming.value()
        if self._editing:
            return self._with_changes(project, self._editing, naming.name)
        chosen = self._chosen()
        names = [self._names[key] for key in chosen]
        require(chosen, "None of its wells is ticked.", "Tick one under Wells, or untick the file.")
        require(all(names), "One of its wells has no name.", "Fill it in.")
        require(len(set(names)) == len(names), "Two of its wells have one name.", "Rename one.")
        self._conflicts.require_answers(self._conflicts_with(_placements_in(project)))
        for name, reading in zip(names, chosen.values(), strict=True):
            is_there = well_edits.is_in_project(project, reading.source)
            require(not is_there, "This file is already in the project.", "Untick it.")
            project = well_edits.with_file_added(
                project, reading, name, self._conflicts.taken(name)
            )
            if naming.labels in label_choices([reading]):
                project = well_edits.with_labels(project, reading.well, name, naming.labels or "")
        return project

    def _with_changes(self, project: Project, file: FileOfWell, name: str) -> Project:
        reading = self._readings[self._shown]
        before = self._first_placement or Placement()
        entry = next(well for well in project.wells if well.name == file.well)
        held = entry.placement or before
        placement = well_edits.following_file(held, before, reading.placement)
        if self._retake.isChecked():
            placement = well_edits.retaken(placement, reading.placement)
        return well_edits.with_file_replaced(project, file, reading.source, name, placement)


def _placements_in(project: Project) -> dict[str, Placement]:
    return {well.name or "": well.placement or Placement() for well in project.wells}


def _ignore(_: Exception) -> None:
    """Reading the logs fails in the same way, and says so."""
