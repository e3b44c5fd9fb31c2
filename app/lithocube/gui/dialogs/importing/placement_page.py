"""Importing tops, a deviation survey or a time-depth table, for one well or many."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from lithocube.base.errors import LithocubeError, require
from lithocube.base.values import replace
from lithocube.formats.findings import listed
from lithocube.formats.tables.layout import TableKind, TableLayout
from lithocube.formats.tables.placements import PlacementReading, read_placements
from lithocube.gui.dialogs.importing.conflicts import Conflicts
from lithocube.gui.dialogs.importing.levels_form import LevelsForm
from lithocube.gui.dialogs.importing.page import ImportPage, cause_and_remedy
from lithocube.gui.dialogs.importing.table_page import TablePage
from lithocube.gui.dialogs.importing.well_targets import UNNAMED, WellTargets
from lithocube.gui.plotting.sketch import Quantity, Series, Sketch
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.controls import Scrolled, column, holder, same
from lithocube.gui.widgets.forms import Field, Form
from lithocube.project import placing
from lithocube.project.edits import change_wells
from lithocube.project.model import Project
from lithocube.project.placing import Conflict
from lithocube.rockphysics.unit_system import LENGTH, VELOCITY
from lithocube.survey.frame import SEA_LEVEL
from lithocube.survey.placement import Placement, TimeDepth

_MOST_WELL_ROWS = 300
_MOST_NAME_CHARACTERS = 24
_MOST_WELLS_NAMED = 6
_TALLEST_TARGETS = 150  # Pixels. More wells than fit are scrolled.


class PlacementPage(TablePage[PlacementReading]):
    def __init__(self, session: Session, path: str, kind: TableKind) -> None:
        super().__init__(session, path, kind, TableLayout())
        self._targets = WellTargets(self.path.stem)
        self._targets_area = Scrolled()
        self._plot = Sketch(down=True, units=session.units)
        self._seismic_datum = session.project.settings.seismic_datum
        self.levels = LevelsForm(session.units)
        self.levels.hide()
        self.conflicts = Conflicts(session.units)
        self.header.addWidget(self.conflicts)

        self.levels.edited.connect(self._levels_edited)
        self.conflicts.answered.connect(self.tell_neighbours)

        pictures = column((self.preview, 1))
        if kind != "tops":
            pictures.addWidget(self._plot, 1)
        choices = Scrolled(holder(column(self.columns, self.units, self.levels, None)))
        self._targets_area.setFixedHeight(0)
        self.start(column(self._targets_area, (choices, 1)), pictures)

    def interpret(self, layout: TableLayout) -> PlacementReading:
        reading = read_placements(str(self.path), self._table_kind, layout, ask=True)
        is_datum_known = (
            layout.seismic_datum is not None or reading.levels.seismic_datum is not None
        )
        if "tvdsrd" in (reading.layout.columns or {}) and not is_datum_known:
            return self.interpret(replace(layout, seismic_datum=self._seismic_datum))
        return reading

    def show_reading(self, reading: PlacementReading) -> None:
        self.show_layout(reading.layout)
        self.levels.show_stated(reading.levels)
        self._show_rows_that_apply(reading)
        first_well = next(iter(reading.wells.values()), Placement())
        _plot_placement(self._plot, first_well)
        self._show_targets()
        self.report(reading.summary, reading.warnings, reading.questions)

    def _show_rows_that_apply(self, reading: PlacementReading) -> None:
        roles = reading.layout.columns or {}
        if self.kind == "deviation":
            self.units.show_row("xy_unit", "x" in roles or _gives_a_place(reading))
            return
        tops = [top for well in reading.wells.values() for top in well.tops]
        has_times = self.kind == "time-depth" or any(top.time is not None for top in tops)
        if self.kind == "tops":
            self.units.show_row(
                "positive", "tvdss" in roles and any(top.md is None for top in tops)
            )
            self.units.show_row("time_unit", has_times or not tops)
            self.units.show_row("time_kind", has_times or not tops)
        self.levels.show_row("time_datum", has_times)
        self.levels.show_row("velocity", has_times)
        self.levels.setVisible(has_times or "tvdsrd" in roles)

    def _levels_edited(self) -> None:
        if self.kind == "tops":  # Those below the seismic datum are converted as they are read.
            with suppress(LithocubeError):  # It is shown among the remarks.
                datum = self.levels.value().seismic_datum
                if datum != self._layout.seismic_datum:
                    self._reread(replace(self._layout, seismic_datum=datum))
        self.tell_neighbours()

    def apply(self, project: Project) -> Project:
        given = self._given()
        require(
            given, "It is not given to any well.", "Choose its well, or add the well's logs first."
        )
        require(
            len(set(given.values())) == len(given),
            "Two of its wells are given to the same well.",
            "Leave one out.",
        )
        project = self._with_placements_of_files(project)
        self.conflicts.require_answers(self._conflicts_with(project))
        return self._placed(project)

    def _placed(self, project: Project) -> Project:
        assert self.reading is not None
        levels = self.levels.value()
        if "seismic datum" in self.conflicts.taken(""):
            settings = replace(project.settings, seismic_datum=levels.seismic_datum)
            project = replace(project, settings=settings)
        datum = project.settings.seismic_datum
        for name_in_file, well in self._given().items():
            placement = placing.on_seismic_datum(self.reading.wells[name_in_file], levels, datum)
            project = placing.place_well(project, well, placement, self.conflicts.taken(well))
        return project

    # Where it disagrees with what is known.

    def _with_placements_of_files(self, project: Project) -> Project:
        """A well saved without a placement has that of its file, which must not be lost."""
        loaded = {well.name: well.entry.placement for well in self.session.inputs.wells}
        unplaced = [well.name for well in project.wells if well.name and well.placement is None]
        return change_wells(
            project, unplaced, lambda well: replace(well, placement=loaded.get(well.name or ""))
        )

    def _conflicts_with(self, project: Project) -> list[Conflict]:
        assert self.reading is not None
        conflicts = placing.seismic_datum_conflicts(project, self.levels.value().seismic_datum)
        held = {well.name: well.placement or Placement() for well in project.wells}
        for name_in_file, well in self._given().items():
            given = self.reading.wells[name_in_file]
            conflicts += placing.conflicts_between(well, held.get(well, Placement()), given)
        return conflicts

    def _project_before(self, pages: Sequence[ImportPage]) -> Project:
        """As the other files of this import will leave this one's wells and the seismic datum."""
        project = self._with_placements_of_files(self.session.project)
        if self.reading is None or not _gives_a_place(self.reading):
            return project
        wells = set(self._given().values())
        logs = [page for page in pages if wells & page.wells_brought().keys()]
        tables = [page for page in self.pages_before(pages) if wells & set(page.wells_placed())]
        for page in (*logs, *tables):
            if not page.pending and not page.problem:
                with suppress(LithocubeError):  # Its own page says so.
                    project = page.apply(project)
        return project

    def _foresee(self, pages: Sequence[ImportPage]) -> Iterator[str]:
        """Show the conflicts, and say what else would keep the file from being added."""
        if self.reading is None:
            self.conflicts.show_conflicts([])
            return
        try:
            project = self._project_before(pages)
            self.conflicts.show_conflicts(self._conflicts_with(project))
            if unanswered := self.conflicts.unanswered():
                subjects = dict.fromkeys(f"the {conflict.subject}" for conflict in unanswered)
                yield f"Before it can be added, choose {listed(subjects)}."
            else:
                self._placed(project)
        except LithocubeError as error:
            yield cause_and_remedy(error)

    # Which wells it goes to.

    def _given(self) -> dict[str, str]:
        return self._targets.given(self.reading.wells if self.reading else ())

    def wells_placed(self) -> list[str]:
        return list(self._given().values())

    def neighbours_changed(self, pages: Sequence[ImportPage]) -> None:
        present = [well.name for well in self.session.project.wells]
        arriving = [name for page in pages for name in page.wells_brought()]
        wells = [name for name in dict.fromkeys([*present, *arriving]) if name]
        if wells != self._targets.wells:
            self._targets.wells = wells
            self._show_targets()
        self.remark(*self._surprises(self.pages_before(pages)), *self._foresee(pages))

    def _show_targets(self) -> None:
        """A row for each of the file's wells, those that are given to a well first."""
        if self.reading is None:
            return
        targets = {name: self._targets.target(name) for name in self.reading.wells}
        names = sorted(targets, key=lambda name: targets[name] is None)[:_MOST_WELL_ROWS]
        options = [(None, "leave out"), *same(*self._targets.wells)]
        form = Form([Field(name, _row_title(name), options) for name in names], targets)
        for name in names:
            form.chooser(name).chosen.connect(partial(self._choose_target, name))
        self._targets_area.setWidget(form)
        self._targets_area.setFixedHeight(min(form.sizeHint().height(), _TALLEST_TARGETS))

    def _choose_target(self, name_in_file: str, well: object) -> None:
        assert well is None or isinstance(well, str)
        self._targets.choose(name_in_file, well)
        self.tell_neighbours()  # Only once the choice is noted, or the remarks would lag behind it.

    # What the user may not expect.

    def _surprises(self, earlier: Sequence[ImportPage]) -> Iterator[str]:
        if self.reading is None:
            return
        given = self._given()
        count = len(self.reading.wells)
        if not given:
            yield "It is not given to any well. Choose its well below, or untick it."
        elif len(given) < count:
            yield f"{count - len(given)} of its {count} wells are left out."

        if UNNAMED in given and self._targets.nothing_names_the_well():
            yield f"It names no well, and is given to the only one, {given[UNNAMED]}."

        layout = self.reading.layout
        is_below_datum = layout.depth_kind == "tvdsrd" or "tvdsrd" in (layout.columns or {})
        is_datum_given = (
            self._seismic_datum != SEA_LEVEL or self.levels.line("seismic_datum").text()
        )
        if is_below_datum and not is_datum_given:
            yield (
                "Its depths are from the seismic datum, which this project has at sea level. "
                "If that is wrong, enter its height below."
            )

        if self.kind != "tops":  # Tops are added to those that a well has.
            replaced = sorted(self._wells_with_such_a_table(earlier) & set(given.values()))
            if replaced:
                names = ", ".join(replaced[:_MOST_WELLS_NAMED])
                yield f"It replaces the {self.kind} table of {names}."

    def _wells_with_such_a_table(self, earlier: Sequence[ImportPage]) -> set[str]:
        """Those that have one in the project, or get one from an earlier file of this import."""
        wells: set[str] = set()
        for page in earlier:
            if page.kind == self.kind:
                wells.update(page.wells_placed())
        for well in self.session.project.wells:
            if well.name and well.placement and self._has_such_a_table(well.placement):
                wells.add(well.name)
        return wells

    def _has_such_a_table(self, placement: Placement) -> bool:
        if self.kind == "time-depth":
            return placement.time_depth is not None
        return bool(placement.stations or placement.track)


def _gives_a_place(reading: PlacementReading) -> bool:
    wells = reading.wells.values()
    return any(well.datum is not None or well.x is not None or well.anchor for well in wells)


def _row_title(name_in_file: str) -> str:
    if name_in_file == UNNAMED:
        return "For well"
    return f"{name_in_file[:_MOST_NAME_CHARACTERS]} is"


def _plot_placement(plot: Sketch, placement: Placement) -> None:
    """A picture in which a wrong column or unit stands out."""
    if placement.time_depth:
        staircase = _interval_velocities(placement.time_depth)
        velocity = Quantity("Implied interval velocity", VELOCITY)
        plot.show_series(velocity, Quantity("Depth", LENGTH), staircase)
    elif placement.stations or placement.track:
        path = placement.path()
        offset = np.hypot(path.east, path.north)
        plot.show_series(
            Quantity("Offset", LENGTH), Quantity("TVD", LENGTH), Series(offset, path.tvd)
        )
    else:
        plot.show_series("", "")


def _interval_velocities(table: TimeDepth) -> Series:
    """A staircase: each interval's velocity is drawn at its top and at its base."""
    depths = np.array([depth for depth, _ in table.rows])
    tops_and_bases = np.repeat(depths, 2)[1:-1]
    velocities = np.repeat(table.interval_velocities(), 2)
    return Series(velocities, tops_and_bases)
