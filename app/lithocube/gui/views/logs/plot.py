"""Wells side by side: their logs, class columns and tops on one vertical axis."""

import math

import numpy as np
from PyQt6.QtCore import QLineF, QPointF, QRectF, Qt
from PyQt6.QtGui import QMouseEvent, QPainter
from PyQt6.QtWidgets import QMenu

from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.colors import ACCENT
from lithocube.gui.plotting.drawing import pen
from lithocube.gui.state.session import Session
from lithocube.gui.views.logs.choices import choose_tracks, choose_wells
from lithocube.gui.views.logs.columns import ClassColumns
from lithocube.gui.views.logs.curves import paint_curves, paint_rules
from lithocube.gui.views.logs.headers import HeaderPainter, header_height, name_band_height
from lithocube.gui.views.logs.interval import fill_interval_menu, pick_interval, tell_of_interval
from lithocube.gui.views.logs.layout import Strip
from lithocube.gui.views.logs.levels import Pick
from lithocube.gui.views.logs.lineup import Lineup, chosen_wells, fitted_levels
from lithocube.gui.views.logs.menus import add_flatten_menu, add_well_actions
from lithocube.gui.views.logs.notes import WellNotes
from lithocube.gui.views.logs.thinning import NO_SAMPLE
from lithocube.gui.views.logs.tops import TopPainter
from lithocube.gui.widgets.actions import add_action, guarded
from lithocube.gui.widgets.theme import tinted
from lithocube.project.view import LogDomain, Window
from lithocube.rockphysics.attributes import describe
from lithocube.schemes.legend import Legend
from lithocube.workflows.loading.wells import PreparedWell

DOMAIN_NAMES: dict[LogDomain, str] = {"md": "MD", "tvdss": "TVDSS", "twt": "TWT"}
_ACROSS = (0.0, 1.0)  # The limits of x, which never zooms.
_HOVER_REACH = 2  # Pixels.
_WIDEST_LEVEL = "-00000.0"
_TICK_DENSITY = 1.7
_BEYOND_THE_EDGE = 9  # Pixels.
_INTERVAL_OPACITY = 0.12
_STEP_KEYS: dict[int, int] = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}


class LogPlot(Canvas):
    """y is a level, in metres or ms whatever unit its axis shows. `strips` share out the width.

    All that stays still while a polygon is dragged is painted once, as one layer.
    """

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.strips: tuple[Strip, ...] = ()
        self._lineup = Lineup(session)
        self._columns = ClassColumns(self, session)
        self._notes = WellNotes(self, session)
        self._pressed = QPointF()
        self.box.invertY(True)
        self.box.setMouseEnabled(x=False, y=True)
        self.getPlotItem().hideAxis("bottom")
        # A fixed width, or a zoom could change how many wells fit.
        metrics = self.fontMetrics()
        self.axis("left").setWidth(metrics.horizontalAdvance(_WIDEST_LEVEL) + metrics.height())
        self.axis("left").setTickDensity(_TICK_DENSITY)

        self.box.sigResized.connect(self._follow)
        session.changed.connect(self._follow)
        session.hovered.connect(self.redraw)

    def _follow(self) -> None:
        session = self.session
        view = session.view.logs
        self.set_margins(top=header_height(self, view.tracks), right=6, bottom=6)
        area = self.area
        self.strips = self._lineup.strips(area.left(), area.width())
        if self.memo.changed("strips", self.strips, area, session.units):
            self._notes.place_buttons(self.strips)
            self._title_axis()
        self.set_limits((_ACROSS, view.depths or fitted_levels(self.strips)))
        self.redraw()
        if self.memo.changed("wells", [strip.name for strip in self.strips]):
            self._leave_an_empty_zoom()

    def _leave_an_empty_zoom(self) -> None:
        """Other wells have come into view, and may lie far from where it was zoomed to."""
        depths = self.session.view.logs.depths
        drawn = [strip.levels for strip in self.strips if strip.is_drawn]
        if depths and drawn and not any(levels.pick(depths) for levels in drawn):
            self.remember_limits(None)

    def _title_axis(self) -> None:
        session = self.session
        view = session.view.logs
        title = session.title(view.domain)
        if view.flatten_on is not None:
            words = f"{DOMAIN_NAMES[view.domain]} below {view.flatten_on}"
            title = session.units.title(words, describe(view.domain).unit)
        self.set_titles("", title)
        self.set_axis_scales(left=session.shown_value(view.domain, 1.0))
        has_levels = any(strip.is_drawn for strip in self.strips)
        self.axis("left").setTicks(None if has_levels else [])

    def remember_limits(self, limits: Window | None) -> None:
        self.session.set_part("logs", depths=limits[1] if limits else None)

    def empty_hint(self) -> str:
        return "" if self.session.well else "Add a LAS file to see its logs here."

    def legend_rows(self) -> Legend:
        return self.session.legend or self.session.project.classes

    # Painting

    def paint_margins(self, painter: QPainter) -> None:
        session = self.session

        def paint_headers(layer: QPainter) -> None:
            HeaderPainter(self, layer, session).paint(self.strips, len(chosen_wells(session)))

        above = QRectF(0, 0, self.viewport().width(), self.area.top())
        depends = (self.strips, session.well, session.view.logs.wells, session.units)
        self.cached(painter, "headers", depends, paint_headers, above, follows_zoom=False)

    def paint_plot(self, painter: QPainter) -> None:
        self._columns.paint(painter, self.strips)
        depends = (self.strips, self.session.view.logs.seismic, self.session.units)
        self.cached(painter, "logs", depends, self._paint_logs)
        self._paint_interval(painter)
        self._paint_hovered_level(painter)

    def _paint_logs(self, painter: QPainter) -> None:
        for strip in self.strips:
            paint_rules(painter, self, strip)
            paint_curves(painter, self, self.session, strip)
        tops = TopPainter(painter, self, self.session.view.logs.flatten_on)
        tops.paint_lines(self.strips)
        tops.paint_names(self.strips, [self._notes.paint(painter, strip) for strip in self.strips])

    def _strip_of(self, well: PreparedWell | None) -> Strip | None:
        return next((strip for strip in self.strips if strip.levels.well is well), None)

    def _line_across(self, strip: Strip, level: float) -> QLineF:
        """Kept near the plot, since Qt cannot paint what is very far outside it."""
        near = self.area.adjusted(0, -_BEYOND_THE_EDGE, 0, _BEYOND_THE_EDGE)
        row = float(np.clip(self.to_pixels((0, level))[1], near.top(), near.bottom()))
        return QLineF(strip.left, row, strip.right, row)

    def _paint_interval(self, painter: QPainter) -> None:
        """A picked cell of the confusion matrix is highlighted in its stead."""
        interval = self.session.view.logs.interval
        strip = self._strip_of(self.session.well)
        if interval is None or strip is None or self.session.selection.confusion:
            return
        span = self.memo.get("interval", (strip, interval), lambda: strip.levels.span(interval))
        if span is None:
            return
        top, base = (self._line_across(strip, level) for level in span)
        painter.fillRect(QRectF(top.p1(), base.p2()), tinted(ACCENT, _INTERVAL_OPACITY))
        painter.setPen(pen(ACCENT))
        painter.drawLine(top)
        painter.drawLine(base)

    def _paint_hovered_level(self, painter: QPainter) -> None:
        hover = self.session.hover
        if self.exporting or hover is None or hover.sample is None:
            return
        well, sample = self.session.samples.locate(hover.sample)
        strip = self._strip_of(well)
        if strip and math.isfinite(strip.levels.values[sample]):
            painter.setPen(pen(ACCENT, 2))
            painter.drawLine(self._line_across(strip, strip.levels.values[sample]))

    # A click makes a well current. A drag picks an interval in it, and Escape drops that.

    def _level_at(self, pixel: QPointF) -> float:
        return float(self.to_values(pixel)[1])

    def _strip_at(self, pixel: QPointF) -> Strip:
        """The nearest, so that the gap between two wells is shared between them."""
        return min(self.strips, key=lambda strip: abs((strip.left + strip.right) / 2 - pixel.x()))

    def _is_in_header(self, pixel: QPointF) -> bool:
        return bool(self.strips) and pixel.y() < self.area.top() and pixel.x() > self.area.left()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        pixel = event.position()
        if event.button() == Qt.MouseButton.LeftButton and self._is_in_header(pixel):
            name = self._strip_at(pixel).name
            if self.session.well and name != self.session.well.name:
                pick_interval(self.session, name, None)
        super().mousePressEvent(event)

    def double_click(self, pixel: QPointF) -> bool:
        if not self._is_in_header(pixel):
            return False
        choose = choose_wells if pixel.y() < name_band_height(self) else choose_tracks
        guarded(self, lambda: choose(self, self.session))()
        return True

    def press(self, pixel: QPointF) -> bool:
        self._pressed = pixel
        self.session.set_hover(None)
        return self.session.selection.tool != "pan"

    def _pick_up_to(self, pixel: QPointF) -> Pick | None:
        """In the well where the drag began."""
        strip = self._strip_at(self._pressed)
        top, base = sorted((self._level_at(self._pressed), self._level_at(pixel)))
        pick = strip.levels.pick((top, base))
        pick_interval(self.session, strip.name, pick.interval if pick else None)
        return pick

    def drag(self, pixel: QPointF) -> None:
        if self.strips:  # The wells can go during a drag, if their files do.
            self._pick_up_to(pixel)

    def release(self, pixel: QPointF, moved: bool) -> None:
        if not self.strips:
            return
        if not moved:
            pick_interval(self.session, self._strip_at(self._pressed).name, None)
        elif pick := self._pick_up_to(pixel):
            tell_of_interval(self.session, pick)

    def key(self, key: int) -> bool:
        """Left and Right step through the wells."""
        well = self.session.well
        if well is None or key not in (Qt.Key.Key_Escape, *_STEP_KEYS):
            return False
        wells = chosen_wells(self.session)
        place = wells.index(well) + _STEP_KEYS.get(key, 0)
        if 0 <= place < len(wells):
            pick_interval(self.session, wells[place].name, None)
        return True

    def hover(self, pixel: QPointF | None) -> None:
        session = self.session
        if pixel is None or not self.strips:
            session.set_hover(None)
            return
        strip = self._strip_at(pixel)
        sample = self._sample_at(strip, pixel) if strip.is_drawn else NO_SAMPLE
        if sample == NO_SAMPLE:
            session.set_hover(None)
            return
        view = session.view.logs
        level = () if view.domain == "md" else (view.domain,)  # The status bar always gives MD.
        names = (*level, *(name for track in view.tracks for name in track))
        session.hover_sample(session.samples.span(strip.levels.well).start + sample, names)

    def _sample_at(self, strip: Strip, pixel: QPointF) -> int:
        """Where the hole passes a level more than once, the pass whose curve is pointed at."""
        levels = strip.levels
        level = self._level_at(pixel)
        reach = _HOVER_REACH / self.frame.y_scale
        track = strip.track_at(pixel.x())
        if levels.turns_back and track:
            name = track.names[0]
            values = levels.well.logs.values(name)
            near = np.flatnonzero((np.abs(levels.values - level) <= reach) & np.isfinite(values))
            if near.size:
                across = track.x_of(self.session.shown_value(name, values[near])) - pixel.x()
                down = (levels.values[near] - level) * self.frame.y_scale
                return int(near[np.argmin(np.hypot(across, down))])
        return int(levels.samples_at(np.array([level]), reach)[0])

    def fill_menu(self, menu: QMenu, pixel: QPointF) -> None:
        session = self.session
        fill_interval_menu(menu, session)
        menu.addSeparator()
        add_well_actions(menu, session, self._strip_at(pixel))
        add_flatten_menu(menu, session)
        add_action(menu, "Tracks and scales…", lambda: choose_tracks(self, session))
