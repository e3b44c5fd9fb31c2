"""The slice view with its controls."""

from functools import partial
from typing import NamedTuple

from PyQt6.QtCore import QSignalBlocker, Qt
from PyQt6.QtWidgets import QDoubleSpinBox, QMenu, QSlider, QWidget

from lithocube.gui.plotting.colors import COLOR_MAPS
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.views.section.plot import SectionPlot
from lithocube.gui.widgets.actions import add_action
from lithocube.gui.widgets.controls import Chooser, menu_button, row, under_bar
from lithocube.project.view import Orientation
from lithocube.rockphysics.units import METRES_PER_FOOT
from lithocube.survey.grid import Z_UNIT, Axis, Grid
from lithocube.workflows.browsing.slices import axis_of

_CLIPS = (0.0, 0.1, 1.0, 2.0, 5.0, 10.0)  # Percent at each end.
_HORIZON_REACH = 100  # Samples above and below.
_PERCENT = 100


class _Slicing(NamedTuple):
    orientation: Orientation
    horizon: str | None = None


class SectionPanel(QWidget):
    """The slider counts slices, and `number` gives the same position in the user's units."""

    def __init__(self, feed: SeismicFeed) -> None:
        super().__init__()
        self._feed = feed
        self._session = feed.session
        self._memo = Memo()
        self._positions = Axis(0, 1, 1)  # Where the slice can stand.
        self._number_unit = 1.0  # In the units of `_positions`.

        self.plot = SectionPlot(feed)
        self.orientation: Chooser[_Slicing] = Chooser("Which way to slice", 7)
        self.number = QDoubleSpinBox()
        self.number.setKeyboardTracking(False)
        self.number.setToolTip("The line, the z, or the offset from the horizon")
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setToolTip("Move the slice. The arrow keys work on the picture too")
        self.attribute: Chooser[str] = Chooser("The volume or derived attribute shown", 6)
        self._colours = menu_button("Colours", self._fill_colours, "Colour map and clip")
        self.opacity = QSlider(Qt.Orientation.Horizontal)
        self.opacity.setToolTip("The opacity of the classes")
        self.opacity.setRange(0, _PERCENT)
        self.opacity.setFixedWidth(56)

        where = (self.orientation, self.number, (self.slider, 3))
        what = ("show", (self.attribute, 1), self._colours, "classes", self.opacity)
        self.setLayout(under_bar(row(*where, *what), self.plot))
        self._connect()
        self._follow()

    def _connect(self) -> None:
        self.orientation.chosen.connect(self._turn)
        self.number.valueChanged.connect(self._move_to_number)
        self.slider.valueChanged.connect(self._move_to)
        self.plot.stepped.connect(self._step)
        self.attribute.chosen.connect(self._show_attribute)
        self.opacity.valueChanged.connect(self._set_opacity)
        self._session.changed.connect(self._follow)
        self._feed.changed.connect(self._follow)

    # From the controls to the session

    def _turn(self, slicing: _Slicing) -> None:
        self._session.set_part(
            "section", orientation=slicing.orientation, horizon=slicing.horizon, window=None
        )

    def _step(self, slices: int) -> None:
        self.slider.setValue(self.slider.value() + slices)

    def _move_to_number(self, number: float) -> None:
        self._move_to(self._positions.clamp(number * self._number_unit))

    def _move_to(self, index: int) -> None:
        position = float(self._positions.start + index * self._positions.step)
        match self._session.view.section.orientation:
            case "inline":
                self._session.set_part("section", inline=position)
            case "crossline":
                self._session.set_part("section", crossline=position)
            case "z":
                self._session.set_part("section", z=position)
            case "horizon":
                self._session.set_part("section", offset=position)

    def _show_attribute(self, name: str) -> None:
        self._session.set_part("section", attribute=name)

    def _set_opacity(self, percent: int) -> None:
        self._session.set_part("section", opacity=percent / _PERCENT)

    def _set_color_map(self, name: str) -> None:
        self._session.set_part("section", color_map=name)

    def _set_clip(self, clip: float) -> None:
        self._session.set_part("section", clip=clip)

    def _fill_colours(self, menu: QMenu) -> None:
        view = self._session.view.section
        for name in COLOR_MAPS:
            choose = partial(self._set_color_map, name)
            add_action(menu, name.capitalize(), choose, checked=name == view.color_map)
        menu.addSeparator()
        for clip in _CLIPS:
            text = f"Clip {clip:g}% at each end" if clip else "No clip"
            add_action(menu, text, partial(self._set_clip, clip), checked=clip == view.clip)

    # From the session to the controls

    def _follow(self) -> None:
        feed = self._feed
        view = self._session.view
        request = feed.slice.request if feed.slice else None
        if not self._memo.changed("controls", feed.seismic, view.section, view.feet, request):
            return
        grid = feed.grid
        movers = (self.orientation, self.number, self.slider)
        for control in (*movers, self.attribute, self._colours, self.opacity):
            control.setEnabled(grid is not None)
        self._offer_slicings(grid)
        self.attribute.offer((name, self._session.label(name)) for name in feed.attributes())
        self.attribute.set_value(feed.attribute)
        with QSignalBlocker(self.number), QSignalBlocker(self.slider), QSignalBlocker(self.opacity):
            self.opacity.setValue(round(view.section.opacity * _PERCENT))
            if grid:
                self._show_position(grid)

    def _offer_slicings(self, grid: Grid | None) -> None:
        view = self._session.view.section
        in_depth = grid is not None and grid.domain == "depth"
        options = [
            (_Slicing("inline"), "Inline"),
            (_Slicing("crossline"), "Crossline"),
            (_Slicing("z"), "Depth slice" if in_depth else "Time slice"),
        ]
        horizons: list[str | None] = [*self._feed.seismic.horizons]
        current = _Slicing(view.orientation)
        if view.orientation == "horizon":
            current = _Slicing("horizon", view.horizon)
            if view.horizon not in horizons:  # It may still be loading, or have been removed.
                horizons.append(view.horizon)
        options += [(_Slicing("horizon", name), f"On {name}") for name in horizons]
        self.orientation.offer(options)
        self.orientation.set_value(current)

    def _show_position(self, grid: Grid) -> None:
        orientation = self._session.view.section.orientation
        positions = _positions(grid, orientation)
        position = self._feed.position(orientation, grid)
        self._positions = positions
        self.slider.setRange(0, positions.count - 1)
        self.slider.setValue(positions.clamp(position))

        is_vertical = orientation in ("z", "horizon")
        in_feet = is_vertical and grid.domain == "depth" and self._session.view.feet
        unit_name = "ft" if in_feet else Z_UNIT[grid.domain]
        unit = METRES_PER_FOOT if in_feet else 1.0
        has_fractions = in_feet or positions.step % 1 or positions.start % 1
        self._number_unit = unit
        self.number.setSuffix(f" {unit_name}" if is_vertical else "")
        self.number.setDecimals(2 if has_fractions else 0)
        self.number.setRange(positions.start / unit, positions.stop / unit)
        self.number.setSingleStep(positions.step / unit)
        self.number.setValue(position / unit)


def _positions(grid: Grid, orientation: Orientation) -> Axis:
    """Line numbers, z values, or offsets from a horizon."""
    axis = axis_of(grid, orientation)
    if orientation == "horizon":
        return Axis(-_HORIZON_REACH * axis.step, axis.step, 2 * _HORIZON_REACH + 1)
    return axis
