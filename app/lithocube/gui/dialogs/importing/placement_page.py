"""Importing tops, a deviation survey or a time-depth table, for one well or many."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from lithocube.base.errors import require
from lithocube.formats.tables.layout import TableKind, TableLayout
from lithocube.formats.tables.placements import PlacementReading, read_placements
from lithocube.gui.dialogs.importing.page import ImportPage
from lithocube.gui.dialogs.importing.table_page import TablePage
from lithocube.gui.dialogs.importing.well_targets import UNNAMED, WellTargets
from lithocube.gui.plotting.sketch import Series, Sketch
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.controls import Scrolled, column, same
from lithocube.gui.widgets.forms import Field, Form
from lithocube.project import edits
from lithocube.project.model import Project
from lithocube.survey.placement import Placement, TimeDepth

_MOST_WELL_ROWS = 300
_MOST_NAME_CHARACTERS = 24
_MOST_WELLS_NAMED = 6


class PlacementPage(TablePage[PlacementReading]):
    def __init__(self, session: Session, path: str, kind: TableKind) -> None:
        super().__init__(session, path, kind, TableLayout())
        self._table_kind = kind
        self._targets = WellTargets(self.path.stem)
        self._targets_area = Scrolled()
        self._plot = Sketch(down=True)

        pictures = column((self.preview, 1))
        if kind != "tops":
            pictures.addWidget(self._plot, 1)
        settings = column(self.columns, self.units, (self._targets_area, 1))
        self.start(settings, pictures)

    def interpret(self, layout: TableLayout) -> PlacementReading:
        return read_placements(str(self.path), self._table_kind, layout, ask=True)

    def show_reading(self, reading: PlacementReading) -> None:
        self.show_layout(reading.layout)
        first_well = next(iter(reading.wells.values()), Placement())
        _plot_placement(self._plot, first_well)
        self._show_targets()
        self.report(reading.summary, reading.warnings, reading.questions)

    def apply(self, project: Project) -> Project:
        assert self.reading is not None
        given = self._given()
        require(
            given, "It is not given to any well.", "Choose its well, or add the well's logs first."
        )
        require(
            len(set(given.values())) == len(given),
            "Two of its wells are given to the same well.",
            "Leave one out.",
        )
        for name_in_file, well in given.items():
            project = edits.place_well(project, well, self.reading.wells[name_in_file])
        return project

    # Which wells it goes to.

    def _given(self) -> dict[str, str]:
        return self._targets.given(self.reading.wells if self.reading else ())

    def wells_placed(self) -> list[str]:
        return list(self._given().values())

    def neighbours_changed(self, pages: Sequence[ImportPage]) -> None:
        present = [well.name for well in self.session.project.wells]
        arriving = [page.well_name() for page in pages]
        wells = [name for name in dict.fromkeys([*present, *arriving]) if name]
        if wells != self._targets.wells:
            self._targets.wells = wells
            self._show_targets()
        self.remark(*self._surprises(self.pages_before(pages)))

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
        form.edited.connect(self.tell_neighbours)
        self._targets_area.setWidget(form)

    def _choose_target(self, name_in_file: str, well: object) -> None:
        assert well is None or isinstance(well, str)
        self._targets.choose(name_in_file, well)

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


def _row_title(name_in_file: str) -> str:
    if name_in_file == UNNAMED:
        return "For well"
    return f"{name_in_file[:_MOST_NAME_CHARACTERS]} is"


def _plot_placement(plot: Sketch, placement: Placement) -> None:
    """A picture in which a wrong column or unit stands out."""
    if placement.time_depth:
        staircase = _interval_velocities(placement.time_depth)
        plot.show_series("Implied interval velocity (m/s)", "Depth (m)", staircase)
    elif placement.stations or placement.track:
        path = placement.path()
        offset = np.hypot(path.east, path.north)
        plot.show_series("Offset (m)", "TVD (m)", Series(offset, path.tvd))
    else:
        plot.show_series("", "")


def _interval_velocities(table: TimeDepth) -> Series:
    """A staircase: each interval's velocity is drawn at its top and at its base."""
    depths = np.array([depth for depth, _ in table.rows])
    tops_and_bases = np.repeat(depths, 2)[1:-1]
    velocities = np.repeat(table.interval_velocities(), 2)
    return Series(velocities, tops_and_bases)
