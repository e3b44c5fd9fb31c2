"""A slice of an attribute, with the classes over it."""

import numpy as np
from PyQt6.QtCore import QPointF, QRectF, Qt
from PyQt6.QtGui import QPainter

from lithocube.base.sampling import robust_range
from lithocube.base.values import Range
from lithocube.gui.plotting import colors, drawing
from lithocube.gui.plotting.canvas import COLOR_BAR_WIDTH, Canvas
from lithocube.gui.state.seismic_feed import SeismicFeed
from lithocube.gui.state.signals import signal
from lithocube.gui.views.section.wells import (
    Posting,
    paint_horizons,
    paint_wells,
    post_wells,
    unposted_notes,
)
from lithocube.gui.widgets.theme import tinted
from lithocube.project.view import Window
from lithocube.rockphysics.units import METRES_PER_FOOT
from lithocube.schemes.codes import NO_DATA
from lithocube.schemes.legend import Legend
from lithocube.survey.grid import Z_UNIT
from lithocube.workflows.browsing.slices import Slice

_STEPS: dict[int, int] = {
    Qt.Key.Key_Left: -1,
    Qt.Key.Key_Up: -1,
    Qt.Key.Key_Right: 1,
    Qt.Key.Key_Down: 1,
    Qt.Key.Key_PageUp: -10,
    Qt.Key.Key_PageDown: 10,
}


class SectionPlot(Canvas):
    """Sections run across and down. Map slices have crosslines across and inlines up."""

    stepped = signal(int)

    def __init__(self, feed: SeismicFeed) -> None:
        self.feed, self.session = feed, feed.session
        super().__init__()
        self._anchor = np.zeros(2)
        self.session.changed.connect(self._follow)
        self.session.hovered.connect(self.redraw)
        feed.changed.connect(self._follow)

    def _oriented(self, pair: tuple) -> tuple:
        """From the slice's (across, down) to the plot's (x, y), or back."""
        return pair[::-1] if self.feed.slice and self.feed.slice.is_map else pair

    def _holds_classes(self, shown: Slice) -> bool:
        volume = self.feed.seismic.volumes.get(shown.request.names[0])
        return bool(volume and volume.holds_classes)

    def _follow(self) -> None:
        if shown := self.feed.slice:
            view = self.session.view
            feet = view.feet and shown.grid.domain == "depth" and not shown.is_map
            if self.memo.changed("axes", feet, shown.is_map):
                self.box.invertY(not shown.is_map)
                self.axis("left").setScale(1 / METRES_PER_FOOT if feet else 1.0)
            vertical = (
                "TWT (ms)" if shown.grid.domain == "time" else f"Depth ({'ft' if feet else 'm'})"
            )
            self.set_titles(
                "Inline" if shown.request.orientation == "crossline" else "Crossline",
                "Inline" if shown.is_map else vertical,
            )
            self.set_margins(4, 10 if self._holds_classes(shown) else COLOR_BAR_WIDTH, 4)
            current = shown.request.orientation == view.section.orientation
            self.set_limits(
                (current and view.section.window)
                or self._oriented((shown.across.edges, shown.down.edges))
            )
        self.redraw()

    def remember_limits(self, limits: Window | None) -> None:
        self.session.set_part("section", window=limits)

    def empty_hint(self) -> str:
        if self.feed.slice:
            return ""
        if self.feed.problem or not self.session.project.volumes:
            return self.feed.problem or "Add SEG-Y volumes to see the classes on the seismic here."
        waiting = self.feed.attribute or not self.session.up_to_date
        return "Loading…" if waiting else "No volume could be opened: see the Data panel."

    def legend_rows(self) -> Legend:
        return self.session.legend

    def caption(self) -> str:
        if (shown := self.feed.slice) is None:
            return ""
        request, unit = shown.request, Z_UNIT[shown.grid.domain]
        if request.orientation == "horizon":
            return f"{request.horizon} {request.position:+g} {unit}"
        return (
            f"Slice at {request.position:g} {unit}"
            if shown.is_map
            else f"{request.orientation.capitalize()} {request.position:g}"
        )

    def _color_limits(self, shown: Slice) -> Range:
        name, clip = shown.request.names[0], self.session.view.section.clip
        values = self.feed.typical.get(name, shown.samples.values[name])

        def make() -> Range:
            low, high = robust_range(values, clip)
            balanced = low < 0 < high and max(high, -low) < 2.5 * min(high, -low)
            return (min(low, -high), max(high, -low)) if balanced else (low, high)

        return self.memo.get("color limits", (values, clip), make)

    def update_items(self) -> None:
        if (shown := self.feed.slice) and not self._holds_classes(shown):
            table, title = (
                colors.map_table(self.session.view.section.color_map),
                self.session.label(shown.request.names[0], unit=True),
            )
            self.show_color_bar(table, self._color_limits(shown), title)
        else:
            self.hide_color_bar()

    def _on_screen(self, shown: Slice) -> tuple[np.ndarray, np.ndarray]:
        """The sample under each pixel, and which pixels have none. Nothing is ever averaged."""

        def make() -> tuple[np.ndarray, np.ndarray]:
            area, frame, picks = self.area, self.frame, []
            sides = ((area.left(), area.width()), (area.top(), area.height()))
            for number, axis in enumerate(self._oriented((shown.across, shown.down))):
                (start, length), count = (
                    sides[number],
                    max(1, round(sides[number][1] * self.pixel_ratio)),
                )
                pixels = start + (np.arange(count) + 0.5) * length / count
                picks.append(axis.nearest((pixels - frame[number]) / frame[2 + number]))
            row, column = self._oriented((picks[0][None, :], picks[1][:, None]))
            outside = (row < 0) | (column < 0)
            return np.where(outside, 0, row * shown.down.count + column), np.flatnonzero(outside)

        return self.memo.get(
            "screen",
            (shown.across, shown.down, shown.is_map, self.frame, self.area, self.pixel_ratio),
            make,
        )

    def _draw(self, painter: QPainter, shown: Slice, rows: np.ndarray, table: np.ndarray) -> None:
        rows.reshape(-1)[self._on_screen(shown)[1]] = colors.NO_VALUE
        drawing.draw_image(
            painter, drawing.indexed_image(rows, table), drawing.corners_of(self.area)
        )

    def _postings(self, shown: Slice) -> list[Posting]:
        depends = (shown, self.session.samples, self.frame)
        return self.memo.get("postings", depends, lambda: post_wells(self, self.feed, shown))

    def paint_plot(self, painter: QPainter) -> None:
        feed, view, legend = self.feed, self.session.view.section, self.session.legend
        if (shown := feed.slice) is None:
            return
        under, limits, cube = (
            self._on_screen(shown)[0],
            self._color_limits(shown),
            self._holds_classes(shown),
        )

        def paint_values(layer: QPainter) -> None:
            values = shown.samples.values[shown.request.names[0]].take(under)
            if cube:
                codes = np.nan_to_num(values, nan=NO_DATA).clip(NO_DATA, 127).astype(np.int8)
                self._draw(layer, shown, codes.view(np.uint8), colors.class_table(legend))
            else:
                self._draw(
                    layer, shown, colors.levels(values, limits), colors.map_table(view.color_map)
                )

        self.cached(
            painter, "values", (shown, limits, view.color_map, cube and legend), paint_values
        )
        if view.opacity and not cube:
            self._draw(
                painter,
                shown,
                feed.codes_at("screen", under).view(np.uint8).copy(),
                colors.class_table(legend, view.opacity),
            )
        if feed.surfaces and not shown.is_map:
            self.cached(
                painter,
                "horizons",
                (shown,),
                lambda layer: paint_horizons(self, layer, feed, shown),
            )
        tags = drawing.TagPlacer(painter, self.area, self.paper)
        notes = self.memo.get(
            "unposted",
            (self.session.samples, feed.seismic, shown.request.primary),
            lambda: unposted_notes(feed, shown),
        )
        paint_wells(self, painter, feed, self._postings(shown), tags)
        self.draw_notes(
            painter,
            [self.caption()] if self.exporting else notes + self._notes(shown, cube),
            [feed.problem] if feed.problem else [],
        )
        if feed.box:
            first, second = self.to_pixels(np.transpose(self._oriented(feed.box)))
            painter.setPen(drawing.pen(colors.ACCENT, 1.6))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(QRectF(QPointF(*first), QPointF(*second)))
        if not self.exporting and (position := feed.hovered_position()):
            across, down, distance = shown.project(*np.array(position))
            color = tinted(colors.ACCENT, 1.0 if distance <= 3 else 0.45)
            drawing.draw_marker(
                painter, self.to_pixels(self._oriented((across, down))), color, self.paper
            )

    def _notes(self, shown: Slice, cube: bool) -> list[str]:
        if cube:
            return ["A class cube as stored, in the active scheme's colours"]
        missing = [
            name for name in self.session.scheme.attributes() if name not in self.feed.attributes()
        ]
        if missing:
            return [f"No classes: no volume gives {', '.join(map(self.session.label, missing))}"]
        thinned = shown.is_map and shown.across.step > shown.grid.inlines.step
        return (
            [f"Shown on 1 line in {shown.across.step / shown.grid.inlines.step:g}"]
            if thinned
            else []
        )

    def press(self, pixel: QPointF) -> bool:
        self._anchor = self.to_values(pixel)
        return self.session.selection.tool != "pan"

    def drag(self, pixel: QPointF) -> None:
        ends = np.sort([self._anchor, self.to_values(pixel)], axis=0).T.tolist()
        self.feed.set_box(self._oriented(tuple(map(tuple, ends))))

    def release(self, pixel: QPointF, moved: bool) -> None:
        if moved:
            self.drag(pixel)
        else:
            self.feed.set_box(None)

    def key(self, key: int) -> bool:
        if key == Qt.Key.Key_Escape:
            self.feed.set_box(None)
        elif step := _STEPS.get(key):
            self.stepped.emit(step)
        else:
            return False
        return True

    def hover(self, pixel: QPointF | None) -> None:
        shown = self.feed.slice
        index = (
            int(shown.index_at(*self._oriented(tuple(self.to_values(pixel)))))
            if shown and pixel
            else -1
        )
        if not (shown and pixel) or index < 0:
            self.session.set_hover(None)
            return
        for posting in self._postings(shown):
            distance = np.hypot(*(posting.points - (pixel.x(), pixel.y())).T)
            if distance.size and distance.min() <= 6:
                self.session.hover_sample(
                    int(posting.samples[distance.argmin()]), shown.request.names[:1]
                )
                return
        self.feed.hover_at(index)
