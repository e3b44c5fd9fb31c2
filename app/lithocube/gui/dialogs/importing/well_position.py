"""What the import dialog shows of a well file's place: its kind of depth, positions and times."""

from functools import partial

import numpy as np
from PyQt6.QtWidgets import QWidget

from lithocube.base.arrays import Floats
from lithocube.base.values import replace
from lithocube.formats.wells.reader import WellFile, WellReading
from lithocube.formats.wells.roles import CurveChoice
from lithocube.gui.dialogs.importing.page import DETECTED, NONE
from lithocube.gui.dialogs.importing.well_curves import RoleRow, RoleRows
from lithocube.gui.state.signals import signal
from lithocube.gui.widgets.controls import column, row, same
from lithocube.gui.widgets.forms import Field, Form
from lithocube.gui.widgets.labels import plain_label
from lithocube.rockphysics.unit_system import LENGTH, UnitSystem
from lithocube.rockphysics.units import parse_unit, units_of
from lithocube.survey.log_index import INDEX_WORDS
from lithocube.survey.placement import Placement

_TITLES = {"x": "X", "y": "Y", "tvd": "TVD", "tvdss": "TVDSS", "time": "Time"}
_FIELDS = (
    Field("depth_kind", "The index is", [DETECTED, *INDEX_WORDS.items()]),
    Field("depth_positive", "It is positive", [DETECTED, ("down", "downward"), ("up", "upward")]),
    Field("time_kind", "Times are", [DETECTED, *same("two-way", "one-way")]),
    Field("xy_unit", "The head is in", [DETECTED, *same("m", "ft", "ftUS")]),
)


class PositionTab(QWidget):
    curve_chosen = signal(str, CurveChoice)
    convention_chosen = signal(str, object)  # The name of a source's field, and its new value.

    def __init__(self, source: WellFile, units: UnitSystem) -> None:
        super().__init__()
        self._units = units
        self.curves = RoleRows({role: _row(role) for role in _TITLES})
        self._conventions = Form(_FIELDS, source)
        self.summary = plain_label(wrap=True)
        controls = row((self.curves, 3), (column(self._conventions, None), 2))
        self.setLayout(column(controls, self.summary, None, margin=8))

        self.curves.chosen.connect(self.curve_chosen.emit)
        for field in _FIELDS:
            announce = partial(self.convention_chosen.emit, field.name)
            self._conventions.chooser(field.name).chosen.connect(announce)

    def show_reading(self, reading: WellReading) -> None:
        source = reading.source
        for role, role_row in self.curves.rows.items():
            role_row.curve.offer([NONE, *same(*reading.well.curves)])
            role_row.show(source.positions.get(role), _converted(reading, role), self._units)
        self.curves.rows["time"].curve.setEnabled(source.depth_kind != "time")
        self._conventions.show_value(source)
        self._conventions.show_row("depth_positive", source.depth_kind in ("tvdss", "tvdsrd"))
        self._conventions.show_row("xy_unit", source.xy_unit is not None)
        self.summary.setText(_in_words(reading.placement, self._units))


def _row(role: str) -> RoleRow:
    if role == "time":
        return RoleRow(_TITLES[role], units_of("time"), "ms")
    return RoleRow(_TITLES[role], units_of("length"), LENGTH)


def _converted(reading: WellReading, role: str) -> Floats:
    choice = reading.source.positions.get(role)
    if not (choice and choice.curve and choice.unit):
        return np.empty(0)
    unit = parse_unit(choice.unit, "time" if role == "time" else "length")
    return unit.convert(reading.well.curves[choice.curve].values)


def _in_words(placement: Placement, units: UnitSystem) -> str:
    anchor = placement.anchor
    lines = ["The file gives no well head.", "It gives no datum."]
    if placement.x is not None and placement.y is not None:
        lines[0] = f"The head is at X {placement.x:.1f}, Y {placement.y:.1f} m."
    elif anchor and anchor.x is not None:
        lines[0] += f" The well is held by its X and Y at {anchor.md:.0f} m along the hole."
    if placement.datum is not None:
        lines[1] = f"The datum is {placement.datum:.1f} m above sea level."
    elif anchor and anchor.tvdss is not None:
        lines[1] += f" The well is held by its TVDSS at {anchor.md:.0f} m along the hole."
    if table := placement.time_depth:
        lines.append(f"Two-way times run from {table.times[0]:.0f} to {table.times[-1]:.0f} ms.")
    return units.reworded("\n".join(lines))


def with_index(source: WellFile, choice: CurveChoice) -> WellFile:
    """What was chosen for one curve says nothing of another."""
    if choice.unit or (source.depth and source.depth.curve == choice.curve):
        return replace(source, depth=choice)
    positions = {
        role: other
        for role, other in source.positions.items()
        if other.curve not in (None, choice.curve)
    }
    return replace(
        source,
        depth=choice,
        depth_kind=None,
        depth_positive=None,
        time_kind=None,
        positions=positions,
    )


def with_position_curve(
    source: WellFile, found: WellFile, role: str, choice: CurveChoice
) -> WellFile:
    """`found` is the source as last read. X and Y keep one unit."""
    positions = source.positions | {role: choice}
    partner = {"x": "y", "y": "x"}.get(role, "")
    if choice.unit and (other := found.positions.get(partner)) and other.curve:
        positions[partner] = replace(other, unit=choice.unit)
    is_another_time = role == "time" and choice.unit is None
    return replace(
        source, positions=positions, time_kind=None if is_another_time else source.time_kind
    )


def with_convention(source: WellFile, found: WellFile, name: str, value: object) -> WellFile:
    changed = replace(source, **{name: value})
    if name == "depth_kind" and source.depth and "time" in (value, found.depth_kind):
        return replace(changed, depth=CurveChoice(source.depth.curve))  # Its unit cannot stay.
    return changed
