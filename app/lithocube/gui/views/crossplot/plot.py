"""The crossplot canvas: it stacks the layers, and hands the mouse to the right one."""

import numpy as np
from PyQt6.QtCore import QPointF, Qt
from PyQt6.QtGui import QPainter
from PyQt6.QtWidgets import QMenu

from lithocube.base.sampling import robust_range
from lithocube.gui.plotting.canvas import COLOR_BAR_WIDTH
from lithocube.gui.plotting.colors import ACCENT
from lithocube.gui.plotting.drawing import TagPlacer, draw_marker
from lithocube.gui.schemes.handles import SchemeHandles
from lithocube.gui.schemes.painter import paint_areas, paint_scheme, scheme_notes
from lithocube.gui.schemes.polygons.editor import PolygonEditor
from lithocube.gui.schemes.polygons.painter import paint_polygons
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.state.session import Hover
from lithocube.gui.views.crossplot.clouds import Clouds
from lithocube.gui.views.crossplot.guides import paint_guides
from lithocube.gui.views.crossplot.probe import paint_probe
from lithocube.gui.views.crossplot.statistics import HISTOGRAM_DEPTH, paint_histograms, trend_line
from lithocube.project.view import Window
from lithocube.schemes.codes import NO_DATA, count_codes
from lithocube.schemes.legend import Legend
from lithocube.schemes.polygons.scheme import PolygonScheme
from lithocube.workflows.exports.cubes import outside_share

_STALLED = "Loading was stopped, so the views are out of date. Choose Data > Reload files."
_CURSORS = {"select": Qt.CursorShape.ArrowCursor, "pan": Qt.CursorShape.OpenHandCursor}


class Crossplot(Surface):
    def __init__(self, feed: SeismicFeed, number: int) -> None:
        super().__init__(feed, number)
        self.clouds, self.editor, self.handles = (
            Clouds(self),
            PolygonEditor(self),
            SchemeHandles(self),
        )
        self._holder: PolygonEditor | SchemeHandles = self.editor
        self._pointer: QPointF | None = None
        self.session.changed.connect(self._follow)
        self.session.hovered.connect(self.redraw)
        self.session.jobs.changed.connect(self._follow_loading)
        feed.changed.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        view, session, tool = self.settings, self.session, self.session.selection.tool
        if self.memo.changed(
            "plane", view.plane, view.reverse_x, view.reverse_y, tool, session.committed
        ):
            self.editor.abandon()
            self.handles.abandon()
            self.box.invertX(view.reverse_x)
            self.box.invertY(view.reverse_y)
            for side, log in (("bottom", view.log_x), ("left", view.log_y)):
                self.axis(side).logMode, self.axis(side).picture = log, None
            self.viewport().setCursor(_CURSORS.get(tool, Qt.CursorShape.CrossCursor))
        self.set_titles(session.label(view.x, unit=True), session.label(view.y, unit=True))
        extra = HISTOGRAM_DEPTH if view.histograms else 0
        self.set_margins(6 + extra, extra + (COLOR_BAR_WIDTH if view.color == "curve" else 10))
        self.set_limits(view.window or self._fitted())
        self.redraw()

    def _follow_loading(self) -> None:
        if self.memo.changed("stalled", self.session.stalled):
            self.redraw()

    def _fitted(self) -> Window:
        """Limits that hold the wells, or else the seismic, whatever their outliers."""
        session, plane = self.session, self.plane

        def fit() -> Window:
            x, y = (values[session.shown()] for values in self.clouds.well_points())
            if not np.isfinite(x + y).any() and (points := self.clouds.slice_points()):
                x, y = points
            both = np.isfinite(x + y)
            limits = np.array([robust_range(values[both], 0.3, 0.1) for values in (x, y)])
            if corners := [region.drawn() for *_, region in self.editor.regions()]:
                # Take in the polygons too, unless they reach far beyond the data.
                ends = np.percentile(np.vstack(corners), [0, 100], axis=0).T
                ends += np.ptp(ends, axis=1, keepdims=True) * [-0.03, 0.03]
                reach = limits + np.ptp(limits, axis=1, keepdims=True) * [-0.35, 0.35]
                wider = np.sort(np.hstack([limits, ends]))[:, [0, -1]]
                limits = wider.clip(reach[:, :1], reach[:, 1:]) if both.any() else ends
            (left, right), (low, high) = limits.tolist()
            return (left, right), (low, high)

        names = tuple(
            w.name for w in session.samples.wells if w.logs.has(plane.x) and w.logs.has(plane.y)
        )
        source = names or (self.feed.seismic, self.clouds.slice_points() is not None)
        return self.memo.get("fit", (plane, source, session.inputs.project.settings), fit)

    def remember_limits(self, limits: Window | None) -> None:
        if limits is None:
            self.memo.changed("fit")
        self.set_settings(window=limits)
        self._follow()

    def empty_hint(self) -> str:
        session = self.session
        if session.stalled and not session.inputs.notes:
            return _STALLED
        if not (session.up_to_date or session.inputs.notes):
            return (
                "Loading…\n\nThe first start also prepares the engine, which takes a few seconds."
            )
        if session.inputs.notes or session.project.schemes:
            return ""
        return (
            "Drop LAS and SEG-Y files here, or choose Data > Add files.\n\nTo look around "
            "first, choose Help > Open the demo field."
        )

    def legend_rows(self) -> Legend:
        return self.clouds.legend()

    def paint_margins(self, painter: QPainter) -> None:
        self.clouds.paint_color_bar(painter)
        if self.settings.histograms:
            paint_histograms(self, painter, *self.clouds.well_points())

    def paint_plot(self, painter: QPainter) -> None:
        paint_areas(self, painter, self.handles)
        self.clouds.paint(painter)
        notes, warnings = self.clouds.notes()
        notes += (
            trend_line(self, painter, *self.clouds.well_points()) if self.settings.trend else []
        )
        notes += [] if self.exporting else self.editor.notes() + scheme_notes(self, self.handles)
        warnings += [_STALLED] if self.session.stalled else self._seismic_warning()
        tags = TagPlacer(painter, self.area, self.paper)
        guide_labels = paint_guides(self, painter)
        paint_polygons(self, painter, self.editor, tags)
        paint_scheme(self, painter, self.handles, tags)
        tags.reserve(self.draw_notes(painter, notes, warnings))
        for label in guide_labels:
            tags.place(*label)
        self.clouds.paint_key(painter)
        if not self.exporting:
            self.editor.paint(painter)
            if (hover := self.session.hover) is not None:
                point = np.array([hover.value(self.plane.x), hover.value(self.plane.y)])
                if hover.sample is not None or hover.position is not None:
                    draw_marker(
                        painter, self.data_pixels(point[:1], point[1:])[0], ACCENT, self.paper
                    )
                paint_probe(self, painter, point, self.handles.reference(), self._pointer)

    def _seismic_warning(self) -> list[str]:
        scheme, counted = self.session.scheme, self.feed.counts()
        if not (isinstance(scheme, PolygonScheme) and counted and scheme.rules):
            return []
        if (share := outside_share(scheme, counted[1])) <= 0.5:
            return []
        # While the first polygons are drawn most of the wells lie outside too, which is no fault.
        in_wells = count_codes(self.session.codes())
        wells_inside = in_wells[1:NO_DATA].sum() / max(in_wells[:NO_DATA].sum(), 1)
        if 1 - share < max(wells_inside / 2, 0.001):
            return [
                f"{share:.0%} of the seismic lies outside the polygons. Check the "
                "volumes' units, or use Data > Scale volumes to wells."
            ]
        return []

    def press(self, pixel: QPointF) -> bool:
        tool = self.session.selection.tool
        if tool == "pan":
            return False
        self._holder = (
            self.handles if tool == "select" and self.handles.press(pixel) else self.editor
        )
        return self._holder is self.handles or self.editor.press(pixel)

    def drag(self, pixel: QPointF) -> None:
        self.session.set_hover(None)
        self._holder.drag(pixel)

    def release(self, pixel: QPointF, moved: bool) -> None:
        self._holder.release(pixel, moved)

    def double_click(self, pixel: QPointF) -> bool:
        return self.editor.double_click(pixel)

    def key(self, key: int) -> bool:
        if key == Qt.Key.Key_Escape:
            self.handles.abandon()
        return self.editor.key(key)

    def fill_menu(self, menu: QMenu, pixel: QPointF) -> None:
        self.editor.fill_menu(menu, pixel)
        self.handles.fill_menu(menu, pixel)

    def hover(self, pixel: QPointF | None) -> None:
        self._pointer, axes = pixel, self.plane[:2]
        self.editor.hover(pixel)
        if pixel is None:
            self.session.set_hover(None)
        elif (sample := self.clouds.well_sample_near(pixel)) is not None:
            self.session.hover_sample(sample, axes)
        elif (index := self.clouds.slice_sample_near(pixel)) is not None:
            self.feed.hover_at(index)
        else:
            point = dict(
                zip(axes, map(float, self.plane.data(*self.to_values(pixel))), strict=True)
            )
            self.session.set_hover(Hover(lambda name: point.get(name, np.nan), names=axes))
