"""The slice view with its controls."""

from functools import partial
from typing import NamedTuple

from PyQt6.QtCore import QSignalBlocker, Qt
from PyQt6.QtWidgets import QDoubleSpinBox, QSlider, QToolButton, QWidget

from lithocube.gui.dialogs.section_lines import fill_lines_menu
from lithocube.gui.docks import Dock
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.views.section.menus import fill_classes, fill_colours, fill_options
from lithocube.gui.views.section.plot import SectionPlot
from lithocube.gui.views.section.steps import StepBar
from lithocube.gui.widgets.controls import Chooser, column, menu_button, row
from lithocube.gui.widgets.folding_bar import FoldingBar
from lithocube.project.view import Orientation
from lithocube.survey.grid import Z_UNIT, Axis, Grid
from lithocube.workflows.browsing.slices import axis_of

_HORIZON_REACH = 100  # Samples above and below.
_PERCENT = 100
_CHOOSER_FRAME = 34  # Pixels beside its text, for the border and the arrow.
_WIDEST_CHOOSER = 185


class _Slicing(NamedTuple):
    orientation: Orientation
    name: str | None = None  # Of the horizon, or of the arbitrary line.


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
        self.opacity = QSlider(Qt.Orientation.Horizontal)
        self.opacity.setToolTip("The opacity of the classes")
        self.opacity.setRange(0, _PERCENT)
        self.opacity.setFixedWidth(56)
        self.menus = {button.text(): button for button in self._menu_buttons()}
        self.steps = StepBar(feed)

        self._lay_out()
        self._connect()
        self._follow()

    def _menu_buttons(self) -> list[QToolButton]:
        feed = self._feed
        lines = partial(fill_lines_menu, owner=self, feed=feed)
        colours = partial(fill_colours, owner=self, feed=feed)
        classes = partial(fill_classes, session=self._session)
        return [
            menu_button("Lines", lines, "Arbitrary lines: on the map, or through wells"),
            menu_button("Colours", colours, "The colour map and its range"),
            menu_button("Classes", classes, "How the classes lie on the volume, and which do"),
            menu_button("Options", partial(fill_options, feed=feed), "Flattening, and a log"),
        ]

    def _lay_out(self) -> None:
        menus = self.menus
        where = row(self.orientation, self.number, (self.slider, 1), menus["Lines"])
        where.addStretch()  # For when the slider is hidden.
        classes = (menus["Classes"], self.opacity)
        what = row((self.attribute, 1), menus["Colours"], *classes, menus["Options"])
        layout = column(FoldingBar(where, what), (self.plot, 1), self.steps)
        layout.setSpacing(0)
        self.setLayout(layout)

    def _connect(self) -> None:
        self.orientation.chosen.connect(self._turn)
        self.number.valueChanged.connect(self._move_to_number)
        self.slider.valueChanged.connect(self._move_to)
        self.plot.stepped.connect(self._step)
        self.attribute.chosen.connect(self._show_attribute)
        self.opacity.valueChanged.connect(self._set_opacity)
        self._feed.lines.drafted.connect(self._bring_up_map)
        self._session.changed.connect(self._follow)
        self._feed.changed.connect(self._follow)

    # From the controls to the session

    def _bring_up_map(self) -> None:
        if self._feed.lines.draft == ():
            self._session.dock_wanted.emit(Dock.BASE_MAP)

    def _turn(self, slicing: _Slicing) -> None:
        orientation, name = slicing
        self._session.set_part(
            "section",
            orientation=orientation,
            horizon=name if orientation == "horizon" else None,
            line=name if orientation == "line" else None,
            window=None,
        )

    def _step(self, slices: int) -> None:
        """From an arbitrary line, a step leads to the next one."""
        line = self._feed.lines.shown
        if line is None:
            self.slider.setValue(self.slider.value() + slices)
            return
        lines = self._session.project.section_lines
        wanted = lines[min(max(lines.index(line) + slices, 0), len(lines) - 1)]
        if wanted is not line:
            self._feed.lines.show(wanted.name)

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

    # From the session to the controls

    def _follow(self) -> None:
        feed = self._feed
        view = self._session.view
        request = feed.slice.request if feed.slice else None
        lines = self._session.project.section_lines
        if not self._memo.changed(
            "controls", feed.seismic, view.section, view.feet, request, lines
        ):
            return
        grid = feed.grid
        movers = (self.orientation, self.number, self.slider)
        for control in (*movers, self.attribute, self.opacity, *self.menus.values()):
            control.setEnabled(grid is not None)
        for mover in (self.number, self.slider):
            mover.setVisible(view.section.orientation != "line")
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
        if view.orientation == "line":
            current = _Slicing("line", view.line)
        lines = self._session.project.section_lines
        options += [(_Slicing("line", line.name), line.name) for line in lines]
        self.orientation.offer(options)
        self.orientation.set_value(current)
        needed = self.orientation.fontMetrics().horizontalAdvance(self.orientation.currentText())
        self.orientation.setMinimumWidth(min(needed + _CHOOSER_FRAME, _WIDEST_CHOOSER))

    def _show_position(self, grid: Grid) -> None:
        orientation = self._session.view.section.orientation
        positions = _positions(grid, orientation)
        position = self._feed.position(orientation, grid)
        self._positions = positions
        self.slider.setRange(0, positions.count - 1)
        self.slider.setValue(positions.clamp(position))

        is_vertical = orientation in ("z", "horizon")
        units = self._session.units
        quantity = Z_UNIT[grid.domain] if is_vertical else ""
        unit = units.stored(1.0, quantity)
        has_fractions = units.converts(quantity) or positions.step % 1 or positions.start % 1
        self._number_unit = unit
        self.number.setSuffix(f" {units.symbol(quantity)}" if quantity else "")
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
