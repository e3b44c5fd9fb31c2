"""One well's logs and class columns on a shared depth axis."""

from functools import partial

import numpy as np
from PyQt6.QtCore import QLineF, QPointF, QRectF, Qt
from PyQt6.QtGui import QColor, QPainter
from PyQt6.QtWidgets import QMenu

from lithocube.base.sampling import robust_range
from lithocube.base.values import Range
from lithocube.gui.plotting import drawing
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.colors import ACCENT, class_table
from lithocube.gui.state.session import Session
from lithocube.gui.views.logs.curves import envelope, nearest_samples
from lithocube.gui.views.logs.interval import fill_interval_menu
from lithocube.gui.widgets.theme import tinted
from lithocube.project.view import Window
from lithocube.rockphysics.attributes import describe
from lithocube.rockphysics.guides import round_levels
from lithocube.rockphysics.units import METRES_PER_FOOT
from lithocube.schemes.legend import Legend
from lithocube.workflows.loading.wells import PreparedWell

_CURVE_COLORS = (("#1b4f8a", "#7db7ff"), ("#1a8a5a", "#62d6a0"), ("#7a3fb0", "#c9a0f0"))
_SEISMIC_COLOR, _PREDICTED_COLOR = "#e8590c", "#f0a500"
_COLUMN_WIDTH = 17


class LogPlot(Canvas):
    def __init__(self, session: Session) -> None:
        self.session = session
        super().__init__()
        self.box.invertY(True)
        self.box.setMouseEnabled(x=False, y=True)
        self.getPlotItem().hideAxis("bottom")
        self._anchor = 0.0
        session.changed.connect(self._follow)
        session.hovered.connect(self.redraw)

    def _follow(self) -> None:
        view, well = self.session.view, self.session.well
        if self.memo.changed("feet", view.feet):
            self.axis("left").setScale(1 / METRES_PER_FOOT if view.feet else 1.0)
        self.set_titles("", f"Measured depth ({'ft' if view.feet else 'm'})")
        lines = max((len(track) for track in view.logs.tracks), default=1) + 2
        self.set_margins(max(lines, 4) * (self.fontMetrics().height() - 1) + 2, 6, 6)
        if well:
            self.set_limits(
                (
                    (0.0, 1.0),
                    view.logs.depths or self.memo.get("fit", (well.logs,), lambda: _logged(well)),
                )
            )
        self.redraw()

    def remember_limits(self, limits: Window | None) -> None:
        self.session.set_part("logs", depths=limits and limits[1])

    def empty_hint(self) -> str:
        return "" if self.session.well else "Add a LAS file to see its logs here."

    def legend_rows(self) -> Legend:
        return self.session.legend

    def _columns(self, well: PreparedWell) -> list[str]:
        labelled = self.memo.get("labelled", (well,), well.labels.any)
        seismic = well.seismic is not None and self.session.view.logs.seismic
        return ["Class", *["Label"] * bool(labelled), *["Seismic"] * seismic]

    def _column(
        self, well: PreparedWell, title: str, rows: np.ndarray
    ) -> tuple[np.ndarray, Legend]:
        """A class column's codes at some of the well's samples, and their legend."""
        session = self.session
        if title == "Label":
            return well.labels[rows], session.project.classes
        samples = well.samples(
            session.scheme.attributes(), "seismic" if title == "Seismic" else "logs"
        )
        return session.classify(samples.taken(rows), rows.size), session.legend

    def _tracks(self, columns: int) -> list[tuple[tuple[str, ...], QRectF]]:
        tracks, area = self.session.view.logs.tracks, self.area
        width = (area.width() - columns * _COLUMN_WIDTH) / max(len(tracks), 1)
        return [
            (names, QRectF(area.left() + n * width, area.top(), width, area.height()))
            for n, names in enumerate(tracks)
        ]

    def _scale(self, well: PreparedWell, names: tuple[str, ...]) -> Range:
        def make() -> Range:
            low, high = robust_range(
                np.concatenate([np.empty(0), *map(well.fine.values, names)]), 0.5, 0.04
            )
            ticks = round_levels((low, high), 12)
            step = ticks[1] - ticks[0] if ticks.size > 1 else high - low
            return float(np.floor(low / step) * step), float(np.ceil(high / step) * step)

        return self.memo.get(("scale", names), (well.raw,), make)

    def _color(self, number: int) -> str:
        return _CURVE_COLORS[number % len(_CURVE_COLORS)][self.paper.lightness() < 128]

    def paint_margins(self, painter: QPainter) -> None:
        if well := self.session.well:
            depends = (well, self.session.view.logs.tracks, self._columns(well))
            above = QRectF(0, 0, self.viewport().width(), self.area.top())
            self.cached(painter, "headers", depends, partial(self._paint_headers, well), above)

    def _paint_headers(self, well: PreparedWell, painter: QPainter) -> None:
        columns, height, top = (
            self._columns(well),
            painter.fontMetrics().height() - 1,
            self.area.top(),
        )
        for names, track in self._tracks(len(columns)):

            def line(number: int, track: QRectF = track) -> QRectF:
                return QRectF(
                    track.left() + 2, top - number * height - 1, track.width() - 4, height
                )

            for number, name in enumerate(names):
                color = self._color(number) if well.logs.has(name) else tinted(self.ink, 0.4)
                drawing.draw_text(
                    painter, line(len(names) + 2 - number), self.session.label(name), color
                )
            if present := [name for name in names if well.logs.has(name)]:
                painter.save()
                small = painter.font()
                small.setPixelSize(small.pixelSize() - 2)
                painter.setFont(small)
                curve = well.logs.curves.get(present[0])
                drawing.draw_text(
                    painter,
                    line(2),
                    describe(present[0]).unit or (curve.unit if curve else ""),
                    self.ink,
                )
                for value, align in zip(
                    self._scale(well, names), (drawing.LEFT, drawing.RIGHT), strict=True
                ):
                    drawing.draw_text(
                        painter, line(1), f"{round(value, 10) + 0:.4g}", self.ink, align
                    )
                painter.restore()
        for number, title in enumerate(columns):
            painter.save()
            painter.translate(self.area.right() - (len(columns) - number) * _COLUMN_WIDTH, top - 3)
            painter.rotate(-90)
            drawing.draw_text(
                painter, QRectF(0, 0, top, _COLUMN_WIDTH), title, self.ink, drawing.LEFT
            )
            painter.restore()

    def paint_plot(self, painter: QPainter) -> None:
        session, area = self.session, self.area
        if (well := session.well) is None:
            return
        columns, view = self._columns(well), session.view.logs
        self.cached(
            painter,
            "curves",
            (well, view.tracks, view.seismic, len(columns)),
            partial(self._paint_curves, well, len(columns)),
        )
        (top, bottom), rows = self.limits[1], max(1, round(area.height() * self.pixel_ratio))
        step = (bottom - top) / rows
        samples = self.memo.get(
            "rows",
            (well.raw, top, step, rows),
            lambda: nearest_samples(well.raw.md, top + (np.arange(rows) + 0.5) * step, step),
        )

        def strip(values: np.ndarray, table: np.ndarray, box: QRectF) -> None:
            pixels = np.where(samples < 0, 255, values.view(np.uint8)).astype(np.uint8)[:, None]
            drawing.draw_image(
                painter, drawing.indexed_image(pixels, table), drawing.corners_of(box)
            )

        for number, title in enumerate(columns):
            codes, legend = self._column(well, title, samples)
            box = QRectF(
                area.right() - (len(columns) - number) * _COLUMN_WIDTH,
                area.top(),
                _COLUMN_WIDTH,
                area.height(),
            )
            strip(codes, class_table(legend), box)
            painter.setPen(drawing.pen(tinted(self.ink, 0.35)))
            painter.drawLine(QLineF(box.topLeft(), box.bottomLeft()))
        if (lit := session.highlighted()) is not None and session.selection.confusion:
            strip(lit[session.samples.span(well)][samples], _flag_table(ACCENT, 0.35), area)
        elif view.interval:
            upper, lower = self.to_pixels([(0, depth) for depth in view.interval])[:, 1]
            painter.setPen(drawing.pen(ACCENT))
            painter.setBrush(tinted(ACCENT, 0.12))
            painter.drawRect(QRectF(area.left() - 1, upper, area.width() + 2, lower - upper))
        if session.hover and session.hover.sample is not None and not self.exporting:
            hovered, row = session.samples.locate(session.hover.sample)
            if hovered is well:
                y = self.to_pixels((0, well.raw.md[row]))[1]
                painter.setPen(drawing.pen(ACCENT, 1.5))
                painter.drawLine(QLineF(area.left(), y, area.right(), y))
        lacks = self.memo.get("lacks", (well,), well.logs.lacks)
        warnings = [f"No {' or '.join(lacks)}: see Data > Condition logs"] if lacks else []
        warnings += (
            ["Amber: predicted, not measured"]
            if any(m.any() for m in well.logs.predicted.values())
            else []
        )
        self.draw_notes(painter, [], warnings)

    def _paint_curves(self, well: PreparedWell, columns: int, painter: QPainter) -> None:
        area, frame = self.area, self.frame
        rows = well.raw.md * frame[3] + frame[1]
        for names, track in self._tracks(columns):
            low, high = self._scale(well, names)

            def draw(
                values: np.ndarray,
                color: str | QColor,
                width: float = 1,
                box: QRectF = track,
                low: float = low,
                high: float = high,
            ) -> None:
                x, y = envelope(rows, values, area.top(), area.bottom())
                across = box.left() + ((x - low) / (high - low)).clip(0, 1) * box.width()
                painter.strokePath(drawing.line_path(across, y), drawing.pen(color, width))

            painter.setPen(drawing.pen(tinted(self.ink, 0.35)))
            painter.drawLine(QLineF(track.topRight(), track.bottomRight()))
            for number, name in enumerate(names):
                if (
                    well.logs is not well.raw
                    and well.raw.has(name)
                    and not np.array_equal(
                        well.raw.values(name), well.logs.values(name), equal_nan=True
                    )
                ):
                    draw(well.raw.values(name), tinted(self._color(number), 0.25))
                draw(well.logs.values(name), self._color(number))
                draw(
                    np.where(well.logs.predicted_in((name,)), well.logs.values(name), np.nan),
                    _PREDICTED_COLOR,
                )
                if well.seismic and self.session.view.logs.seismic:
                    draw(well.seismic.values(name), _SEISMIC_COLOR)
        tags = drawing.TagPlacer(painter, area, self.paper)
        for top in well.placement.tops:
            y = top.md * frame[3] + frame[1]
            painter.setPen(drawing.pen(tinted(self.ink, 0.7), 1, drawing.DASHED))
            painter.drawLine(QLineF(area.left(), y, area.right(), y))
            tags.place_beside(top.name[:32], self.ink, area.left(), y - 8, gap=1)

    def press(self, pixel: QPointF) -> bool:
        self._anchor = float(self.to_values(pixel)[1])
        return self.session.selection.tool != "pan"

    def drag(self, pixel: QPointF) -> None:
        self.session.select(confusion=None)
        self.session.set_part(
            "logs", interval=tuple(sorted((self._anchor, float(self.to_values(pixel)[1]))))
        )

    def release(self, pixel: QPointF, moved: bool) -> None:
        if moved:
            self.drag(pixel)
        else:
            self.key(Qt.Key.Key_Escape)

    def key(self, key: int) -> bool:
        if key == Qt.Key.Key_Escape:
            self.session.select(confusion=None)
            self.session.set_part("logs", interval=None)
        return key == Qt.Key.Key_Escape

    def hover(self, pixel: QPointF | None) -> None:
        session, well = self.session, self.session.well
        row = (
            nearest_samples(well.raw.md, self.to_values(pixel)[1:], 2 / self.frame[3])[0]
            if well and pixel
            else -1
        )
        if well and row >= 0:
            session.hover_sample(
                session.samples.span(well).start + int(row),
                tuple(n for t in session.view.logs.tracks for n in t),
            )
        else:
            session.set_hover(None)

    def fill_menu(self, menu: QMenu, pixel: QPointF | None = None) -> None:
        fill_interval_menu(menu, self.session)


def _logged(well: PreparedWell) -> Range:
    """The depths that have the elastic logs, which are often a small part of the well."""
    md = well.raw.md
    known = next(
        (
            m
            for n in ("lambda_rho", "ip", "vp")
            if (m := md[np.isfinite(well.logs.values(n))]).size > 1
        ),
        md,
    )
    margin = max((known[-1] - known[0]) * 0.01, 0.1)
    return float(known[0] - margin), float(known[-1] + margin)


def _flag_table(color: str, alpha: float) -> np.ndarray:
    table = np.zeros(256, np.uint32)
    table[1] = tinted(color, alpha).rgba()
    return table
