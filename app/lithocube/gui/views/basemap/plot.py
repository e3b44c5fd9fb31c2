"""The survey from above: its outline, the wells, the current slice and any thickness map."""

import numpy as np
from PyQt6.QtCore import QPointF, Qt
from PyQt6.QtGui import QPainter
from PyQt6.QtWidgets import QMenu

from lithocube.gui.plotting import colors, drawing
from lithocube.gui.plotting.canvas import COLOR_BAR_WIDTH, Canvas
from lithocube.gui.state.seismic_feed import SeismicFeed, ShownMap
from lithocube.gui.state.session import Hover
from lithocube.gui.widgets.actions import add_action
from lithocube.gui.widgets.theme import tinted
from lithocube.project.view import Window
from lithocube.survey.grid import Grid

_SLICE_COLOR = "#e8590c"
_LEAST_SPAN = 10.0


class BaseMap(Canvas):
    def __init__(self, feed: SeismicFeed) -> None:
        self.feed, self.session = feed, feed.session
        super().__init__()
        self.box.setAspectLocked(True)
        self.setToolTip("Click or drag to move the slice")
        self.session.changed.connect(self._follow)
        self.session.hovered.connect(self.redraw)
        feed.changed.connect(self._follow)
        self.box.sigResized.connect(self._refit)

    def _wells(self) -> list[tuple[str, np.ndarray]]:
        """Each placed well's path on the map, from its head."""

        def paths() -> list[tuple[str, np.ndarray]]:
            found = []
            for well in self.session.samples.wells:
                place = well.placement.locate(np.linspace(0, well.raw.md[-1], 60))
                if well.entry.visible and np.isfinite(place["x"] + place["y"]).all():
                    found.append((well.name, np.column_stack([place["x"], place["y"]])))
            return found

        grid = self.feed.grid
        return (
            []
            if grid and not grid.has_coordinates
            else self.memo.get("wells", (self.session.samples,), paths)
        )

    def _outline(self, grid: Grid) -> np.ndarray:
        if grid.line_xy is not None:
            return grid.line_xy[np.isfinite(grid.line_xy[:, 0])]
        return np.column_stack(
            grid.to_map(
                np.repeat(grid.inlines.edges, 2), np.array(grid.crosslines.edges)[[0, 1, 1, 0]]
            )
        )

    def _follow(self) -> None:
        feed, grid = self.feed, self.feed.grid
        if not self.memo.changed("shown", grid, feed.slice, feed.map, self.session.samples):
            return
        lines = grid is not None and not grid.has_coordinates
        self.set_titles(*(("Crossline", "Inline") if lines else ("Easting (km)", "Northing (km)")))
        if self.memo.changed("scale", lines):
            for side in ("left", "bottom"):
                self.axis(side).setScale(1.0 if lines else 0.001)
        self.set_margins(4, COLOR_BAR_WIDTH if self.feed.map else 8, 4)
        if self.memo.changed(
            "fit",
            grid and grid.affine,
            grid and grid.line_xy,
            grid and grid.shape,
            [n for n, _ in self._wells()],
        ):
            self._refit()
        self.redraw()

    def _refit(self) -> None:
        grid = self.feed.grid
        if shapes := [
            *([self._outline(grid)] if grid else []),
            *(path for _, path in self._wells()),
        ]:
            points = np.vstack(shapes)
            low, high = points.min(axis=0), points.max(axis=0)
            pad = np.maximum(
                (high - low) * 0.07, _LEAST_SPAN if grid is None or grid.has_coordinates else 0.5
            )
            self.box.setRange(
                xRange=(low[0] - pad[0], high[0] + pad[0]),
                yRange=(low[1] - pad[1], high[1] + pad[1]),
                padding=0,
            )

    def remember_limits(self, limits: Window | None) -> None:
        if limits is None:
            self._refit()

    def empty_hint(self) -> str:
        return (
            ""
            if self.feed.grid or self._wells()
            else "Volumes, and wells with a position, show here."
        )

    @staticmethod
    def _map_values(shown: ShownMap) -> tuple[np.ndarray, str]:
        if shown.ratio:
            return shown.net.net_to_gross, "Net-to-gross"
        return shown.net.thickness, f"Net thickness ({shown.net.measure.thickness_unit})"

    def _map_rows(self, shown: ShownMap) -> tuple[np.ndarray, tuple[float, float], str]:
        def make() -> tuple[np.ndarray, tuple[float, float], str]:
            values, title = self._map_values(shown)
            limits = (0.0, float(np.nan_to_num(values).max()) or 1.0)
            return colors.levels(values, limits), limits, title

        return self.memo.get("map", (shown,), make)

    def paint_margins(self, painter: QPainter) -> None:
        if self.feed.map:
            self.draw_color_bar(
                painter, colors.map_table("viridis"), *self._map_rows(self.feed.map)[1:]
            )

    def paint_plot(self, painter: QPainter) -> None:
        feed, grid = self.feed, self.feed.grid
        if feed.map:
            self._paint_map(painter, feed.map)
        if grid:
            outline = self.to_pixels(self._outline(grid))
            if grid.line_xy is not None:
                drawing.draw_line(painter, outline, drawing.pen(_SLICE_COLOR, 2))
            else:
                flat = feed.slice is not None and feed.slice.is_map and not self.exporting
                painter.setPen(drawing.pen(_SLICE_COLOR if flat else tinted(self.ink, 0.7), 1.4))
                painter.setBrush(tinted(self.ink, 0.0 if feed.map else 0.05))
                painter.drawPolygon(drawing.polygon(outline))
        tags = drawing.TagPlacer(painter, self.area, self.paper)
        if (shown := feed.slice) and not shown.is_map and shown.grid.line_xy is None:
            lines = (np.full(2, shown.request.position), np.array(shown.across.edges))
            ends = shown.grid.to_map(
                *(lines if shown.request.orientation == "inline" else lines[::-1])
            )
            drawing.draw_line(
                painter, self.to_pixels(np.column_stack(ends)), drawing.pen(_SLICE_COLOR, 2)
            )
        wells = [(name, self.to_pixels(path)) for name, path in self._wells()]
        for _, path in wells:
            drawing.draw_line(painter, path, drawing.pen(self.ink, 1.3))
            painter.setPen(drawing.pen(self.paper, 1))
            painter.setBrush(self.ink)
            painter.drawEllipse(QPointF(*path[0]), 3.5, 3.5)
            tags.reserve(drawing.text_box(painter, QPointF(*path[0]), "").adjusted(0, 4, 0, -4))
        for name, path in wells:
            tags.place_beside(name[:20], self.ink, path[0, 0], path[0, 1], gap=4)
        self.draw_notes(painter, [feed.map.net.title] if feed.map else [], [])
        if not self.exporting and (point := self._hovered_point()) is not None:
            drawing.draw_marker(painter, self.to_pixels(point), colors.ACCENT, self.paper)

    def _paint_map(self, painter: QPainter, shown: ShownMap) -> None:
        grid, rows, table = shown.net.grid, self._map_rows(shown)[0], colors.map_table("viridis")
        if grid.line_xy is None:
            corners = self.to_pixels(self._outline(grid)[[0, 1, 3]])
            drawing.draw_image(painter, drawing.indexed_image(rows, table), corners)
            return
        points = self.to_pixels(grid.line_xy)
        for level in np.unique(rows[rows != colors.NO_VALUE]):
            painter.setPen(drawing.pen(f"#{table[level] & 0xFFFFFF:06x}", 9))
            painter.drawPoints(
                drawing.polygon(points[(rows.ravel() == level) & np.isfinite(points[:, 0])])
            )

    def _hovered_point(self) -> tuple | None:
        hover, grid = self.session.hover, self.feed.grid
        if hover and hover.sample is not None and self._wells():
            well, row = self.session.samples.locate(hover.sample)
            return well.logs.place["x"][row], well.logs.place["y"][row]
        return (
            grid.to_map(*np.array(hover.position[:2]))
            if hover and hover.position and grid
            else None
        )

    def _lines_at(self, pixel: QPointF, grid: Grid) -> tuple[float, float] | None:
        inline, crossline = grid.to_lines(*self.to_values(pixel)[:, None])
        if (cell := grid.cells_at(inline, crossline)[0]) < 0:
            return None
        inline, crossline = grid.lines_of(cell)
        return float(inline), float(crossline)

    def press(self, pixel: QPointF) -> bool:
        if taken := self.session.selection.tool != "pan" and self.feed.grid is not None:
            self.drag(pixel)
        return taken

    def drag(self, pixel: QPointF) -> None:
        if (grid := self.feed.grid) and (lines := self._lines_at(pixel, grid)):
            vertical = self.session.view.section.orientation in ("inline", "crossline")
            turn = {} if vertical else {"orientation": "inline", "window": None}
            self.session.set_part("section", inline=lines[0], crossline=lines[1], **turn)

    def hover(self, pixel: QPointF | None) -> None:
        grid, shown = self.feed.grid, self.feed.map
        if not (grid and pixel and (lines := self._lines_at(pixel, grid))):
            self.session.set_hover(None)
            return
        found = {}
        if shown and (cell := int(shown.net.grid.cells_at(*np.array(lines)))) >= 0:
            values, title = self.memo.get("values", (shown,), lambda: self._map_values(shown))
            found[title] = float(values.flat[cell])
        self.session.set_hover(
            Hover(
                lambda name: found.get(name, np.nan), position=(*lines, np.nan), names=tuple(found)
            )
        )

    def key(self, key: int) -> bool:
        if key == Qt.Key.Key_Escape:
            self.feed.show_map(None)
        return key == Qt.Key.Key_Escape

    def fill_menu(self, menu: QMenu, pixel: QPointF) -> None:
        add_action(menu, "Hide the thickness map", lambda: self.feed.show_map(None)).setEnabled(
            self.feed.map is not None
        )
