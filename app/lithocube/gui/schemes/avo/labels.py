"""The names of the AVO classes, and the arrows that show how a rock moves from the reference."""

import numpy as np
from PyQt6.QtCore import QLineF
from PyQt6.QtGui import QPainter

from lithocube.base.arrays import Codes
from lithocube.base.values import Range
from lithocube.gui.plotting.drawing import Place, TagPlacer, pen
from lithocube.gui.schemes.interface import SHADING_SPACING
from lithocube.gui.schemes.surface import Surface
from lithocube.rockphysics.guides import change_directions
from lithocube.schemes.codes import UNCLASSIFIED
from lithocube.schemes.legend import Legend

_COARSENING = 8  # A name is tried at every eighth row and column of the shading.
_FEWEST_CELLS = 7  # Of those, for an area to be named.
_CANDIDATES = slice(0, 60, 4)  # Among its cells, from its centre outwards.
_ARROW_LENGTH = 58  # Pixels.
_BARB_LENGTH = 9
_BARB_ANGLES = (155, 205)  # Degrees from the shaft.
_LABEL_GAP = 6
_LABEL_LIFT = 14


def label_classes(plot: Surface, tags: TagPlacer, codes: Codes | None, legend: Legend) -> None:
    """Put each class's name as near as it will go to the centre of its area in `codes`."""
    if codes is None:
        return
    lattice = plot.lattice(SHADING_SPACING)
    coarse = codes[::_COARSENING, ::_COARSENING]
    column_x = lattice.x[::_COARSENING]
    row_y = lattice.y[::_COARSENING]
    for avo_class in legend:
        rows, columns = np.nonzero(coarse == avo_class.code)
        if avo_class.code == UNCLASSIFIED or rows.size < _FEWEST_CELLS:
            continue
        from_centre = np.hypot(rows - rows.mean(), columns - columns.mean())
        cells = np.argsort(from_centre)[_CANDIDATES]
        places = [Place(column_x[columns[cell]], row_y[rows[cell]]) for cell in cells]
        tags.place(avo_class.name.replace("Class", "AVO"), plot.ink, places)


def paint_directions(plot: Surface, painter: QPainter, tags: TagPlacer, reference: Range) -> None:
    """An arrow for each way in which the reference rock, given as Ip and Is, could change."""
    ip, shear = reference
    start = plot.rock_pixels({"ip": np.array([ip]), "is": np.array([shear])})
    if start is None:
        return
    for name, rock in change_directions(reference, plot.session.project.rock_model).items():
        end = plot.rock_pixels(rock)
        if end is not None and np.isfinite(start + end).all():
            shaft = QLineF(*start[0], *end[0])
            shaft.setLength(_ARROW_LENGTH)
            _paint_arrow(plot, painter, tags, shaft, f"more {name}")


def _paint_arrow(
    plot: Surface, painter: QPainter, tags: TagPlacer, shaft: QLineF, label: str
) -> None:
    tip = shaft.p2()
    lines = [shaft]
    for angle in _BARB_ANGLES:
        barb: QLineF = QLineF.fromPolar(_BARB_LENGTH, shaft.angle() + angle)
        lines.append(barb.translated(tip))
    painter.setPen(pen(plot.ink, 1.6))
    painter.drawLines(lines)

    aside = painter.fontMetrics().horizontalAdvance(label) / 2 + _LABEL_GAP
    ahead = Place(tip.x() + aside * np.sign(shaft.dx()), tip.y())
    below = Place(tip.x(), tip.y() + _LABEL_LIFT)
    above = Place(tip.x(), tip.y() - _LABEL_LIFT)
    tags.place(label, plot.ink, [ahead, below, above])
