"""The crossplot canvas: it stacks the layers, and hands the mouse to the right tool."""

import numpy as np
from PyQt6.QtCore import QPointF, Qt
from PyQt6.QtGui import QPainter
from PyQt6.QtWidgets import QMenu

from lithocube.gui.plotting.color_bar import COLOR_BAR_WIDTH
from lithocube.gui.plotting.colors import ACCENT, map_table
from lithocube.gui.plotting.drawing import TagPlacer, draw_marker
from lithocube.gui.schemes.registry import SCHEME_GUIS, gui_for
from lithocube.gui.schemes.surface import LabelledPoints, Surface
from lithocube.gui.schemes.tool import MouseTool
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.state.session import Hover
from lithocube.gui.state.warm_up import warm_with_main_job
from lithocube.gui.views.crossplot.clouds import Clouds
from lithocube.gui.views.crossplot.coloring import CURVE_COLOR_MAP
from lithocube.gui.views.crossplot.contours import Contours
from lithocube.gui.views.crossplot.emptiness import Emptiness, why_empty
from lithocube.gui.views.crossplot.guides import Guides
from lithocube.gui.views.crossplot.histograms import HISTOGRAM_MARGIN, paint_histograms
from lithocube.gui.views.crossplot.key import Key
from lithocube.gui.views.crossplot.limits import limits_around
from lithocube.gui.views.crossplot.markers import Points, warm_markers
from lithocube.gui.views.crossplot.notes import data_notes, data_warnings
from lithocube.gui.views.crossplot.probe import paint_probe
from lithocube.gui.views.crossplot.scheme_layer import HandleDragging, SchemeLayer, Shading
from lithocube.gui.views.crossplot.trend import TrendLine
from lithocube.project.view import Window
from lithocube.schemes.legend import Legend

_STALLED = "Loading was stopped, so the views are out of date. Choose Data > Reload files."
_LOADING = "Loading…\n\nThe first start also prepares the engine, which takes a few seconds."
_WELCOME = (
    "Drop LAS and SEG-Y files here, or choose Data > Add files.\n\nTo look around "
    "first, choose Help > Open the demo field."
)
_CURSORS = {"select": Qt.CursorShape.ArrowCursor, "pan": Qt.CursorShape.OpenHandCursor}
_TOP_MARGIN = 6  # Pixels.
_RIGHT_MARGIN = 10


class Crossplot(Surface):
    def __init__(self, feed: SeismicFeed, number: int) -> None:
        super().__init__(feed, number)
        warm_with_main_job(warm_markers)

        # Each layer lies over those made before it.
        self._shading = Shading(self)
        self.clouds = Clouds(self)
        self._contours = Contours(self, self.clouds)
        self._trend = TrendLine(self)
        self._guides = Guides(self)
        self._scheme_layer = SchemeLayer(self)
        self._key = Key(self)

        self._tools: list[MouseTool] = [HandleDragging(self)]
        for gui_type in SCHEME_GUIS:
            self._tools += [tool_type(self) for tool_type in gui_type.tools]
        self._holder = self._tools[0]  # The one that took the last press.
        self._pointer: QPointF | None = None

        self.session.changed.connect(self._follow)
        self.session.hovered.connect(self.redraw)
        self.session.jobs.changed.connect(self._follow_loading)
        feed.changed.connect(self._follow)
        self._follow()

    # Following the session

    def _follow(self) -> None:
        session = self.session
        view = self.settings
        tool = session.selection.tool
        self.clouds.wells.follow()
        axes = (view.plane, view.reverse_x, view.reverse_y)
        if self.memo.changed("axes and tool", *axes, tool, session.committed):
            self._abandon_tools()
            self._orient_axes()
            self.viewport().setCursor(_CURSORS.get(tool, Qt.CursorShape.CrossCursor))
        if self.memo.changed("titles", view.plane, self.catalogue, session.samples, session.units):
            self.set_titles(session.title(view.x), session.title(view.y))
            self.set_axis_scales(session.shown_value(view.x, 1.0), session.shown_value(view.y, 1.0))
        for_histograms = HISTOGRAM_MARGIN if view.histograms else 0
        right = COLOR_BAR_WIDTH if self.color_mode == "curve" else _RIGHT_MARGIN
        self.set_margins(_TOP_MARGIN + for_histograms, right + for_histograms)
        self.set_limits(view.window or self._fitted_limits())
        self.redraw()

    def _follow_loading(self) -> None:
        if self.memo.changed("stalled", self.session.stalled):
            self.redraw()

    def _orient_axes(self) -> None:
        view = self.settings
        self.box.invertX(view.reverse_x)
        self.box.invertY(view.reverse_y)
        # Only the ticks are logarithmic: every layer takes its own logarithms.
        for side, logarithmic in (("bottom", view.log_x), ("left", view.log_y)):
            axis = self.axis(side)
            axis.logMode = logarithmic
            axis.picture = None  # Its cached ticks.

    def _fitted_limits(self) -> Window:
        """They are kept until the axes or the data change, so that editing does not move them."""
        session = self.session
        plane = self.plane
        source: object
        if self.clouds.any_plotted():
            source = tuple(
                well.name
                for well in session.samples.wells
                if well.logs.has(plane.x) and well.logs.has(plane.y)
            )
        else:
            source = (self.feed.seismic, self.clouds.slice_points() is not None)
        return self.memo.get("fit", (plane, source, session.inputs.project.settings), self._fit)

    def _fit(self) -> Window:
        """Around the wells, or else the seismic."""
        shown = self.session.shown()
        wells = self.clouds.well_points()
        data = Points(wells.x[shown], wells.y[shown])
        if not np.isfinite(data.x + data.y).any():
            data = self.clouds.slice_points() or data
        return limits_around(data, gui_for(self.session.scheme).points_to_keep_in_view(self))

    def remember_limits(self, limits: Window | None) -> None:
        if limits is None:
            self.memo.forget("fit")
        self.set_settings(window=limits)
        self._follow()

    # One frame

    def empty_hint(self) -> str:
        session = self.session
        if session.inputs.notes:  # There is one for each file that was read.
            emptiness = self.emptiness()
            return emptiness.reason if emptiness and not self._shows_more_than_wells() else ""
        if session.stalled:
            return _STALLED
        if not session.up_to_date:
            return _LOADING
        return "" if session.project.schemes else _WELCOME

    def emptiness(self) -> Emptiness | None:
        """Why there is no well sample to see, if files have been read and there is none."""
        session = self.session
        if not session.inputs.notes or self.clouds.any_plotted():
            return None
        depends = (session.inputs, self.plane, session.shown())
        return self.memo.get("emptiness", depends, lambda: why_empty(self))

    def _shows_more_than_wells(self) -> bool:
        """Whether the volumes or the scheme lie on these axes."""
        in_volumes = set(self.plane.attributes) <= set(self.feed.attributes())
        return in_volumes or self.plane in gui_for(self.session.scheme).planes()

    def legend_rows(self) -> Legend:
        """Under a curve's colours, those of the contours or the scheme."""
        if rows := self.clouds.coloring.isolated() or self.clouds.legend():
            return rows
        return self._contours.legend() if self.settings.contours else self.session.legend

    def labelled_points(self) -> LabelledPoints:
        return self.clouds.labelled_points()

    def update_items(self) -> None:
        self._shading.update_items()
        self.clouds.update_items()
        self._contours.update_items()
        self._trend.update_items(self.clouds.well_points())
        self._guides.update_items()
        self._scheme_layer.update_items()
        self._key.update_items(self.clouds.shows_fluid_cases())
        if self.color_mode == "curve":
            curve = self.settings.color_curve
            low, high = self.clouds.coloring.curve_limits()
            limits = (self.session.shown_value(curve, low), self.session.shown_value(curve, high))
            self.show_color_bar(map_table(CURVE_COLOR_MAP), limits, self.session.title(curve))
        else:
            self.hide_color_bar()

    def paint_margins(self, painter: QPainter) -> None:
        if self.settings.histograms:
            paint_histograms(self, painter, self.clouds)

    def paint_plot(self, painter: QPainter) -> None:
        self._guides.paint_trends(painter)
        tags = TagPlacer(painter, self.area, self.paper)
        tags.reserve(self._key.bounds())
        self._scheme_layer.paint(painter, tags)
        tags.reserve(self.draw_notes(painter, self._notes(), self._warnings()))
        self._guides.place_labels(tags)
        if not self.exporting:
            for tool in self._tools:
                tool.paint(painter)
            self._paint_hover(painter)

    def _notes(self) -> list[str]:
        notes = data_notes(self, self.clouds) + self._contours.notes() + self._trend.notes()
        if not self.exporting:
            for tool in self._tools:
                notes += tool.notes()
            notes += gui_for(self.session.scheme).notes(self)
        return notes

    def _warnings(self) -> list[str]:
        warnings = data_warnings(self, self.clouds)
        if self.session.stalled:
            return [*warnings, _STALLED]
        return warnings + gui_for(self.session.scheme).warnings(self)

    def _paint_hover(self, painter: QPainter) -> None:
        hover = self.session.hover
        if hover is None:
            return
        point = np.array([hover.value(self.plane.x), hover.value(self.plane.y)])
        if hover.sample is not None and self.clouds.wells.are_as_seen:
            values = self.clouds.wells.axis_values()
            point = np.array([values[name][hover.sample] for name in self.plane.attributes])
        is_sample = hover.sample is not None or hover.position is not None
        if is_sample:
            pixels = self.data_pixels(point[:1], point[1:])
            draw_marker(painter, pixels[0], ACCENT, self.paper)
        paint_probe(self, painter, point, self._pointer)

    # The mouse and keys

    def press(self, pixel: QPointF) -> bool:
        if self.session.selection.tool == "pan":
            return False
        for tool in self._tools:
            if tool.press(pixel):
                self._holder = tool
                return True
        return False

    def drag(self, pixel: QPointF) -> None:
        self.session.set_hover(None)
        self._holder.drag(pixel)

    def release(self, pixel: QPointF, moved: bool) -> None:
        self._holder.release(pixel, moved)

    def double_click(self, pixel: QPointF) -> bool:
        return any(tool.double_click(pixel) for tool in self._tools)

    def key(self, key: int) -> bool:
        if key == Qt.Key.Key_Escape:
            self._abandon_tools()
            self.session.end_preview()
            self.session.select(tool="select", region=None, target="new")
        elif not any(tool.key(key) for tool in self._tools):
            return False
        self.redraw()
        return True

    def fill_menu(self, menu: QMenu, pixel: QPointF) -> None:
        for tool in self._tools:
            tool.fill_menu(menu, pixel)

    def _abandon_tools(self) -> None:
        for tool in self._tools:
            tool.abandon()

    def hover(self, pixel: QPointF | None) -> None:
        self._pointer = pixel
        for tool in self._tools:
            tool.hover(pixel)
        if pixel is None:
            self.session.set_hover(None)
        else:
            self._point_at(pixel)

    def _point_at(self, pixel: QPointF) -> None:
        """Tell the other views of a well sample, else a seismic sample, else the bare place."""
        axes = self.plane.attributes
        well_sample = self.clouds.well_sample_near(pixel)
        if well_sample is not None:
            self._hover_well_sample(well_sample)
            return
        slice_sample = self.clouds.slice_sample_near(pixel)
        if slice_sample is not None:
            self.feed.hover_at(slice_sample)
            return
        x, y = self.plane.data(*self.to_values(pixel))
        place = {self.plane.x: float(x), self.plane.y: float(y)}
        self.session.set_hover(Hover(lambda name: place.get(name, np.nan), names=axes))

    def _hover_well_sample(self, sample: int) -> None:
        """The status bar gives its values and class as they are plotted."""
        wells = self.clouds.wells
        plotted = wells.axis_values()
        samples = self.session.samples

        def value(name: str) -> float:
            values = plotted[name] if name in plotted else samples.values(name)
            return float(values[sample])

        code = int(wells.codes()[sample])
        self.session.set_hover(Hover(value, code, sample=sample, names=self.plane.attributes))
