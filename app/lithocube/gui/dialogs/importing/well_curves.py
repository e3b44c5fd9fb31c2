"""What the import dialog shows of a well file's curves: their roles, values and a crossplot."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from PyQt6.QtWidgets import QGridLayout, QWidget

from lithocube.base.arrays import Floats
from lithocube.formats.wells.reader import WellFile, WellReading
from lithocube.formats.wells.roles import ROLES, CurveChoice
from lithocube.gui.dialogs.importing.page import DETECTED, NONE
from lithocube.gui.plotting.sketch import Quantity, Series, Sketch
from lithocube.gui.state.session import Session
from lithocube.gui.state.signals import signal
from lithocube.gui.widgets.controls import Chooser, column, same
from lithocube.gui.widgets.labels import plain_label
from lithocube.gui.widgets.tables import TextTable
from lithocube.rockphysics.attributes import describe
from lithocube.rockphysics.unit_system import LENGTH, UnitSystem
from lithocube.rockphysics.units import Unit, units_of
from lithocube.survey.log_index import LogIndex
from lithocube.survey.well import Curve, Well

DEPTH = "depth"  # Listed with the roles, though a WellFile keeps its choice apart from theirs.

_INDEX_TITLES = {"md": "Depth", "tvd": "TVD", "tvdss": "TVDSS", "tvdsrd": "TVDSRD", "time": "Time"}
_PREVIEW_AXES = (("lambda_rho", "mu_rho"), ("vp", "rho"), ("vp", "md"))  # The best first.
_LARGE = 1e4  # From here, four figures would need an exponent.
_LARGEST_COORDINATE = 1e9
_PREVIEW_ROWS = 40
_MOST_PREVIEW_CURVES = 60


class RoleRow:
    """The curve that plays one role, its unit, and its median as a check on that unit."""

    def __init__(self, title: str, units: Sequence[Unit], internal_unit: str) -> None:
        self.title = plain_label(title)
        self.curve: Chooser[str | None] = Chooser(characters=9)
        self.unit: Chooser[str | None] = Chooser()
        self.median = plain_label()
        self.measure_in(units, internal_unit)

    def measure_in(self, units: Sequence[Unit], internal_unit: str) -> None:
        self.unit.offer([DETECTED, *same(*(unit.name for unit in units))])
        self._has_units = bool(units)
        self._internal_unit = internal_unit

    def add_to(self, grid: QGridLayout, line: int) -> None:
        for position, widget in enumerate((self.title, self.curve, self.unit, self.median)):
            grid.addWidget(widget, line, position)
        if not self._has_units:
            self.unit.hide()

    def show(self, choice: CurveChoice | None, values: Floats, system: UnitSystem) -> None:
        curve = choice.curve if choice else None
        self.curve.set_value(curve)
        self.unit.set_value(choice.unit if choice else None)
        self.unit.setEnabled(bool(curve))
        known = values[np.isfinite(values)]
        self.median.setText(self._in_words(float(np.median(known)), system) if known.size else "")

    def _in_words(self, value: float, system: UnitSystem) -> str:
        value = system.shown(value, self._internal_unit)
        number = f"{value:.0f}" if _LARGE <= abs(value) < _LARGEST_COORDINATE else f"{value:.4g}"
        return f"{number} {system.symbol(self._internal_unit)}"


class RoleRows(QWidget):
    """A row for each role. `chosen` gives the role, and the user's choice for it."""

    chosen = signal(str, CurveChoice)

    def __init__(self, rows: dict[str, RoleRow]) -> None:
        super().__init__()
        self.rows = rows
        grid = QGridLayout()
        grid.setVerticalSpacing(2)
        for position, title in enumerate(("", "Curve", "Unit", "Median")):
            grid.addWidget(plain_label(title), 0, position)
        for line, (role, role_row) in enumerate(self.rows.items(), start=1):
            role_row.add_to(grid, line)
            role_row.curve.chosen.connect(partial(self._choose_curve, role))
            role_row.unit.chosen.connect(partial(self._choose_unit, role))
        self.setLayout(column(grid, None))

    def _choose_curve(self, role: str, curve: str | None) -> None:
        self.chosen.emit(role, CurveChoice(curve))  # A new curve's unit is detected afresh.

    def _choose_unit(self, role: str, unit: str | None) -> None:
        self.chosen.emit(role, CurveChoice(self.rows[role].curve.value(), unit))


class RolesGrid(RoleRows):
    """The index, and the logs."""

    def __init__(self, system: UnitSystem) -> None:
        rows = {DEPTH: RoleRow("Depth", units_of("length"), LENGTH)}
        for role in ROLES:
            attribute = describe(role)
            rows[role] = RoleRow(attribute.label, units_of(attribute.dimension), attribute.unit)
        super().__init__(rows)
        self._system = system

    def show_reading(self, reading: WellReading, asked: WellFile) -> None:
        """Show what was read. A role that is still in question shows what was `asked` for."""
        well = reading.well
        curves = same(*well.curves)
        index = well.index or LogIndex("md", well.md)
        depth_row = self.rows[DEPTH]
        if index.kind == "time":
            depth_row.measure_in(units_of("time"), "ms")
        else:
            depth_row.measure_in(units_of("length"), LENGTH)
        depth_row.title.setText(_INDEX_TITLES[index.kind])
        depth_row.curve.offer(curves)
        depth_row.show(reading.source.depth, index.values, self._system)
        for role in ROLES:
            choice = reading.source.roles.get(role) or asked.roles.get(role)
            self.rows[role].curve.offer([NONE, *curves])
            self.rows[role].show(choice, well.logs.get(role, np.empty(0)), self._system)


def show_crossplot(plot: Sketch, session: Session, well: Well) -> None:
    """The well's samples, on the best axes that it can supply."""
    for x, y in _PREVIEW_AXES:
        if well.has(x) and well.has(y):
            dots = Series(well.values(x), well.values(y), style="dots")
            across, up = (Quantity(session.label(name), describe(name).unit) for name in (x, y))
            plot.show_series(across, up, dots)
            return
    plot.show_series("", "")


def show_values(table: TextTable, well: Well) -> None:
    """The curves as the file gives them, at depths spread from top to bottom."""
    samples = np.unique(np.linspace(0, well.md.size - 1, _PREVIEW_ROWS).astype(int))
    curves = list(well.curves.items())[:_MOST_PREVIEW_CURVES]
    titles = [f"{name}\n{curve.unit}" for name, curve in curves]
    rows = []
    for sample in samples:
        rows.append([_cell_text(curve, sample) for _, curve in curves])
    table.fill(titles, rows)


def _cell_text(curve: Curve, sample: int) -> str:
    value = curve.values[sample]
    if np.isnan(value):
        return ""
    if curve.categories:
        return curve.categories[int(value)]
    return f"{value:.7g}"
