"""The data on the crossplot: well samples over the seismic's density."""

import numpy as np
from PyQt6.QtCore import QPointF, QRectF
from PyQt6.QtGui import QColor, QPainter

from lithocube.base.sampling import robust_range, thinned
from lithocube.gui.plotting import colors
from lithocube.gui.plotting.drawing import LEFT, corners_of, draw_image, draw_text, indexed_image
from lithocube.gui.plotting.marker_styles import FADED, HIDDEN, HOLLOW
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.views.crossplot.markers import Markers, Points
from lithocube.gui.widgets.theme import tinted
from lithocube.schemes.legend import Legend, LithoClass
from lithocube.schemes.raster import Raster

FLUID_COLORS = {"brine": "#1e6fff", "oil": "#00a000", "gas": "#ff1f1f"}
_DENSITY_BINS = 150
_PICK_RADIUS = 6
_MOST_SEISMIC_POINTS = 200_000


class Clouds:
    def __init__(self, plot: Surface) -> None:
        self._plot, self._session, self._feed, self._memo = plot, plot.session, plot.feed, plot.memo

    def well_points(self) -> Points:
        samples, plane = self._session.samples, self._plot.plane
        return self._memo.get(
            "well points",
            (samples, plane),
            lambda: plane.drawn_values(samples.samples(plane[:2]).values),
        )

    def slice_points(self) -> Points | None:
        shown, plane = self._feed.slice, self._plot.plane
        if shown is None or not set(plane[:2]) <= shown.samples.values.keys():
            return None
        return self._memo.get(
            "slice points", (shown, plane), lambda: plane.drawn_values(shown.samples.values)
        )

    def _predicted(self) -> np.ndarray:
        samples, axes = self._session.samples, self._plot.plane[:2]
        return self._memo.get(
            "predicted",
            (samples, axes),
            lambda: samples.joined([w.logs.predicted_in(axes) for w in samples.wells], bool),
        )

    def _zoom(self) -> tuple:
        return self._plot.frame, self._plot.area, self._plot.pixel_ratio

    def _markers(self) -> Markers:
        shown, lit, points = self._session.shown(), self._session.highlighted(), self.well_points()
        boxed = self._feed.box is not None

        def make() -> Markers:
            faded = np.bool_(boxed) if lit is None else ~lit
            styles = (
                ~shown * np.uint8(HIDDEN)
                | faded * np.uint8(FADED)
                | self._predicted() * np.uint8(HOLLOW)
            )
            return Markers(self._plot, points, styles)

        return self._memo.get("markers", (*points, shown, lit, boxed, *self._zoom()), make)

    def _curve_limits(self) -> tuple[float, float]:
        values, shown = (
            self._session.samples.values(self._plot.settings.color_curve),
            self._session.shown(),
        )
        return self._memo.get(
            "curve limits", (values, shown), lambda: robust_range(values[shown], 2)
        )

    def legend(self) -> Legend:
        session, mode = self._session, self._plot.settings.color
        if mode == "well":
            wells = enumerate(session.samples.wells)
            return tuple(
                LithoClass(n % 250 + 1, w.name, colors.series_color(n))
                for n, w in wells
                if w.entry.visible
            )
        return session.project.classes if mode == "label" else session.legend

    def _colouring(self) -> tuple[np.ndarray, np.ndarray]:
        """Each well sample's row of a colour table, and the table."""
        samples, view = self._session.samples, self._plot.settings
        if view.color == "curve":
            values, limits = samples.values(view.color_curve), self._curve_limits()

            def scaled() -> tuple[np.ndarray, np.ndarray]:
                table = colors.map_table("viridis").copy()
                table[colors.NO_VALUE] = QColor(colors.UNCLASSIFIED_POINT).rgba()
                return colors.levels(values, limits), table

            return self._memo.get("curve keys", (values, limits), scaled)
        table = colors.class_table(self.legend(), 1.0, colors.UNCLASSIFIED_POINT)
        if view.color == "well":
            numbers = (np.arange(len(samples.wells)) % 250 + 1).astype(np.uint8)
            return self._memo.get(
                "well keys", (samples,), lambda: np.repeat(numbers, np.diff(samples.starts))
            ), table
        return samples.labels if view.color == "label" else self._session.codes(), table

    def paint(self, painter: QPainter) -> None:
        feed, view, corners = self._feed, self._plot.settings, corners_of(self._plot.area)
        self._plot.cached(
            painter,
            "density",
            (feed.slice, feed.cloud, feed.in_zone(), view.plane, view.density),
            self._paint_density,
        )
        if self._session.samples.count:
            markers, (keys, table) = self._markers(), self._colouring()
            draw_image(
                painter,
                self._memo.get(
                    "well image", (markers, keys, table), lambda: markers.colored(keys, table)
                ),
                corners,
            )
        if self._fluids():
            self._plot.cached(
                painter,
                "fluids",
                (self._session.samples, self._session.shown(), view.plane),
                self._paint_fluids,
            )
        if (boxed := feed.boxed()) is not None and (points := self.slice_points()):
            chosen = self._memo.get(
                "chosen", (boxed,), lambda: thinned(boxed, _MOST_SEISMIC_POINTS)
            )
            seismic = self._memo.get(
                "boxed",
                (boxed, *points, *self._zoom()),
                lambda: Markers(
                    self._plot,
                    (points[0][chosen], points[1][chosen]),
                    np.zeros(chosen.size, np.uint8),
                    0.85,
                ),
            )
            table = colors.class_table(self._session.legend, 1.0, self._plot.ink.name())
            draw_image(
                painter, seismic.colored(feed.codes_at("boxed codes", chosen), table), corners
            )

    def _paint_density(self, painter: QPainter) -> None:
        plot, cloud, points = self._plot, self._feed.cloud, self.slice_points()
        if plot.settings.density == "volume" and cloud and cloud.plane == plot.plane:
            raster, counts = cloud.raster, cloud.counts
        elif plot.settings.density != "none" and points:
            low, high = np.array(plot.limits).T
            margin = (high - low) / (_DENSITY_BINS - 2)
            raster, zone = (
                Raster.over(low - margin, high + margin, _DENSITY_BINS),
                self._feed.in_zone(),
            )
            cells = raster.cells_of(*points)
            cells = thinned(cells if zone is None else cells[zone], _MOST_SEISMIC_POINTS)
            counts = np.bincount(cells, minlength=_DENSITY_BINS**2 + 1)
            counts = counts[:-1].reshape(_DENSITY_BINS, _DENSITY_BINS)
        else:
            return
        inner = np.log1p(counts[1:-1, 1:-1])  # The rim holds all that lies beyond.
        shades = (inner * (255 / max(inner.max(), 1))).astype(np.uint8)
        alpha = (np.linspace(0, 1, 256) ** 0.8 * 175).astype(np.uint32)
        table = alpha << 24 | np.uint32(0x33507A if plot.paper.lightness() > 128 else 0xA9C1E0)
        last = raster.size - 1
        corners = plot.to_pixels(raster.to_data(np.array([(1, 1), (last, 1), (1, last)])))
        draw_image(painter, indexed_image(shades, table), corners, smooth=True)

    def _fluids(self) -> bool:
        return self._plot.settings.fluid_cases and any(
            w.fluid_cases for w in self._session.samples.wells
        )

    def _paint_fluids(self, painter: QPainter) -> None:
        samples, plane = self._session.samples, self._plot.plane
        for fluid, color in FLUID_COLORS.items():
            cases = [
                (w.fluid_cases[fluid], w.substituted & self._session.shown()[samples.span(w)])
                for w in samples.wells
                if w.fluid_cases
            ]
            x, y = (
                samples.joined([case.values(name)[kept] for case, kept in cases])
                for name in plane[:2]
            )
            markers = Markers(self._plot, plane.drawn(x, y), np.full(x.size, HOLLOW, np.uint8))
            table = np.full(256, QColor(color).rgba(), np.uint32)
            draw_image(
                painter,
                markers.colored(np.zeros(x.size, np.uint8), table),
                corners_of(self._plot.area),
            )

    def paint_color_bar(self, painter: QPainter) -> None:
        plot = self._plot
        if plot.settings.color == "curve":
            title = self._session.label(plot.settings.color_curve, unit=True)
            plot.draw_color_bar(painter, colors.map_table("viridis"), self._curve_limits(), title)

    def paint_key(self, painter: QPainter) -> None:
        """A key for the colours that the Classes panel does not explain."""
        plot, metrics = self._plot, painter.fontMetrics()
        by_well = plot.settings.color == "well" and not plot.exporting
        rows = [(row.name, row.color) for row in self.legend()[:14]] if by_well else []
        rows += (
            [(f"Modelled with {fluid}", c) for fluid, c in FLUID_COLORS.items()]
            if self._fluids()
            else []
        )
        if rows:
            width, height = (
                min(max(metrics.horizontalAdvance(name) for name, _ in rows), 160) + 24,
                metrics.height(),
            )
            box = QRectF(
                plot.area.right() - width - 4,
                plot.area.bottom() - height * len(rows) - 4,
                width,
                height * len(rows),
            )
            painter.fillRect(box, tinted(plot.paper, 0.85))
            for line, (name, color) in enumerate(rows):
                top = box.top() + line * height
                painter.fillRect(QRectF(box.left() + 4, top + height / 2 - 4, 8, 8), QColor(color))
                draw_text(
                    painter, QRectF(box.left() + 17, top, width - 18, height), name, plot.ink, LEFT
                )

    def notes(self) -> tuple[list[str], list[str]]:
        """What must be said about the data shown: notes and warnings."""
        session, feed, view = self._session, self._feed, self._plot.settings
        notes, warnings = [], [feed.cloud_problem] if feed.cloud_problem else []
        wells = [well for well in session.samples.wells if well.entry.visible]
        if lacking := [w.name for w in wells if not (w.logs.has(view.x) and w.logs.has(view.y))]:
            notes.append(
                "No well has both attributes"
                if len(lacking) == len(wells)
                else f"Lacking these attributes: {', '.join(lacking)}"
            )
        if self._memo.get("any predicted", (self._predicted(),), self._predicted().any):
            warnings.append("Hollow points rest on predicted logs")
        filters = (
            [f"zone {session.view.zone}"] if session.view.zone in session.samples.zones else []
        )
        filters += [session.label(cut.curve) for cut in session.view.filters]
        filters += (
            ["depth interval"]
            if session.view.logs.interval and session.view.logs.interval_filters
            else []
        )
        if filters:
            notes.append(f"Filtered by {', '.join(filters)}")
        if view.density == "volume" and feed.cloud and feed.cloud.done < 1:
            notes.append(f"Volume density: {feed.cloud.done:.0%} read")
        if (boxed := feed.boxed()) is not None and self.slice_points():
            notes.append(f"{boxed.size:,} seismic samples from the box")
        return notes, warnings

    def well_sample_near(self, pixel: QPointF) -> int | None:
        if not self._session.samples.count:
            return None
        ratio, local = self._plot.pixel_ratio, pixel - self._plot.area.topLeft()
        row, column, reach = (
            int(local.y() * ratio),
            int(local.x() * ratio),
            int(_PICK_RADIUS * ratio),
        )
        near = self._markers().owners[
            max(row - reach, 0) : row + reach, max(column - reach, 0) : column + reach
        ]
        return self._nearest(self.well_points(), np.unique(near[near >= 0] >> 1), pixel)

    def slice_sample_near(self, pixel: QPointF) -> int | None:
        if self._plot.settings.density == "none" or not (points := self.slice_points()):
            return None
        (x, y), reach = self._plot.to_values(pixel), 3 / np.abs(self._plot.frame[2:])
        band = np.flatnonzero((points[0] > x - reach[0]) & (points[0] < x + reach[0]))
        return self._nearest(points, band[np.abs(points[1][band] - y) < reach[1]], pixel)

    def _nearest(self, points: Points, candidates: np.ndarray, pixel: QPointF) -> int | None:
        if not candidates.size:
            return None
        at = self._plot.to_pixels(np.column_stack([part[candidates] for part in points]))
        return int(candidates[np.argmin(np.hypot(at[:, 0] - pixel.x(), at[:, 1] - pixel.y()))])
