"""One well's logs and class columns on a shared depth axis."""

import numpy as np
import pyqtgraph as pg
from PyQt6.QtCore import QPointF, QRectF, Qt
from PyQt6.QtGui import QPainter
from PyQt6.QtWidgets import QMenu

from lithocube.base.values import Range
from lithocube.gui.plotting.canvas import Canvas
from lithocube.gui.plotting.colors import ACCENT
from lithocube.gui.plotting.drawing import TagPlacer
from lithocube.gui.plotting.items import Curves
from lithocube.gui.state.session import Session
from lithocube.gui.views.logs.columns import ClassColumns
from lithocube.gui.views.logs.curves import dividers, log_lines, top_lines
from lithocube.gui.views.logs.headers import HeaderPainter, header_height
from lithocube.gui.views.logs.interval import fill_interval_menu
from lithocube.gui.views.logs.thinning import NO_SAMPLE, nearest_samples
from lithocube.gui.views.logs.tracks import Layout, lay_out
from lithocube.gui.widgets.theme import tinted
from lithocube.project.view import Window
from lithocube.rockphysics.units import METRES_PER_FOOT
from lithocube.schemes.legend import Legend
from lithocube.workflows.loading.wells import PreparedWell

_ACROSS = (0.0, 1.0)  # The limits of x, which never zooms.
_ELASTIC_LOGS = ("lambda_rho", "ip", "vp")
_HOVER_REACH = 2  # Pixels.
_LONGEST_TOP_NAME = 32
_TOP_NAME_LIFT = 8  # Pixels above its line.


class LogPlot(Canvas):
    """y is measured depth in metres, whatever unit its axis shows. `tracks` shares out x."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self._pressed_depth = 0.0
        self.box.invertY(True)
        self.box.setMouseEnabled(x=False, y=True)
        self.getPlotItem().hideAxis("bottom")

        self._curves = self.add(Curves(cached=True))
        self._columns = ClassColumns(self, session)
        self._dividers = self.add(Curves())
        self._interval = self.add(
            pg.LinearRegionItem(orientation="horizontal", brush=tinted(ACCENT, 0.12), movable=False)
        )
        self._hovered_depth = self.add(pg.InfiniteLine(angle=0))

        session.changed.connect(self._follow)
        session.hovered.connect(self.redraw)

    def _follow(self) -> None:
        view = self.session.view
        if self.memo.changed("feet", view.feet):
            self.axis("left").setScale(1 / METRES_PER_FOOT if view.feet else 1.0)
        unit = "ft" if view.feet else "m"
        self.set_titles("", f"Measured depth ({unit})")
        self.set_margins(top=header_height(self, view.logs.tracks), right=6, bottom=6)
        if well := self.session.well:
            self.set_limits((_ACROSS, view.logs.depths or self._fitted_depths(well)))
        self.redraw()

    def _fitted_depths(self, well: PreparedWell) -> Range:
        return self.memo.get("fit", (well.logs,), lambda: _logged_depths(well))

    def remember_limits(self, limits: Window | None) -> None:
        self.session.set_part("logs", depths=limits[1] if limits else None)

    def empty_hint(self) -> str:
        return "" if self.session.well else "Add a LAS file to see its logs here."

    def legend_rows(self) -> Legend:
        return self.session.legend

    def track_layout(self, well: PreparedWell) -> Layout:
        return lay_out(well, self.session.view.logs, self.area.width(), self.memo)

    # Items

    def update_items(self) -> None:
        well = self.session.well
        if well is None:
            return
        layout = self.track_layout(well)
        with_seismic = self.session.view.logs.seismic
        if self.memo.changed("curves", well, layout, with_seismic, self.frame, self.ink):
            lines = log_lines(self, well, layout, with_seismic)
            self._curves.set_lines([*lines, top_lines(self, well)])
            self._dividers.set_lines([dividers(self, layout)])
        self._columns.update(well, layout.columns)
        self._update_interval()
        self._update_hovered_depth(well)

    def _update_interval(self) -> None:
        """A picked cell of the confusion matrix is highlighted in its stead."""
        interval = self.session.view.logs.interval
        shown = interval is not None and not self.session.selection.confusion
        self._interval.setVisible(shown)
        if shown:
            self._interval.setRegion(interval)
            for edge in self._interval.lines:
                edge.setPen(ACCENT, width=self.devicePixelRatioF())

    def _update_hovered_depth(self, well: PreparedWell) -> None:
        hover = self.session.hover
        self._hovered_depth.hide()
        if self.exporting or hover is None or hover.sample is None:
            return
        hovered_well, sample = self.session.samples.locate(hover.sample)
        if hovered_well is well:
            self._hovered_depth.setPen(ACCENT, width=2 * self.devicePixelRatioF())
            self._hovered_depth.setValue(float(well.raw.md[sample]))
            self._hovered_depth.show()

    # Text

    def paint_margins(self, painter: QPainter) -> None:
        well = self.session.well
        if well is None:
            return
        layout = self.track_layout(well)

        def paint_headers(layer: QPainter) -> None:
            HeaderPainter(self, layer, self.session, well).paint(layout)

        above = QRectF(0, 0, self.viewport().width(), self.area.top())
        self.cached(painter, "headers", (well, layout), paint_headers, above, follows_zoom=False)

    def paint_plot(self, painter: QPainter) -> None:
        well = self.session.well
        if well is None:
            return
        warnings = self.memo.get("warnings", (well,), lambda: _warnings(well))
        notes_box = self.draw_notes(painter, [], warnings)

        def paint_top_names(layer: QPainter) -> None:
            tags = TagPlacer(layer, self.area, self.paper)
            tags.reserve(notes_box)
            for top in well.tops:
                left, row = self.to_pixels((0, top.md))
                name = top.name[:_LONGEST_TOP_NAME]
                tags.place_beside(name, self.ink, left, row - _TOP_NAME_LIFT, gap=1)

        if well.tops:
            self.cached(painter, "top names", (well,), paint_top_names)

    # A drag picks a depth interval, and a click or Escape drops it

    def _depth_at(self, pixel: QPointF) -> float:
        return float(self.to_values(pixel)[1])

    def _pick(self, interval: Range | None) -> None:
        self.session.select(confusion=None)
        self.session.set_part("logs", interval=interval)

    def press(self, pixel: QPointF) -> bool:
        self._pressed_depth = self._depth_at(pixel)
        return self.session.selection.tool != "pan"

    def drag(self, pixel: QPointF) -> None:
        top, base = sorted((self._pressed_depth, self._depth_at(pixel)))
        self._pick((top, base))

    def release(self, pixel: QPointF, moved: bool) -> None:
        if moved:
            self.drag(pixel)
        else:
            self._pick(None)

    def key(self, key: int) -> bool:
        if key != Qt.Key.Key_Escape:
            return False
        self._pick(None)
        return True

    def hover(self, pixel: QPointF | None) -> None:
        session = self.session
        well = session.well
        if well is None or pixel is None:
            session.set_hover(None)
            return
        depth = np.array([self._depth_at(pixel)])
        sample = int(nearest_samples(well.raw.md, depth, _HOVER_REACH / self.frame.y_scale)[0])
        if sample == NO_SAMPLE:
            session.set_hover(None)
            return
        names = tuple(name for track in session.view.logs.tracks for name in track)
        session.hover_sample(session.samples.span(well).start + sample, names)

    def fill_menu(self, menu: QMenu, pixel: QPointF) -> None:
        fill_interval_menu(menu, self.session)


def _logged_depths(well: PreparedWell) -> Range:
    """The depths that have the elastic logs, which are often a small part of the well."""
    depths = well.raw.md
    for name in _ELASTIC_LOGS:
        logged = well.raw.md[np.isfinite(well.logs.values(name))]
        if logged.size > 1:
            depths = logged
            break
    margin = max((depths[-1] - depths[0]) * 0.01, 0.1)
    return float(depths[0] - margin), float(depths[-1] + margin)


def _warnings(well: PreparedWell) -> list[str]:
    warnings = []
    if lacking := well.logs.lacks():
        warnings.append(f"No {' or '.join(lacking)}: see Data > Condition logs")
    if any(predicted.any() for predicted in well.logs.predicted.values()):
        warnings.append("Amber: predicted, not measured")
    if well.logs.position.time_is_approximate:
        warnings.append("Approximate time, from the sonic")
    if well.seismic is not None:
        warnings += well.seismic.notes[:1]  # The volumes often fail for one reason.
    return warnings
