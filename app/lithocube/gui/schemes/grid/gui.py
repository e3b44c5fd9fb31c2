"""The grid on the crossplot: its lines, its cells' numbers, and a handle at two corners."""

import numpy as np
from PyQt6.QtCore import QPointF
from PyQt6.QtGui import QPainter

from lithocube.base.arrays import Floats
from lithocube.base.values import replace
from lithocube.gui.plotting.drawing import TagPlacer, draw_text, text_box
from lithocube.gui.schemes.grid.brush import CellBrush, brush_class
from lithocube.gui.schemes.grid.page import GridPage
from lithocube.gui.schemes.handles import Handle, Rail, UnderMouse
from lithocube.gui.schemes.interface import SchemeGui, SettingsTable
from lithocube.gui.schemes.page import PageHost
from lithocube.gui.schemes.surface import Surface
from lithocube.gui.widgets.theme import tinted
from lithocube.project.model import Project
from lithocube.project.view import CrossplotView
from lithocube.rockphysics.attributes import describe
from lithocube.rockphysics.unit_system import UnitSystem
from lithocube.schemes.grid.axis import MOST_BINS, GridAxis
from lithocube.schemes.grid.scheme import GridScheme

_SMALLEST_NUMBERED_CELL = 13  # Pixels.
_BRUSH_HINT = "Click or drag over cells to paint them with the class chosen under Draw."


class GridGui(SchemeGui[GridScheme]):
    kind = GridScheme
    shading_opacity = 0.4
    tools = (CellBrush,)

    @classmethod
    def first_value(cls, view: CrossplotView) -> GridScheme:
        return GridScheme(GridScheme.title, GridAxis(view.x), GridAxis(view.y))

    def settings_tables(self, project: Project, units: UnitSystem) -> list[SettingsTable]:
        axes = []
        for axis in (self.scheme.x, self.scheme.y):
            limits = "from the data"
            if axis.min is not None and axis.max is not None:
                unit = describe(axis.attribute).unit
                limits = f"{units.shown(axis.min, unit):.6g} to {units.text(axis.max, unit, '.6g')}"
            axes.append((project.well_catalogue().label(axis.attribute), limits, str(axis.bins)))
        painted = []
        for code, name in project.class_names().items():
            if cells := [str(cell) for cell, given in self.scheme.painted if given == code]:
                painted.append((name, ", ".join(cells)))
        return [
            SettingsTable(("Axis", "Range", "Bins"), axes),
            SettingsTable(("Class", "Painted cells"), painted),
        ]

    def page(self, host: PageHost) -> GridPage:
        return GridPage(host)

    def notes(self, plot: Surface) -> list[str]:
        on_other_axes = super().notes(plot)
        if on_other_axes or brush_class(plot.session) is None:
            return on_other_axes
        return [_BRUSH_HINT]

    def _shows_on(self, plot: Surface) -> bool:
        return self.scheme.is_complete and plot.has_axes(self.scheme.attributes())

    def rails(self, plot: Surface) -> list[Rail]:
        if not self._shows_on(plot):
            return []
        x_name = self.scheme.x.attribute
        y_name = self.scheme.y.attribute
        x_edges = self.scheme.x.edges()
        y_edges = self.scheme.y.edges()
        whole_width = (x_edges[0], x_edges[-1])
        whole_height = (y_edges[0], y_edges[-1])
        upright = [Rail("", {x_name: (edge, edge), y_name: whole_height}) for edge in x_edges]
        level = [Rail("", {x_name: whole_width, y_name: (edge, edge)}) for edge in y_edges]
        return upright + level

    def handles(self, plot: Surface) -> list[Handle]:
        if not self._shows_on(plot):
            return []
        x = self.scheme.x
        y = self.scheme.y
        lowest = {x.attribute: x.edges()[0], y.attribute: y.edges()[0]}
        highest = {x.attribute: x.edges()[-1], y.attribute: y.edges()[-1]}
        return [
            Handle("Grid limits", lowest, self._with_minima),
            Handle("Grid limits", highest, self._with_maxima),
        ]

    def _with_minima(self, under_mouse: UnderMouse) -> GridScheme:
        scheme = self.scheme
        x = replace(scheme.x, min=under_mouse(scheme.x.attribute))
        y = replace(scheme.y, min=under_mouse(scheme.y.attribute))
        return replace(scheme, x=x, y=y)

    def _with_maxima(self, under_mouse: UnderMouse) -> GridScheme:
        scheme = self.scheme
        x = replace(scheme.x, max=under_mouse(scheme.x.attribute))
        y = replace(scheme.y, max=under_mouse(scheme.y.attribute))
        return replace(scheme, x=x, y=y)

    def paint(self, plot: Surface, painter: QPainter, tags: TagPlacer) -> None:
        """Number the cells, if they are large enough."""
        if not self._shows_on(plot):
            return
        x = self.scheme.x
        y = self.scheme.y
        x_bins, y_bins = np.indices((x.bins, y.bins)).reshape(2, -1)
        centres = {x.attribute: _bin_centres(x)[x_bins], y.attribute: _bin_centres(y)[y_bins]}
        pixels = plot.rock_pixels(centres)
        if pixels is None:
            return
        shorter_side = np.ptp(pixels, axis=0).min()
        fewer_steps = min(x.bins, y.bins) - 1
        if shorter_side >= _SMALLEST_NUMBERED_CELL * fewer_steps:
            cells = MOST_BINS * x_bins + y_bins
            for cell, centre in zip(cells.tolist(), pixels.tolist(), strict=True):
                _paint_number(plot, painter, str(cell), QPointF(*centre))


def _bin_centres(axis: GridAxis) -> Floats:
    edges = axis.edges()
    return (edges[1:] + edges[:-1]) / 2


def _paint_number(plot: Surface, painter: QPainter, number: str, centre: QPointF) -> None:
    box = text_box(painter, centre, number)
    painter.fillRect(box.adjusted(2, 1, -2, -1), tinted(plot.paper, 0.6))
    draw_text(painter, box, number, plot.ink)
