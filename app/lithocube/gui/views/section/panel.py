"""The slice view with its controls."""

from functools import partial

from PyQt6.QtCore import QSignalBlocker, Qt
from PyQt6.QtWidgets import QDoubleSpinBox, QMenu, QSlider, QWidget

from lithocube.gui.plotting.colors import COLOR_MAPS
from lithocube.gui.state.memo import Memo
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.views.section.plot import SectionPlot
from lithocube.gui.widgets.actions import add_action
from lithocube.gui.widgets.controls import Chooser, menu_button, row, under_bar
from lithocube.rockphysics.units import METRES_PER_FOOT
from lithocube.survey.grid import Axis
from lithocube.workflows.browsing.slices import axis_of

_CLIPS = (0.0, 0.1, 1.0, 2.0, 5.0, 10.0)
_HORIZON_REACH = 100  # Samples above and below.


class SectionPanel(QWidget):
    def __init__(self, feed: SeismicFeed) -> None:
        super().__init__()
        self._feed, self._session, self._memo = feed, feed.session, Memo()
        self._axis, self._scale = Axis(0, 1, 1), 1.0
        self.plot = SectionPlot(feed)
        self.orientation, self.attribute = (
            Chooser("Which way to slice", 7),
            Chooser("The volume or derived attribute shown", 6),
        )
        self.number, self.slider, self.opacity = (
            QDoubleSpinBox(),
            QSlider(Qt.Orientation.Horizontal),
            QSlider(Qt.Orientation.Horizontal),
        )
        self.number.setKeyboardTracking(False)
        self.number.setToolTip("The line, the z, or the offset from the horizon")
        self.slider.setToolTip("Move the slice. The arrow keys work on the picture too")
        self.opacity.setToolTip("The opacity of the classes")
        self.opacity.setRange(0, 100)
        self.opacity.setFixedWidth(56)
        self.orientation.chosen.connect(
            lambda pair: self._set(orientation=pair[0], horizon=pair[1], window=None)
        )
        self.attribute.chosen.connect(lambda name: self._set(attribute=name))
        self.slider.valueChanged.connect(self._move_to)
        self.number.valueChanged.connect(
            lambda value: self._move_to(self._axis.clamp(value * self._scale))
        )
        self.opacity.valueChanged.connect(lambda value: self._set(opacity=value / 100))
        self.plot.stepped.connect(lambda step: self.slider.setValue(self.slider.value() + step))
        colours = menu_button("Colours", self._fill_colours, "Colour map and clip")
        self._controls = (
            self.orientation,
            self.number,
            self.slider,
            self.attribute,
            colours,
            self.opacity,
        )
        bar = row(
            self.orientation,
            self.number,
            (self.slider, 3),
            "show",
            (self.attribute, 1),
            colours,
            "classes",
            self.opacity,
        )
        self.setLayout(under_bar(bar, self.plot))
        self._session.changed.connect(self._follow)
        feed.changed.connect(self._follow)
        self._follow()

    def _set(self, **fields: object) -> None:
        self._session.set_part("section", **fields)

    def _move_to(self, index: int) -> None:
        orientation = self._session.view.section.orientation
        self._set(
            **{
                "offset" if orientation == "horizon" else orientation: float(
                    self._axis.start + index * self._axis.step
                )
            }
        )

    def _follow(self) -> None:
        feed, view, grid = self._feed, self._session.view.section, self._feed.grid
        if not self._memo.changed(
            "controls",
            feed.seismic,
            view,
            self._session.view.feet,
            feed.slice and feed.slice.request,
        ):
            return
        for control in self._controls:
            control.setEnabled(grid is not None)
        flat = "Depth slice" if grid and grid.domain == "depth" else "Time slice"
        ways = [
            (("inline", None), "Inline"),
            (("crossline", None), "Crossline"),
            (("z", None), flat),
        ]
        horizons = [
            *feed.seismic.horizons,
            *([view.horizon] if view.orientation == "horizon" else []),
        ]
        self.orientation.offer(
            [*ways, *((("horizon", name), f"On {name}") for name in dict.fromkeys(horizons))]
        )
        self.orientation.set_value(
            (view.orientation, view.horizon if view.orientation == "horizon" else None)
        )
        self.attribute.offer((name, self._session.label(name)) for name in feed.attributes())
        self.attribute.set_value(feed.attribute)
        with QSignalBlocker(self.number), QSignalBlocker(self.slider), QSignalBlocker(self.opacity):
            self.opacity.setValue(round(view.opacity * 100))
            if grid:
                axis, vertical = (
                    axis_of(grid, view.orientation),
                    view.orientation in ("z", "horizon"),
                )
                if view.orientation == "horizon":
                    axis = Axis(-_HORIZON_REACH * axis.step, axis.step, 2 * _HORIZON_REACH + 1)
                feet = vertical and grid.domain == "depth" and self._session.view.feet
                self._axis, self._scale = axis, METRES_PER_FOOT if feet else 1.0
                self.number.setSuffix(
                    (" ms" if grid.domain == "time" else " ft" if feet else " m") * vertical
                )
                self.number.setDecimals(2 if feet or axis.step % 1 or axis.start % 1 else 0)
                self.number.setRange(axis.start / self._scale, axis.stop / self._scale)
                self.number.setSingleStep(axis.step / self._scale)
                self.number.setValue(feed.position(view.orientation, grid) / self._scale)
                self.slider.setRange(0, axis.count - 1)
                self.slider.setValue(axis.clamp(feed.position(view.orientation, grid)))

    def _fill_colours(self, menu: QMenu) -> None:
        view = self._session.view.section
        for name in COLOR_MAPS:
            add_action(
                menu,
                name.capitalize(),
                partial(self._set, color_map=name),
                checked=name == view.color_map,
            )
        menu.addSeparator()
        for clip in _CLIPS:
            add_action(
                menu,
                f"Clip {clip:g}% at each end" if clip else "No clip",
                partial(self._set, clip=clip),
                checked=clip == view.clip,
            )
