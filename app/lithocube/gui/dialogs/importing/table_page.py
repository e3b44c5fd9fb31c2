"""Importing tops, a deviation survey, time-depth or a horizon, with a column mapping."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
from PyQt6.QtWidgets import QTabWidget

from lithocube.base.errors import LithocubeError, require
from lithocube.base.progress import Monitor
from lithocube.base.values import replace, unique_name
from lithocube.formats.grids.horizon import HorizonFile, HorizonReading, read_horizon_file
from lithocube.formats.tables.layout import CHOICES, COLUMN_ROLES, TableKind, TableLayout
from lithocube.formats.tables.placements import PlacementReading, read_placements
from lithocube.formats.tables.well_names import match_well
from lithocube.formats.text.table import Table, read_table
from lithocube.gui.dialogs.importing.page import DETECTED, TEXT_FIELDS, ImportPage
from lithocube.gui.dialogs.importing.well_page import WellPage
from lithocube.gui.plotting.sketch import Series, Sketch
from lithocube.gui.state.session import Session
from lithocube.gui.widgets.controls import Scrolled, column, holder, row, same
from lithocube.gui.widgets.forms import Field, Form
from lithocube.gui.widgets.tables import TextTable
from lithocube.project import edits
from lithocube.project.model import Project
from lithocube.survey.placement import Placement

_PREVIEW_ROWS = 30
# After a well's name these make it another wellbore: F-1 A is not F-1.
_SIDETRACK = re.compile(r"[a-z]|sr|st\d*|[a-z]?t\d", re.IGNORECASE)
_TITLES = {
    "md": "Measured depth",
    "tvd": "TVD",
    "x": "X",
    "y": "Y",
    "z": "Z",
    "well": "Well name",
    "depth_kind": "Depth is",
    "time_kind": "Time is",
}


def _title(name: str) -> str:
    return _TITLES.get(name, name.replace("_", " ").capitalize())


class TablePage(ImportPage):
    def __init__(
        self, session: Session, path: str, kind: TableKind, editing: HorizonFile | None = None
    ) -> None:
        super().__init__(session, path)
        self._kind, self._editing = kind, editing
        self._layout = editing.layout if editing else TableLayout()
        self._reading: PlacementReading | HorizonReading | None = None
        self._wells: list[str] = []
        self._chosen: dict[str, str | None] = {}
        self._columns = Form(
            [Field(role, _title(role), [(None, "none")]) for role in COLUMN_ROLES[kind]], {}
        )
        self._units = Form(
            [
                Field(name, _title(name), [DETECTED, *same(*values)])
                for name, values in CHOICES[kind].items()
            ],
            self._layout,
        )
        self._text = Form(TEXT_FIELDS, self._layout.text)
        self._columns.edited.connect(
            lambda: self._change(
                columns={r: c for r, c in self._columns.fields().items() if c is not None}
            )
        )
        for name, editor in self._units.editors.items():
            editor.chosen.connect(lambda value, name=name: self._change(**{name: value}))
        self._text.edited.connect(
            lambda: self.attempt(lambda: self._change(text=self._text.value()))
        )
        name = (
            editing.name
            if editing
            else unique_name(self.path.stem, (h.name for h in session.project.horizons))
        )
        self._name, self._targets = Form([Field("name", "Name", str)], {"name": name}), Scrolled()
        self._preview, self._sketch, tabs = (
            TextTable(stretch=False),
            Sketch(down=kind != "horizon"),
            QTabWidget(),
        )
        settings = column(
            self._columns,
            self._units,
            *([self._name] if kind == "horizon" else [(self._targets, 1)]),
            *([None] * (kind == "horizon")),
        )
        pictures = column((self._preview, 1), *([(self._sketch, 1)] if kind != "tops" else []))
        tabs.addTab(holder(row((settings, 2), (pictures, 3), margin=6)), "Columns")
        tabs.addTab(holder(column(self._text, None, margin=8)), "Format")
        self.setLayout(column(self.header, (tabs, 1)))
        self._change()

    def _change(self, **fields: Any) -> None:
        self._layout = layout = replace(self._layout, **fields)
        path, kind = str(self.path), self._kind

        def work(
            monitor: Monitor,
        ) -> tuple[Table, PlacementReading | HorizonReading | LithocubeError]:
            table = read_table(path, layout.text, ask=True, whole=False)
            try:
                if kind == "horizon":
                    return table, read_horizon_file(HorizonFile(path, layout=layout), ask=True)
                return table, read_placements(path, kind, layout, ask=True)
            except LithocubeError as error:  # The columns can still be shown, and chosen.
                return table, error

        self.read(work, self._show)

    def _show(
        self, result: tuple[Table, PlacementReading | HorizonReading | LithocubeError]
    ) -> None:
        table, reading = result
        self._preview.fill(table.names, table.preview(_PREVIEW_ROWS))
        for editor in self._columns.editors.values():
            editor.offer([(None, "none"), *enumerate(table.names)])
        if isinstance(reading, LithocubeError):
            self._reading = None
            self.report(
                f"It cannot be read as {self._kind} with these choices.",
                [],
                [f"{reading.cause} {reading.remedy}"],
            )
            return
        self._reading = reading
        layout = reading.source.layout if isinstance(reading, HorizonReading) else reading.layout
        self._columns.show_value(layout.columns or self._layout.columns or {})
        self._units.show_value(layout)
        self._sketch.show_series(*self._picture(reading))
        self._show_targets()
        self.report(reading.summary, reading.warnings, reading.questions)

    @staticmethod
    def _picture(reading: PlacementReading | HorizonReading) -> tuple:
        if isinstance(reading, HorizonReading):
            lines, points = reading.horizon.lines, reading.horizon.xy
            if lines is not None and len(lines):
                return "Crossline", "Inline", Series(lines[:, 1], lines[:, 0], style="dots")
            return (
                ("X", "Y", Series(points[:, 0], points[:, 1], style="dots"))
                if points is not None and len(points)
                else ("", "")
            )
        first = next(iter(reading.wells.values()), Placement())
        if first.time_depth:
            depth = np.repeat(np.array(first.time_depth.rows)[:, 0], 2)[1:-1]
            return (
                "Implied interval velocity (m/s)",
                "Depth (m)",
                Series(np.repeat(first.time_depth.interval_velocities(), 2), depth),
            )
        path = first.path()
        return (
            ("Offset (m)", "TVD (m)", Series(np.hypot(path.east, path.north), path.tvd))
            if first.stations or first.track
            else ("", "")
        )

    def neighbours_changed(self, pages: list[ImportPage]) -> None:
        arriving = (
            page.well_name for page in pages if isinstance(page, WellPage) and page.well_name
        )
        wells = list(
            dict.fromkeys(
                (*(well.name for well in self.session.project.wells if well.name), *arriving)
            )
        )
        if wells != self._wells:
            self._wells = wells
            self._show_targets()
        earlier = pages[: pages.index(self)] if self in pages else []
        self.remark(*self._surprises([page for page in earlier if isinstance(page, TablePage)]))

    def _given(self) -> dict[str, str]:
        """The project's well for each of the file's wells that has one."""
        names = self._reading.wells if isinstance(self._reading, PlacementReading) else ()
        return {name: well for name in names if (well := self._target(name))}

    def _surprises(self, earlier: list["TablePage"]) -> Iterator[str]:
        if not isinstance(self._reading, PlacementReading):
            return
        given, count = self._given(), len(self._reading.wells)
        if not given:
            yield "It is not given to any well. Choose its well below, or untick it."
        elif len(given) < count:
            yield f"{count - len(given)} of its {count} wells are left out."
        guessed = "" in given and "" not in self._chosen
        if guessed and not well_in_file_name(self.path.stem, self._wells):
            yield f"It names no well, and is given to the only one, {given['']}."
        filled = {w for page in earlier if page._kind == self._kind for w in page._given().values()}
        for well in self.session.project.wells:
            old = well.placement or Placement()
            if old.time_depth if self._kind == "time-depth" else old.stations or old.track:
                filled.add(well.name or "")
        if self._kind != "tops" and (replaced := sorted(filled & set(given.values()))):
            yield f"It replaces the {self._kind} table of {', '.join(replaced[:6])}."

    def _target(self, name: str) -> str | None:
        if name in self._chosen and self._chosen[name] in (None, *self._wells):
            return self._chosen[name]
        only = self._wells[0] if len(self._wells) == 1 and not name else None
        return (
            match_well(name, self._wells)
            if name
            else well_in_file_name(self.path.stem, self._wells) or only
        )

    def _show_targets(self) -> None:
        if isinstance(self._reading, PlacementReading):
            names = sorted(self._reading.wells, key=lambda name: self._target(name) is None)[:300]
            options = [(None, "leave out"), *same(*self._wells)]
            form = Form(
                [Field(name, f"{name[:24]} is" if name else "For well", options) for name in names],
                {n: self._target(n) for n in names},
            )
            for name, editor in form.editors.items():
                editor.chosen.connect(lambda well, name=name: self._chosen.update({name: well}))
            form.edited.connect(self.changed)
            self._targets.setWidget(form)

    def apply(self, project: Project) -> Project:
        reading = self._reading
        assert reading is not None
        if isinstance(reading, HorizonReading):
            source = replace(reading.source, name=self._name.value()["name"])
            return edits.change_horizon(
                project, self._editing.name if self._editing else None, source
            )
        targets = self._given()
        require(
            targets,
            "It is not given to any well.",
            "Choose its well, or add the well's logs first.",
        )
        require(
            len(set(targets.values())) == len(targets),
            "Two of its wells are given to the same well.",
            "Leave one out.",
        )
        for name, well in targets.items():
            project = edits.place_well(project, well, reading.wells[name])
        return project


def well_in_file_name(stem: str, wells: list[str]) -> str | None:
    """The well that the longest run of the name's words spells, if only one does."""
    words = re.split(r"[\s_]+", stem)
    for length in range(len(words), 0, -1):
        runs = (
            " ".join(words[start : start + length])
            for start in range(len(words) - length + 1)
            if not any(map(_SIDETRACK.fullmatch, words[start + length :][:1]))
        )
        if found := {well for run in runs if (well := match_well(run, wells))}:
            return found.pop() if len(found) == 1 else None
    return None
